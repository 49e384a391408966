using System.Runtime.InteropServices;

namespace Social.Infrastructure.Suggestions;

/// <summary>A number for each of some users.</summary>
internal sealed class Scores
{
    private readonly Dictionary<int, double> byKey = [];

    public double this[int key] => byKey.GetValueOrDefault(key);

    /// <summary>Each list gives its members a weight, which is less the longer the list is.</summary>
    /// <param name="damping">The power of its length by which a list's weight is divided.</param>
    public static Scores OfMembers(IEnumerable<FollowSample> lists, double damping)
    {
        var scores = new Scores();
        foreach (var list in lists)
        {
            scores.AddToEach(list.Newest, 1 / Math.Pow(list.Length + 1, damping));
        }

        return scores;
    }

    public void Add(int key, double amount) => CollectionsMarshal.GetValueRefOrAddDefault(byKey, key, out _) += amount;

    public void AddToEach(int[] keys, double amount)
    {
        foreach (var key in keys)
        {
            Add(key, amount);
        }
    }

    /// <summary>Adds other scores, scaled so that the largest of them counts <paramref name="weight"/>.</summary>
    /// <param name="except">Users who are left out, also when the largest is sought.</param>
    public void AddScaled(Scores other, double weight, HashSet<int> except)
    {
        var eligible = other.byKey.Where(score => !except.Contains(score.Key)).ToList();
        if (eligible.Count == 0)
        {
            return;
        }

        var scale = weight / eligible.Max(score => score.Value);
        foreach (var (key, value) in eligible)
        {
            Add(key, scale * value);
        }
    }

    public void Remove(int key) => byKey.Remove(key);

    /// <summary>The users with the highest scores, best first. Every node breaks a tie the same way.</summary>
    public int[] Top(int count) =>
        [.. byKey.OrderBy(score => (-score.Value, score.Key)).Take(count).Select(score => score.Key)];
}
