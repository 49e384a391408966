namespace Social.Benchmarks.Harness;

/// <summary>What the recall of suggestions is measured on.</summary>
/// <param name="EdgeLists">Files that <c>import follows</c> reads. With none, a small graph is generated.</param>
/// <param name="Seeds">Each hides other follows.</param>
internal sealed record RecallInput(string[] EdgeLists, int[] Seeds)
{
    /// <summary>The ranking was tuned with seed 1, so that one is left out.</summary>
    public static int[] ReportedSeeds => [2, 3, 4];
}
