using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Social.Client;

/// <summary>
/// A user's sections. Each is fetched when it is first asked for, and then kept; a failure is not. Those that are asked
/// for together share a request, also across the users of one list. A section that the caller may not see is null.
/// </summary>
public sealed class LazyProfile
{
    private readonly SectionLoader loader;

    internal LazyProfile(string userId, SectionLoader loader)
    {
        UserId = userId;
        this.loader = loader;
    }

    // A debugger that showed these would fetch them.
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Task<About?> About => GetAsync<About>("about");

    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Task<IReadOnlyList<ProfileLink>?> Links => GetAsync<IReadOnlyList<ProfileLink>>("links");

    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Task<JsonObject?> Attributes => GetAsync<JsonObject>("attributes");

    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Task<Counts?> Counts => GetAsync<Counts>("counts");

    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Task<KnownFollowers?> KnownFollowers => GetAsync<KnownFollowers>("knownFollowers");

    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Task<Insights?> Insights => GetAsync<Insights>("insights");

    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Task<UserSettings?> Settings => GetAsync<UserSettings>("settings");

    internal string UserId { get; }

    // Made at first use, since most rows of a list never have a section. A hidden one is kept as null.
    private ConcurrentDictionary<string, JsonElement?> Kept =>
        LazyInitializer.EnsureInitialized(ref field, () => new(StringComparer.OrdinalIgnoreCase));

    /// <summary>Any section by its name, a remote one too, with a way to cancel.</summary>
    /// <returns>The default of <typeparamref name="T"/> when the section is hidden or has no value.</returns>
    /// <exception cref="SocialException">The user is gone, or a remote section is unavailable.</exception>
    public async Task<T?> GetAsync<T>(string section, CancellationToken cancellationToken = default)
    {
        if (string.IsNullOrWhiteSpace(section) || section.ContainsAny('.', ',', ' '))
        {
            throw new ArgumentException($"'{section}' cannot be a section's name.", nameof(section));
        }

        await loader.LoadAsync(this, section, cancellationToken).ConfigureAwait(false);
        if (Kept[section] is not { ValueKind: not JsonValueKind.Null } value)
        {
            return default;
        }

        // Its users have profiles of their own, which the serializer cannot make.
        return typeof(T) == typeof(KnownFollowers) ? (T)(object)new KnownFollowers(value, loader) : Json.Read<T>(value);
    }

    internal bool Has(string section) => Kept.ContainsKey(section);

    /// <summary>Takes the sections out of an answer about this user.</summary>
    internal void Keep(JsonElement user)
    {
        if (user.Find("profile") is { } given)
        {
            foreach (var section in given.EnumerateObject())
            {
                Kept.TryAdd(section.Name, section.Value);
            }
        }

        if (user.Find("omitted") is { } omitted)
        {
            foreach (var section in omitted.EnumerateObject().Where(reason => reason.Value.ValueEquals("hidden")))
            {
                Kept.TryAdd(section.Name, null);
            }
        }
    }
}
