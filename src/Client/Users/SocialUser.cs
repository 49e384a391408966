using System.Text.Json;
using System.Text.Json.Serialization;

namespace Social.Client;

/// <summary>A user's summary, as the caller saw it when it was read.</summary>
public class SocialUser
{
    internal SocialUser(JsonElement json, SectionLoader sections)
    {
        Id = json.RequiredText("id");
        Handle = json.Text("handle") ?? "";
        DisplayName = json.Text("displayName") ?? "";
        AvatarUrl = json.Text("avatarUrl");
        Verified = json.Flag("verified");
        Private = json.Flag("private");
        Suspended = json.Flag("suspended");
        Viewer = json.Member<ViewerFlags>("viewer");
        Profile = new(Id, sections);
        Profile.Keep(json);
    }

    public string Id { get; }

    public string Handle { get; }

    public string DisplayName { get; }

    public string? AvatarUrl { get; }

    public bool Verified { get; }

    public bool Private { get; }

    /// <summary>Only the user and admins see a suspended user at all.</summary>
    public bool Suspended { get; }

    /// <summary>Only in an event: the user has been deleted, and has nothing but an id.</summary>
    public bool Deleted => Handle.Length == 0;

    /// <summary>How the caller stands with this user. Null when the caller is not a user.</summary>
    public ViewerFlags? Viewer { get; }

    /// <summary>Sections that load when they are awaited. Serializing the user leaves them out.</summary>
    [JsonIgnore]
    public LazyProfile Profile { get; }

    public override string ToString() => Deleted ? Id : $"@{Handle}";
}
