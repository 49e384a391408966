using System.Text.Json;

namespace Social.Client;

/// <summary>Why someone is suggested to a user.</summary>
public enum SuggestionReason
{
    /// <summary>A reason that a later server has added.</summary>
    Unknown,

    /// <summary>They follow the user.</summary>
    FollowsYou,

    /// <summary>People whom the user follows follow them.</summary>
    FollowedByFollowing,

    /// <summary>They follow the same accounts as the user, or such people or the user's followers follow them.</summary>
    Similar,

    /// <summary>They are among the most followed.</summary>
    Popular,
}

/// <summary>Someone whom a user might follow.</summary>
public sealed class SuggestedUser : SocialUser
{
    internal SuggestedUser(JsonElement json, SectionLoader sections)
        : base(json, sections) => Reason = ReasonOf(json.RequiredText("reason"));

    public SuggestionReason Reason { get; }

    private static SuggestionReason ReasonOf(string name) =>
        name switch
        {
            "followsYou" => SuggestionReason.FollowsYou,
            "followedByFollowing" => SuggestionReason.FollowedByFollowing,
            "similar" => SuggestionReason.Similar,
            "popular" => SuggestionReason.Popular,
            _ => SuggestionReason.Unknown,
        };
}
