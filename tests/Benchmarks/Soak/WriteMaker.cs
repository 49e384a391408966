using Social.Api.Tests.Relationships;
using Social.Domain.Entities;
using Social.Domain.Relationships;

namespace Social.Benchmarks.Soak;

/// <summary>Chooses a circle's next write, and works out from the tests' model what it must do.</summary>
internal sealed class WriteMaker
{
    private const double ShareOfPrivacy = 0.04;

    private static readonly Verb[] Verbs =
    [
        .. Enumerable.Repeat(new Verb("follow", HttpMethod.Put, "following"), 7),
        .. Enumerable.Repeat(new Verb("unfollow", HttpMethod.Delete, "following"), 3),
        .. Enumerable.Repeat(new Verb("accept", HttpMethod.Put, "requests"), 2),
        .. Enumerable.Repeat(new Verb("block", HttpMethod.Put, "blocks"), 2),
        .. Enumerable.Repeat(new Verb("unblock", HttpMethod.Delete, "blocks"), 4),
        new("reject", HttpMethod.Delete, "requests"),
        new("removeFollower", HttpMethod.Delete, "followers"),
        new("mute", HttpMethod.Put, "mutes"),
        new("unmute", HttpMethod.Delete, "mutes"),
    ];

    private static readonly Verb[] PeacefulVerbs = Array.FindAll(Verbs, verb => verb.List != "blocks");

    private readonly GraphModel model = new();
    private readonly Circle circle;
    private readonly Random dice;

    public WriteMaker(Circle circle, Random dice)
    {
        this.circle = circle;
        this.dice = dice;
        model.Users.UnionWith([circle.Host, .. circle.Guests]);
    }

    public Step Next() => dice.Chance(ShareOfPrivacy) ? SwitchPrivacy() : ActOnPair();

    private static int StatusOf(string outcome) =>
        outcome switch
        {
            "following" or "requested" => 200,
            "done" => 204,
            "request_not_found" => 404,
            "blocked" => 409,
            _ => throw new InvalidOperationException($"No write was meant to end in '{outcome}'."),
        };

    private static Entry[] Acceptance(string owner, string requester) =>
        [new(ChangeKind.Accepted, requester, owner), new(ChangeKind.Followed, owner, requester)];

    /// <param name="before">As the actor sees it.</param>
    private static Entry[] LogsOf(Verb verb, string actor, string target, Pair before, Pair after) =>
        verb.Name switch
        {
            _ when before == after => [],
            "accept" => Acceptance(actor, target),
            "follow" when after.Has(Pair.Following) => [new(ChangeKind.Followed, target, actor)],
            "follow" => [new(ChangeKind.Requested, target, actor)],
            "unfollow" when before.Has(Pair.Following) => [new(ChangeKind.Unfollowed, target, actor)],
            "unfollow" => [new(ChangeKind.Withdrawn, target, actor)],
            "removeFollower" => [new(ChangeKind.Removed, target, actor)],
            "reject" => [new(ChangeKind.Rejected, target, actor)],
            "block" => [new(ChangeKind.Blocked, target, actor)],
            "unblock" => [new(ChangeKind.Unblocked, target, actor)],
            "mute" => [new(ChangeKind.Muted, target, actor)],
            "unmute" => [new(ChangeKind.Unmuted, target, actor)],
            _ => throw new ArgumentOutOfRangeException(nameof(verb)),
        };

    private Step SwitchPrivacy()
    {
        var host = circle.Host;
        var isPrivate = !circle.Latest.Private;
        Entry[] logs =
        [
            new(ChangeKind.User, host, Other: null),
            .. model.Requests.SelectMany(request => Acceptance(host, request.From)),
        ];
        model.Put(host, isPrivate);
        var body = isPrivate ? """{"private":true}""" : """{"private":false}""";
        return new(new(HttpMethod.Patch, $"users/{host}", Users.TokenOf(host), body), 200, State(), logs);
    }

    private Step ActOnPair()
    {
        var guest = dice.Pick(circle.Guests);
        var verb = dice.Pick(Users.NeverBlocked.Contains(guest) ? PeacefulVerbs : Verbs);
        var (actor, target) = dice.Chance(0.5) ? (circle.Host, guest) : (guest, circle.Host);

        // One who is blocked may undo their own block or mute, but a repeat is 404, so its status is not known.
        if (model.Blocks.Contains((target, actor)))
        {
            (actor, target) = (target, actor);
        }

        var before = PairOf(actor, target);
        var status = StatusOf(model.Act(actor, verb.Name, target));
        var call = new Call(verb.Method, $"users/{actor}/{verb.List}/{target}", Users.TokenOf(actor));
        return new(call, status, State(), LogsOf(verb, actor, target, before, PairOf(actor, target)));
    }

    private CircleState State() =>
        new(model.Private.Contains(circle.Host), Array.ConvertAll(circle.Guests, guest => PairOf(circle.Host, guest)));

    private Pair PairOf(string one, string other)
    {
        Pair Both(HashSet<(string, string)> edges, Pair there, Pair back) =>
            (edges.Contains((one, other)) ? there : Pair.None) | (edges.Contains((other, one)) ? back : Pair.None);

        return Both(model.Follows, Pair.Following, Pair.FollowedBy)
            | Both(model.Requests, Pair.Requested, Pair.RequestedBy)
            | Both(model.Blocks, Pair.Blocking, Pair.BlockedBy)
            | Both(model.Mutes, Pair.Muting, Pair.MutedBy);
    }

    private sealed record Verb(string Name, HttpMethod Method, string List);
}
