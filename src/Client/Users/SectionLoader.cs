using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Runtime.ExceptionServices;

namespace Social.Client;

/// <summary>Fetches sections for the users of one answer, list or stream, gathering those asked for together.</summary>
internal sealed class SectionLoader(Connection connection)
{
    // Task.WhenAll does not say when it has all its tasks, so a batch waits this long for more.
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(5);

    private readonly Lock gate = new();

    // The batches that someone waits for. Only the last may still be gathering.
    private readonly List<Batch> batches = [];

    /// <summary>Returns once the profile has the section.</summary>
    public async Task LoadAsync(LazyProfile profile, string section, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        var ask = new Ask(profile, section);
        if (Join(ask) is not { } batch)
        {
            return;
        }

        try
        {
            await batch.Fetch.Value.WaitAsync(ct).ConfigureAwait(false);
        }
        finally
        {
            Leave(batch);
        }

        if (batch.Failures.TryGetValue(ask, out var failure))
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        if (!profile.Has(section))
        {
            throw new SocialException(
                HttpStatusCode.ServiceUnavailable,
                ErrorCodes.Unavailable,
                $"The section '{section}' is unavailable for now."
            );
        }
    }

    private static IEnumerable<string> SectionsOf(IEnumerable<Ask> asks) =>
        asks.Select(ask => ask.Section).Distinct(StringComparer.OrdinalIgnoreCase);

    private static SocialException NoSuchUser(string id) =>
        new(HttpStatusCode.NotFound, ErrorCodes.UserNotFound, $"There is no user '{id}'.");

    /// <returns>The batch that will bring the section, or null when it is here already.</returns>
    private Batch? Join(Ask ask)
    {
        lock (gate)
        {
            // In this order, since a batch hands its sections over before it ends.
            var batch = batches.Find(one => one.MayBring(ask));
            if (ask.Profile.Has(ask.Section))
            {
                return null;
            }

            batch ??= batches.Find(one => one.IsGathering);
            if (batch is null)
            {
                batch = new Batch(FetchAsync);
                batches.Add(batch);
            }

            batch.Asks.Add(ask);
            batch.Waiters++;
            return batch;
        }
    }

    // One waiter's cancellation must not fail the others, so only the last one out ends the request.
    private void Leave(Batch batch)
    {
        lock (gate)
        {
            batch.Waiters--;
            if (batch.Waiters > 0)
            {
                return;
            }

            batches.Remove(batch);
        }

        batch.Abandoned.Cancel();
    }

    private async Task FetchAsync(Batch batch)
    {
        var ct = batch.Abandoned.Token;
        await Task.Delay(Gathering, connection.Options.TimeProvider, ct).ConfigureAwait(false);
        Ask[] asks;
        lock (gate)
        {
            batch.IsGathering = false;
            asks = [.. batch.Asks];
        }

        // A request loads each of its sections for each of its users, so only users who want the same share one.
        var alike = asks.GroupBy(ask => ask.Profile.UserId)
            .GroupBy(user => string.Join(',', SectionsOf(user).Order()), StringComparer.OrdinalIgnoreCase);
        var requests = alike.Select(users => FetchPartAsync(batch, [.. users.SelectMany(user => user)]));
        await Task.WhenAll(requests).ConfigureAwait(false);
    }

    /// <summary>Fetches for users who all want the same sections. A failure is theirs alone.</summary>
    private async Task FetchPartAsync(Batch batch, Ask[] asks)
    {
        try
        {
            var missing = await HandOverAsync(asks, batch.Abandoned.Token).ConfigureAwait(false);
            foreach (var ask in asks.Where(ask => missing.Contains(ask.Profile.UserId)))
            {
                batch.Failures[ask] = NoSuchUser(ask.Profile.UserId);
            }
        }
        catch (SocialException error) when (error.Code is ErrorCodes.InvalidParameter && SectionsOf(asks).Count() > 1)
        {
            // One unknown name refuses the whole request. Asked for apart, the others still come.
            var sections = asks.GroupBy(ask => ask.Section, StringComparer.OrdinalIgnoreCase);
            await Task.WhenAll(sections.Select(section => FetchPartAsync(batch, [.. section]))).ConfigureAwait(false);
        }
        catch (Exception error) when (!batch.Abandoned.IsCancellationRequested)
        {
            foreach (var ask in asks)
            {
                batch.Failures[ask] = error;
            }
        }
    }

    /// <returns>The ids that found nobody.</returns>
    private async Task<IReadOnlyList<string>> HandOverAsync(Ask[] asks, CancellationToken ct)
    {
        var profiles = asks.Select(ask => ask.Profile).Distinct().ToLookup(profile => profile.UserId);
        var ids = profiles.Select(group => group.Key);
        var found = await Lookup
            .UsersAsync(connection, ids, SectionsOf(asks), user => (user.RequiredText("id"), user), ct)
            .ConfigureAwait(false);
        foreach (var (id, user) in found.Items)
        {
            foreach (var profile in profiles[id])
            {
                profile.Keep(user);
            }
        }

        return found.Missing;
    }

    private readonly record struct Ask(LazyProfile Profile, string Section);

    [SuppressMessage("Design", "CA1001", Justification = "A source without a timer or a link holds nothing.")]
    private sealed class Batch
    {
        public Batch(Func<Batch, Task> fetch) => Fetch = new(() => fetch(this));

        /// <summary>Its first waiter starts it.</summary>
        public Lazy<Task> Fetch { get; }

        public ConcurrentDictionary<Ask, Exception> Failures { get; } = [];

        public HashSet<Ask> Asks { get; } = [];

        public CancellationTokenSource Abandoned { get; } = new();

        public bool IsGathering { get; set; } = true;

        public int Waiters { get; set; }

        private bool HasEnded => Fetch is { IsValueCreated: true, Value.IsCompleted: true };

        public bool MayBring(Ask ask) => !HasEnded && Asks.Contains(ask);
    }
}
