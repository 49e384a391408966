using System.Text.Json.Serialization;
using Social.Domain.Relationships;

namespace Social.Api.Relationships;

/// <summary>How one user is related to others.</summary>
/// <param name="Items">In the order asked.</param>
/// <param name="Missing">The names that found nobody whom the caller may see, as they were sent.</param>
internal sealed record RelationshipsResponse(Relationship[] Items, string[] Missing);

/// <summary>How the user in the path is related to one account.</summary>
/// <param name="Id">The account's id, also when it was asked for by handle.</param>
/// <param name="Following">The user follows the account.</param>
/// <param name="FollowedBy">The account follows the user.</param>
/// <param name="Requested">The user has asked to follow the account.</param>
/// <param name="RequestedBy">The account has asked to follow the user.</param>
/// <param name="Blocking">The user blocks the account.</param>
/// <param name="Muting">The user mutes the account.</param>
/// <param name="CanSee">The user may see the account's profile, and so its posts.</param>
internal sealed record Relationship(
    string Id,
    bool Following,
    bool FollowedBy,
    bool Requested,
    bool RequestedBy,
    bool Blocking,
    bool Muting,
    bool CanSee
)
{
    /// <summary>For admins only: the account blocks the user.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? BlockedBy { get; init; }

    /// <summary>For admins only: the account mutes the user.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? MutedBy { get; init; }

    public static Relationship Of(string id, Pair pair, bool canSee, bool isForAdmin) =>
        new(
            id,
            pair.Has(Pair.Following),
            pair.Has(Pair.FollowedBy),
            pair.Has(Pair.Requested),
            pair.Has(Pair.RequestedBy),
            pair.Has(Pair.Blocking),
            pair.Has(Pair.Muting),
            canSee
        )
        {
            BlockedBy = isForAdmin ? pair.Has(Pair.BlockedBy) : null,
            MutedBy = isForAdmin ? pair.Has(Pair.MutedBy) : null,
        };
}
