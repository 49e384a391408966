using System.Diagnostics;

namespace Social.Benchmarks.Soak;

/// <summary>The one clock of the history, which starts with the soak.</summary>
internal static class Clock
{
    private static readonly Stopwatch Watch = new();

    public static TimeSpan Now => Watch.Elapsed;

    public static void Start() => Watch.Start();

    public static string Show(TimeSpan moment) => $"{moment.TotalSeconds:F2} s";
}
