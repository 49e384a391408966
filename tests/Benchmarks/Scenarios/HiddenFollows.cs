namespace Social.Benchmarks.Scenarios;

/// <summary>
/// A graph with some follows taken out, to see which of them a method suggests. Each chosen user loses a fifth of
/// their follows, and the follow back of each, which would give it away.
/// </summary>
internal sealed class HiddenFollows
{
    public const int Top = 10;

    private const int LeastFollows = 10;
    private const int HiddenShare = 5;

    private readonly Dictionary<int, int[]> hidden = [];
    private readonly ILookup<int, int> following;
    private readonly ILookup<int, int> followers;
    private readonly Dictionary<int, int> followerCounts;
    private readonly int[] byFollowers;

    /// <param name="follows">In an order that is the same in every run.</param>
    public HiddenFollows(NewFollow[] follows, int users, int seed)
    {
        var dice = new Random(seed);
        var lists = follows.GroupBy(follow => follow.From).Where(list => list.Count() >= LeastFollows).ToArray();
        Check.That(lists.Length > 0, $"Nobody in the edge list follows {LeastFollows} users.");
        dice.Shuffle(lists);
        foreach (var list in lists.Take(users))
        {
            int[] followees = [.. list.Select(follow => follow.To)];
            dice.Shuffle(followees);
            hidden[list.Key] = followees[..(followees.Length / HiddenShare)];
            foreach (var followee in hidden[list.Key])
            {
                Removed.Add(new(list.Key, followee));
                Removed.Add(new(followee, list.Key));
            }
        }

        var left = Array.FindAll(follows, follow => !Removed.Contains(follow));
        following = left.ToLookup(follow => follow.From, follow => follow.To);
        followers = left.ToLookup(follow => follow.To, follow => follow.From);
        followerCounts = followers.ToDictionary(list => list.Key, list => list.Count());
        byFollowers = [.. followerCounts.Keys.OrderByDescending(user => followerCounts[user]).ThenBy(user => user)];
    }

    public IEnumerable<int> Users => hidden.Keys;

    public HashSet<NewFollow> Removed { get; } = [];

    /// <summary>The share of a user's hidden follows that is in their top ten, as the mean over the users.</summary>
    public double RecallOf(Func<int, IEnumerable<int>> suggest) =>
        hidden.Average(user => suggest(user.Key).Take(Top).Intersect(user.Value).Count() / (double)user.Value.Length);

    /// <summary>In Mastodon's order: by how many followees follow them, and then the least followed first.</summary>
    public IEnumerable<int> FriendsOfFriends(int user)
    {
        var ranked = following[user]
            .SelectMany(followee => following[followee])
            .CountBy(candidate => candidate)
            .OrderByDescending(candidate => candidate.Value)
            .ThenBy(candidate => followerCounts[candidate.Key])
            .ThenBy(candidate => candidate.Key);
        return Strangers(user, ranked.Select(candidate => candidate.Key));
    }

    public IEnumerable<int> MostFollowed(int user) => Strangers(user, byFollowers);

    // No follower can be a hidden follow, so every method is spared them, as Social is its rows of followsYou.
    private IEnumerable<int> Strangers(int user, IEnumerable<int> ranked) =>
        ranked.Except([user, .. following[user], .. followers[user]]);
}
