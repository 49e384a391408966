using Social.Infrastructure.Users;

namespace Social.Infrastructure.Suggestions;

/// <summary>Why a user is suggested.</summary>
internal enum SuggestionReason
{
    FollowsYou,
    FollowedByFollowing,
    Similar,
    Popular,
}

/// <summary>Someone who ranks for a user. Whether they may be shown is decided on each request.</summary>
internal readonly record struct Candidate(int Key, SuggestionReason Reason);

/// <summary>A candidate who may be shown.</summary>
internal readonly record struct Suggestion(Seen User, SuggestionReason Reason);
