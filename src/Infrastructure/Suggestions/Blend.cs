using Social.Domain.Relationships;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Suggestions;

/// <summary>
/// Ranks people for one user, once, from the lists that this user may see. Every step reads a fixed number of rows at
/// most, however many edges anyone has. The weights and powers were chosen by the benchmark's recall.
/// </summary>
internal sealed class Blend(int user, Database database, Summaries summaries, Pairs pairs)
{
    /// <summary>Rows of each of the user's own lists. Those beyond may rank, and are then screened out.</summary>
    private const int OwnRows = 5000;

    /// <summary>The newest followees, and the newest followers, whose lists are read.</summary>
    private const int Neighbours = 200;

    private const int PeopleCompared = 300;
    private const int Voters = 100;
    private const int VotesOfOne = 200;
    private const int MostRanked = 1000;

    /// <summary>What each of the other terms counts beside the votes.</summary>
    private const double SideWeight = 0.2;

    private static readonly RowBudget FollowingRows = new(InAll: 10_000, OfOneList: 200);
    private static readonly RowBudget FollowerRows = new(InAll: 20_000, OfOneList: 1000);

    private readonly long readAt = summaries.Edits.Now;
    private readonly HashSet<int> consulted = [];

    public async Task<Ranking> RankAsync(CancellationToken ct)
    {
        var own = await ReadAsync([SampleKey.Following(user, OwnRows), SampleKey.Followers(user, OwnRows)], ct);
        var followees = own[0].Newest;
        var followers = own[1].Newest;
        var notFollowedBack = followers.Except(followees).Take(MostRanked);
        var ranked = followees.Length == 0 ? [] : await RankStrangersAsync(followees, followers, ct);
        return new Ranking
        {
            Followers = [.. notFollowedBack.Select(key => new Candidate(key, SuggestionReason.FollowsYou))],
            Strangers = ranked,
            Consulted = [.. consulted],
            ReadAt = readAt,
        };
    }

    private static SampleKey[] FollowingOf(int[] owners) =>
        Array.ConvertAll(owners, owner => SampleKey.Following(owner, FollowingRows.ShareOfOne(owners.Length)));

    private static SampleKey[] FollowersOf(int[] owners) =>
        Array.ConvertAll(owners, owner => SampleKey.Followers(owner, FollowerRows.ShareOfOne(owners.Length)));

    private async Task<Candidate[]> RankStrangersAsync(int[] followees, int[] followers, CancellationToken ct)
    {
        var open = await FindOpenAsync([.. followees.Take(Neighbours).Union(followers.Take(Neighbours))], ct);
        int[] openFollowees = [.. followees.Take(Neighbours).Where(open.Contains)];
        int[] openFollowers = [.. followers.Take(Neighbours).Where(open.Contains)];

        var lists = await ReadStepsAsync(
            [FollowingOf(openFollowees), FollowersOf(openFollowees), FollowingOf(openFollowers)],
            ct
        );
        var followedByFollowees = Scores.OfMembers(lists[0], damping: 0.5);
        var sharedFollowees = Scores.OfMembers(lists[1], damping: 0.35);
        var followedByFollowers = Scores.OfMembers(lists[2], damping: 0.5);
        var similarity = await CompareAsync(sharedFollowees, ct);
        var votes = await VoteAsync(similarity, ct);

        HashSet<int> known = [user, .. followees, .. followers];
        var total = new Scores();
        total.AddScaled(votes, weight: 1, known);
        total.AddScaled(followedByFollowees, SideWeight, known);
        total.AddScaled(similarity, SideWeight, known);
        total.AddScaled(followedByFollowers, SideWeight, known);
        return Array.ConvertAll(total.Top(MostRanked), key => new Candidate(key, ReasonFor(key)));

        SuggestionReason ReasonFor(int key) =>
            followedByFollowees[key] > 0 ? SuggestionReason.FollowedByFollowing : SuggestionReason.Similar;
    }

    /// <summary>How alike each person's following is to the user's. Those who follow everyone are not alike.</summary>
    private async Task<Scores> CompareAsync(Scores sharedFollowees, CancellationToken ct)
    {
        sharedFollowees.Remove(user);
        var closest = sharedFollowees.Top(PeopleCompared);

        // To call someone similar says whom they follow, so it takes the right to see their lists.
        var open = await FindOpenAsync(closest, ct);
        var lengths = await ReadAsync([.. closest.Where(open.Contains).Select(key => SampleKey.Following(key, 0))], ct);
        var similarity = new Scores();
        foreach (var following in lengths)
        {
            similarity.Add(following.Owner, sharedFollowees[following.Owner] / Math.Pow(following.Length + 10, 0.6));
        }

        return similarity;
    }

    /// <summary>The most similar people vote for those whom they follow.</summary>
    private async Task<Scores> VoteAsync(Scores similarity, CancellationToken ct)
    {
        var ballots = Array.ConvertAll(similarity.Top(Voters), voter => SampleKey.Following(voter, VotesOfOne));
        var votes = new Scores();
        foreach (var ballot in await ReadAsync(ballots, ct))
        {
            votes.AddToEach(ballot.Newest, Math.Pow(similarity[ballot.Owner], 2) / Math.Pow(ballot.Length + 1, 0.25));
        }

        return votes;
    }

    /// <summary>Those of these people whose lists the user may see. An admin who asks adds no rights.</summary>
    private async Task<HashSet<int>> FindOpenAsync(int[] keys, CancellationToken ct)
    {
        consulted.UnionWith(keys);
        var found = await summaries.FindAsync(keys, ct);
        var seen = await pairs.SeeAsync(new Viewer(user, IsAdmin: false), [.. found.OfType<Summary>()], ct);
        return [.. seen.Where(one => one.Summary.IsPresent && one.Access.Allows(Access.Lists)).Select(one => one.Key)];
    }

    /// <summary>The samples of several steps, from one statement.</summary>
    private async Task<List<List<FollowSample>>> ReadStepsAsync(SampleKey[][] steps, CancellationToken ct)
    {
        var all = await ReadAsync([.. steps.SelectMany(step => step)], ct);
        var byStep = new List<List<FollowSample>>();
        var first = 0;
        foreach (var step in steps)
        {
            byStep.Add(all.GetRange(first, step.Length));
            first += step.Length;
        }

        return byStep;
    }

    private Task<List<FollowSample>> ReadAsync(SampleKey[] keys, CancellationToken ct) =>
        FollowSamples.ReadAsync(database, keys, ct);

    /// <summary>How many rows one step reads at most.</summary>
    private sealed record RowBudget(int InAll, int OfOneList)
    {
        public int ShareOfOne(int lists) => Math.Min(OfOneList, InAll / lists);
    }
}
