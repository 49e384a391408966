using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Social.Client;

/// <summary>
/// Changes to a user. Only what you set is sent. Setting a text, the links or the attributes to null puts that back to
/// its default. A null handle, <see cref="Verified"/> or privacy setting is never sent, so no slip opens an account.
/// </summary>
public sealed class UserPatch
{
    private readonly Dictionary<string, object?> fields = [];
    private readonly Dictionary<string, object?> about = [];

    public string? Handle { get; set; }

    /// <summary>Only an admin changes it.</summary>
    public bool? Verified { get; set; }

    /// <summary>Going public accepts all waiting requests.</summary>
    public bool? Private { get; set; }

    public ListVisibility? ListVisibility { get; set; }

    public bool? HideCounts { get; set; }

    /// <summary>False keeps the user out of everyone's suggestions.</summary>
    public bool? Discoverable { get; set; }

    public string? DisplayName
    {
        get;
        set => field = Note(fields, value);
    }

    public string? AvatarUrl
    {
        get;
        set => field = Note(fields, value);
    }

    public string? Bio
    {
        get;
        set => field = Note(about, value);
    }

    public string? Location
    {
        get;
        set => field = Note(about, value);
    }

    public string? Website
    {
        get;
        set => field = Note(about, value);
    }

    public string? Pronouns
    {
        get;
        set => field = Note(about, value);
    }

    public string? BannerUrl
    {
        get;
        set => field = Note(about, value);
    }

    /// <summary>Replaces all the links.</summary>
    public IReadOnlyList<ProfileLink>? Links
    {
        get;
        set => field = Note(fields, value);
    }

    /// <summary>Merged into the stored attributes. A member that is null removes that one.</summary>
    public JsonObject? Attributes
    {
        get;
        set => field = Note(fields, value);
    }

    internal JsonObject ToJson()
    {
        // The serializer leaves out a property that is null, and writes a dictionary's null.
        var settings = new
        {
            Handle,
            Verified,
            Private,
            ListVisibility,
            HideCounts,
            Discoverable,
            about = about.Count > 0 ? about : null,
        };
        var json = JsonSerializer.SerializeToNode(settings, Json.Options)!.AsObject();
        foreach (var (name, value) in fields)
        {
            json[name] = JsonSerializer.SerializeToNode(value, Json.Options);
        }

        return json;
    }

    private static T Note<T>(Dictionary<string, object?> changes, T value, [CallerMemberName] string name = "")
    {
        changes[JsonNamingPolicy.CamelCase.ConvertName(name)] = value;
        return value;
    }
}
