using Social.Domain.Relationships;

namespace Social.Infrastructure.Follows;

/// <summary>All of one user's edges, for a user who has few. With them, viewer flags and blocks need no statement.</summary>
internal sealed class Ties
{
    public const int MostEdges = 4000;

    private readonly int[] others;
    private readonly Pair[] pairs;

    public Ties(IEnumerable<Tie> ties)
    {
        var byOther = ties.GroupBy(tie => tie.Key).OrderBy(group => group.Key).ToList();
        others = [.. byOther.Select(group => group.Key)];
        pairs = [.. byOther.Select(group => group.Aggregate(Pair.None, (pair, tie) => pair | tie.Edge))];
        Blocks = pairs.Count(pair => pair.Has(Pair.AnyBlock));
    }

    public static Ties None { get; } = new([]);

    /// <summary>How many users are on the other side of a block.</summary>
    public int Blocks { get; }

    public int Bytes => 96 + (others.Length * (sizeof(int) + sizeof(Pair)));

    public Pair With(int other) => others.AsSpan().BinarySearch(other) is >= 0 and var index ? pairs[index] : Pair.None;
}
