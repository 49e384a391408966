using System.Collections.Concurrent;

namespace Social.Benchmarks.Soak;

/// <param name="mustHappen">Whether its promise is untested while it is zero.</param>
internal sealed class Tally(string what, bool mustHappen)
{
    private long count;

    public long Count => Interlocked.Read(ref count);

    public bool IsWanting => mustHappen && Count == 0;

    public void Add(long more = 1) => Interlocked.Add(ref count, more);

    public override string ToString() => $"{Count, 13:N0} {what}";
}

/// <summary>One thing that the soak checks: how much it examined, and each breach.</summary>
internal sealed class Promise(string text)
{
    private const int BreachesShown = 5;

    private readonly List<Tally> tallies = [];
    private readonly ConcurrentQueue<string> firstBreaches = new();
    private int breaches;

    public bool Holds => breaches == 0 && !tallies.Exists(tally => tally.IsWanting);

    private string Verdict =>
        breaches > 0 ? $"BROKEN {breaches:N0} times"
        : Holds ? "kept"
        : "UNTESTED";

    /// <summary>A count that must not stay zero.</summary>
    public Tally Needs(string what) => Keep(new(what, mustHappen: true));

    public Tally Notes(string what) => Keep(new(what, mustHappen: false));

    public void Break(string how)
    {
        if (Interlocked.Increment(ref breaches) <= BreachesShown)
        {
            firstBreaches.Enqueue(how);
        }
    }

    public void Print()
    {
        Console.WriteLine($"{text}: {Verdict}");
        tallies.ForEach(Console.WriteLine);
        foreach (var breach in firstBreaches)
        {
            Console.WriteLine($"  ! {breach}");
        }
    }

    private Tally Keep(Tally tally)
    {
        tallies.Add(tally);
        return tally;
    }
}
