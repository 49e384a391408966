using System.Text.Json.Serialization;
using Social.Api.Events;
using Social.Api.Http;

namespace Social.Api.Webhooks;

/// <summary>The body of a webhook's request.</summary>
/// <param name="Timestamp">When the event happened.</param>
internal sealed record WebhookBody(
    AdminEventType Type,
    [property: JsonConverter(typeof(StoredTimeConverter))] DateTime Timestamp,
    AdminEvent Data
);

/// <summary>The webhooks in the settings, by name.</summary>
internal sealed record WebhookList(WebhookItem[] Items);

/// <summary>How a webhook is doing.</summary>
internal sealed record WebhookItem
{
    public required string Name { get; init; }

    /// <summary>The types that it is sent.</summary>
    public required AdminEventType[] Types { get; init; }

    /// <summary>How many events it has yet to accept, counted up to 100,000.</summary>
    public required int Waiting { get; init; }

    /// <summary>When it last accepted an event.</summary>
    [JsonConverter(typeof(StoredTimeConverter))]
    public required DateTime? LastSuccessAt { get; init; }

    /// <summary>Why an attempt last failed. It stays after a later success.</summary>
    public required string? LastError { get; init; }

    [JsonConverter(typeof(StoredTimeConverter))]
    public required DateTime? LastErrorAt { get; init; }

    /// <summary>How many events were given up, because it kept refusing them while it accepted a later one.</summary>
    public required long Skipped { get; init; }

    /// <summary>The id of the last of them.</summary>
    public required string? LastSkippedId { get; init; }
}
