using System.Text.Json;

namespace Social.Client;

/// <summary>A row of a list.</summary>
public sealed class ListedUser : SocialUser
{
    internal ListedUser(JsonElement json, ListKind list, SectionLoader sections)
        : base(json, sections)
    {
        Since = json.GetProperty(list.Date).GetDateTimeOffset();
        MutedUntil = json.Find("mutedUntil")?.GetDateTimeOffset();
    }

    /// <summary>When the follow, request, block or mute was made.</summary>
    public DateTimeOffset Since { get; }

    /// <summary>Only in a list of mutes: when this one ends, if it does.</summary>
    public DateTimeOffset? MutedUntil { get; }
}
