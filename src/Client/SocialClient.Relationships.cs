using System.Text.Json;

namespace Social.Client;

public sealed partial class SocialClient
{
    private const int MostChecks = 1000;

    /// <summary>Who follows a user. Nothing is sent until it is read.</summary>
    public UserList Followers(string user) => UserList.Of(connection, ListKind.Followers, user);

    /// <summary>Whom a user follows. Nothing is sent until it is read.</summary>
    public UserList Following(string user) => UserList.Of(connection, ListKind.Following, user);

    /// <summary>Who is waiting to follow a user. Nothing is sent until it is read.</summary>
    public UserList Requests(string user) => UserList.Of(connection, ListKind.Requests, user);

    /// <summary>Whom a user has asked to follow. Nothing is sent until it is read.</summary>
    public UserList SentRequests(string user) => UserList.Of(connection, ListKind.SentRequests, user);

    /// <summary>Whom a user blocks. Nothing is sent until it is read.</summary>
    public UserList Blocks(string user) => UserList.Of(connection, ListKind.Blocks, user);

    /// <summary>Whom a user mutes. Nothing is sent until it is read.</summary>
    public UserList Mutes(string user) => UserList.Of(connection, ListKind.Mutes, user);

    /// <summary>Whom a user might follow, the best first. Nothing is sent until it is read.</summary>
    public SuggestionList Suggestions(string user) => SuggestionList.Of(connection, user);

    /// <summary>Keeps <paramref name="target"/> out of a user's suggestions for good.</summary>
    public Task DismissSuggestionAsync(string user, string target, CancellationToken cancellationToken = default) =>
        connection.SendAsync(Call.Delete("users", user, "suggestions", target), cancellationToken);

    /// <summary>How a user stands with any number of others, in the order asked, up to 1,000 in a request.</summary>
    public Task<Found<Relationship>> GetRelationshipsAsync(
        string user,
        IEnumerable<string> others,
        CancellationToken cancellationToken = default
    )
    {
        var call = Call.Get("users", user, "relationships");
        static Relationship Read(JsonElement check) => check.ReadWith<Relationship>("canSee");
        return Lookup.RunAsync(connection, call, others, MostChecks, Read, cancellationToken);
    }

    /// <summary>Follows <paramref name="target"/>, or asks to if that account is private.</summary>
    public Task<FollowState> FollowAsync(string user, string target, CancellationToken cancellationToken = default) =>
        connection.ReadAsync(
            Call.Put("users", user, "following", target),
            answer => Json.Read<FollowState>(answer.GetProperty("state")),
            cancellationToken
        );

    /// <summary>Ends a follow, or withdraws a request.</summary>
    public Task UnfollowAsync(string user, string target, CancellationToken cancellationToken = default) =>
        connection.SendAsync(Call.Delete("users", user, "following", target), cancellationToken);

    /// <summary>Removes a follower, who may follow again.</summary>
    public Task RemoveFollowerAsync(string user, string follower, CancellationToken cancellationToken = default) =>
        connection.SendAsync(Call.Delete("users", user, "followers", follower), cancellationToken);

    /// <summary>Turns a request into a follow.</summary>
    public Task AcceptRequestAsync(string user, string requester, CancellationToken cancellationToken = default) =>
        connection.SendAsync(Call.Put("users", user, "requests", requester), cancellationToken);

    /// <summary>Removes a request, which may be made again.</summary>
    public Task RejectRequestAsync(string user, string requester, CancellationToken cancellationToken = default) =>
        connection.SendAsync(Call.Delete("users", user, "requests", requester), cancellationToken);

    /// <summary>Blocks <paramref name="target"/>, which ends follows and requests both ways.</summary>
    public Task BlockAsync(string user, string target, CancellationToken cancellationToken = default) =>
        connection.SendAsync(Call.Put("users", user, "blocks", target), cancellationToken);

    /// <summary>Ends a block. It restores nothing.</summary>
    public Task UnblockAsync(string user, string target, CancellationToken cancellationToken = default) =>
        connection.SendAsync(Call.Delete("users", user, "blocks", target), cancellationToken);

    /// <summary>Mutes <paramref name="target"/>, who cannot tell.</summary>
    /// <param name="until">When the mute ends by itself.</param>
    public Task MuteAsync(
        string user,
        string target,
        DateTimeOffset? until = null,
        CancellationToken cancellationToken = default
    ) => connection.SendAsync(Call.Put("users", user, "mutes", target).With("until", until), cancellationToken);

    /// <summary>Ends a mute.</summary>
    public Task UnmuteAsync(string user, string target, CancellationToken cancellationToken = default) =>
        connection.SendAsync(Call.Delete("users", user, "mutes", target), cancellationToken);

    /// <summary>Applies one action to up to 1,000 users, in one transaction.</summary>
    /// <returns>An outcome for each, in order. One who is refused does not stop the others.</returns>
    public Task<IReadOnlyList<ActionOutcome>> ChangeRelationshipsAsync(
        string user,
        RelationshipAction action,
        IEnumerable<string> targets,
        CancellationToken cancellationToken = default
    ) =>
        connection.ReadAsync(
            Call.Post("users", user, "relationships").WithJson(new { action, users = targets }),
            answer => answer.Items(item => item.ReadWith<ActionOutcome>("outcome")),
            cancellationToken
        );
}
