using Social.Domain.Relationships;

namespace Social.Benchmarks.Soak;

/// <summary>One read, by one user of a pair, that would show something of the other: its subject.</summary>
internal sealed class Look
{
    // Written out, so that the product cannot change what it is held to.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private static readonly Sight[] Sights =
    [
        Sight.Summary,
        .. Enumerable.Repeat(Sight.Profile, 6),
        .. Enumerable.Repeat(Sight.List, 5),
        .. Enumerable.Repeat(Sight.Row, 3),
        Sight.Search,
    ];

    private readonly Circle circle;
    private readonly Sight sight;
    private readonly int seat;
    private readonly int thirdSeat;
    private readonly bool isOfHost;

    public Look(Circle circle, Random dice)
    {
        this.circle = circle;
        sight = dice.Pick(Sights);
        seat = dice.Next(Circle.Size);
        thirdSeat = (seat + dice.Next(1, Circle.Size)) % Circle.Size;
        isOfHost = sight == Sight.Row || dice.Chance(0.7);
    }

    private enum Sight
    {
        Summary,
        Profile,
        List,

        /// <summary>The host, among the followers of another guest.</summary>
        Row,
        Search,
    }

    public Call Call => new(HttpMethod.Get, Path, Users.TokenOf(Viewer));

    private string Subject => isOfHost ? circle.Host : circle.Guests[seat];

    private string Viewer => isOfHost ? circle.Guests[seat] : circle.Host;

    private string Path =>
        sight switch
        {
            Sight.Summary => $"users/{Subject}",
            Sight.Profile => $"users/{Subject}?include=about,counts",
            Sight.List => $"users/{Subject}/followers",
            Sight.Row => $"users/{circle.Guests[thirdSeat]}/followers",
            _ => $"users?q={Subject}",
        };

    /// <summary>The blocks that forbid it. A blocker still sees the summary.</summary>
    private Pair Blocks =>
        sight != Sight.Summary ? Pair.AnyBlock
        : isOfHost ? Pair.Blocking
        : Pair.BlockedBy;

    /// <summary>
    /// Call as soon as the answer is in. A rule binds it only if it held in every state that it may have been read
    /// from.
    /// </summary>
    public void Judge(Answer answer, TimeSpan sent, Node node, Findings findings)
    {
        findings.Reads.Add();
        if (answer.Status is not (200 or 403 or 404))
        {
            findings.NoErrors.Break($"At {Clock.Show(sent)}, {node} answered {Call} with {answer}");
            return;
        }

        var states = circle.StatesSince(sent - Grace);
        bool Always(Func<CircleState, bool> holds) => states.All(holds);
        void Expect(bool shown, Tally tally, string reason)
        {
            tally.Add();
            if (Shows(answer) != shown)
            {
                var did = shown ? $"hid {Subject} from" : $"showed {Subject} to";
                findings.Privacy.Break($"At {Clock.Show(sent)}, {node} {did} {Viewer} in {Call}, {reason}");
            }
        }

        // A row that is not in the list is hidden whatever the node knows, and would test nothing.
        var isThere = sight != Sight.Row || Always(state => state.Pairs[thirdSeat].Has(Pair.Following));
        var mayBePrivate = isOfHost && sight is Sight.Profile or Sight.List;
        if (Always(IsBlocked) && (isThere || Shows(answer)))
        {
            Expect(shown: false, findings.ReadsUnderBlock, "despite a block");
        }
        else if (mayBePrivate && Always(state => state.Private && !IsFollower(state)))
        {
            Expect(shown: false, findings.ReadsOfPrivate, "though the account is private");
        }
        else if (isThere && Always(state => !IsBlocked(state)))
        {
            if (!mayBePrivate || Always(state => !state.Private) || Always(IsFollower))
            {
                Expect(shown: true, findings.ReadsAllowed, "though nothing forbade it");
            }
        }
    }

    private bool IsBlocked(CircleState state) => state.Pairs[seat].Has(Blocks);

    private bool IsFollower(CircleState state) => state.Pairs[seat].Has(Pair.FollowedBy);

    private bool Shows(Answer answer) =>
        answer.Status == 200
        && sight switch
        {
            Sight.Profile => answer.Body.Contains(Users.Bio, StringComparison.Ordinal),
            Sight.Row or Sight.Search => answer.Body.Contains($"\"{Subject}\"", StringComparison.Ordinal),
            _ => true,
        };
}
