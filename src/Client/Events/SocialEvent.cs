using System.Text.Json;

namespace Social.Client;

/// <summary>Something that <see cref="User"/> did to <see cref="Owner"/>.</summary>
public sealed class SocialEvent
{
    internal SocialEvent(JsonElement json, SectionLoader sections)
    {
        Id = json.GetProperty("id").GetString()!;
        Type = json.GetProperty("type").GetString()!;
        At = json.GetProperty("at").GetDateTimeOffset();
        Notify = json.Flag("notify");
        MutedUntil = json.Find("mutedUntil")?.GetDateTimeOffset();
        User = json.Find("user") is { } user ? new(user, sections) : null;
        Owner = json.Find("owner") is { } owner ? new(owner, sections) : null;
    }

    /// <summary>With <see cref="At"/>, it tells a repeated delivery from a new event.</summary>
    public string Id { get; }

    /// <summary>One of <see cref="EventTypes"/>, or one that a later server adds.</summary>
    public string Type { get; }

    public DateTimeOffset At { get; }

    /// <summary>False when the owner mutes that user, or they caused the same type in the 24 hours before.</summary>
    public bool Notify { get; }

    /// <summary>Null for a deletion, a suspension and its end, which have only an owner.</summary>
    public SocialUser? User { get; }

    /// <summary>Null among a user's own events, where it is that user.</summary>
    public SocialUser? Owner { get; }

    /// <summary>Only for a mute that ends by itself.</summary>
    public DateTimeOffset? MutedUntil { get; }

    /// <summary>Only in a stream. Store it, and a later stream can start after this event.</summary>
    public string? Position { get; internal init; }

    public override string ToString() => $"{Type} {Id}";
}
