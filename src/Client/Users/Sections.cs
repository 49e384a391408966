using System.Text.Json;

namespace Social.Client;

/// <summary>What a user says about themself.</summary>
public sealed record About
{
    public string Bio { get; init; } = "";

    public string? Location { get; init; }

    public string? Website { get; init; }

    public string? Pronouns { get; init; }

    public string? BannerUrl { get; init; }
}

public sealed record ProfileLink
{
    public string Label { get; init; } = "";

    public string Url { get; init; } = "";
}

/// <summary>The lengths of a user's two lists.</summary>
public sealed record Counts
{
    public long Followers { get; init; }

    public long Following { get; init; }
}

/// <summary>A user's followers whom the caller follows.</summary>
public sealed class KnownFollowers
{
    internal KnownFollowers(JsonElement json, SectionLoader sections)
    {
        Count = json.Member<int?>("count");
        Items = json.Find("items") is null ? [] : json.Items(user => new SocialUser(user, sections));
    }

    /// <summary>Null when the user hides their counts.</summary>
    public int? Count { get; }

    /// <summary>The newest three.</summary>
    public IReadOnlyList<SocialUser> Items { get; }
}

/// <summary>Figures about a user's followers, up to a minute old.</summary>
public sealed record Insights
{
    public int Mutuals { get; init; }

    /// <summary>By day, for 30 days.</summary>
    public IReadOnlyList<DayCount> NewFollowers { get; init; } = [];
}

public sealed record DayCount
{
    public DateOnly Date { get; init; }

    public int Count { get; init; }
}

/// <summary>For the user and admins.</summary>
public sealed record UserSettings
{
    public ListVisibility ListVisibility { get; init; }

    public bool HideCounts { get; init; }

    /// <summary>The user may be suggested to others.</summary>
    public bool Discoverable { get; init; } = true;
}

/// <summary>Who may see a user's two lists.</summary>
public enum ListVisibility
{
    Everyone,
    Followers,
    Owner,
}
