using Social.Domain.Relationships;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Suggestions;

/// <summary>
/// Fills a page of suggestions. The order may be a minute old, but who may be shown is decided here, on each request.
/// </summary>
internal sealed class Suggester(
    Rankings rankings,
    MostFollowed mostFollowed,
    Dismissals dismissals,
    Summaries summaries,
    Pairs pairs
)
{
    private const Pair NeverSuggested = Pair.Following | Pair.Requested | Pair.AnyBlock | Pair.Muting;

    /// <summary>Followers get one row in this many, at most.</summary>
    private const int RowsPerFollower = 3;

    /// <summary>Few candidates are screened out, so a batch has only a few more than are needed.</summary>
    private const int SpareCandidates = 8;

    private const int BatchGrowth = 4;

    /// <summary>The suggestions for an owner, each as that owner's viewer sees them.</summary>
    public async Task<List<Suggestion>> SuggestAsync(Seen owner, int limit, CancellationToken ct)
    {
        // They can follow nobody.
        if (owner.Summary.Account.Suspended)
        {
            return [];
        }

        var self = new Viewer(owner.Key, IsAdmin: false);
        var page = await FillPageAsync(self, limit, ct);
        if (owner.Viewer == self)
        {
            return page;
        }

        var seen = await pairs.SeeAsync(owner.Viewer, [.. page.Select(row => row.User.Summary)], ct);
        return [.. page.Zip(seen, (row, user) => row with { User = user })];
    }

    private static bool MayBeShown(Seen user, SuggestionReason reason)
    {
        if (!user.Summary.IsPresent || !user.IsFindable || !user.Summary.Account.Discoverable)
        {
            return false;
        }

        if (reason == SuggestionReason.Popular && !user.Access.Allows(Access.Counts))
        {
            return false;
        }

        // A follower comes under no other reason, or followers could fill more than their share.
        return !user.Pair.Has(NeverSuggested)
            && user.Pair.Has(Pair.FollowedBy) == (reason == SuggestionReason.FollowsYou);
    }

    private async Task<List<Suggestion>> FillPageAsync(Viewer viewer, int limit, CancellationToken ct)
    {
        var user = viewer.Key!.Value;
        var ranking = await rankings.GetAsync(user, ct);
        var page = await TakeAsync(viewer, ranking.Followers, limit / RowsPerFollower, ct);
        page.AddRange(await TakeAsync(viewer, ranking.Strangers, limit - page.Count, ct));
        if (page.Count < limit)
        {
            HashSet<int> taken = [user, .. ranking.Strangers.Select(candidate => candidate.Key)];
            var popular = Array.FindAll(await mostFollowed.GetAsync(ct), candidate => !taken.Contains(candidate.Key));
            page.AddRange(await TakeAsync(viewer, popular, limit - page.Count, ct));
        }

        return page;
    }

    /// <summary>The first candidates who may be shown. No more of them are looked up than it takes.</summary>
    private async Task<List<Suggestion>> TakeAsync(Viewer viewer, Candidate[] all, int wanted, CancellationToken ct)
    {
        var taken = new List<Suggestion>();
        var size = wanted + SpareCandidates;
        var screened = 0;
        while (taken.Count < wanted && screened < all.Length)
        {
            var batch = all[screened..Math.Min(screened + size, all.Length)];
            var passed = await ScreenAsync(viewer, batch, ct);
            taken.AddRange(passed.Take(wanted - taken.Count));
            screened += batch.Length;
            size *= BatchGrowth;
        }

        return taken;
    }

    private async Task<IEnumerable<Suggestion>> ScreenAsync(Viewer viewer, Candidate[] batch, CancellationToken ct)
    {
        var reasons = batch.ToDictionary(candidate => candidate.Key, candidate => candidate.Reason);
        var keys = Array.ConvertAll(batch, candidate => candidate.Key);
        var dismissed = await dismissals.FindAmongAsync(viewer.Key!.Value, keys, ct);
        var found = await summaries.FindAsync([.. keys.Where(key => !dismissed.Contains(key))], ct);
        var seen = await pairs.SeeAsync(viewer, [.. found.OfType<Summary>()], ct);
        return seen.Where(user => MayBeShown(user, reasons[user.Key]))
            .Select(user => new Suggestion(user, reasons[user.Key]));
    }
}
