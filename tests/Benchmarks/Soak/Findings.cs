namespace Social.Benchmarks.Soak;

/// <summary>The promises that the soak checks, and what it has examined of each.</summary>
internal sealed class Findings
{
    public Findings()
    {
        Writes = Durability.Needs("writes answered");
        WritesInDoubt = Durability.Needs("of them repeated, after an unknown outcome");
        WritesAcrossFailovers = Durability.Needs("of them under way when a primary was lost");
        LoggedChanges = Durability.Needs("changes looked for in the log, in order");
        FinalPairs = Durability.Needs("pairs compared at the end");

        Reads = Privacy.Needs("reads answered");
        ReadsUnderBlock = Privacy.Needs("of them forbidden by a block");
        ReadsOfPrivate = Privacy.Needs("of them forbidden by a private account");
        ReadsAllowed = Privacy.Needs("of them allowed, which had to show it");

        EventsOfEveryone = Streams.Needs("events compared, in admins' streams");
        EventsOfOwners = Streams.Needs("events compared, in owners' streams");
        Resumptions = Streams.Needs("resumptions");
        EventsOfLostWrites = Streams.Notes("extra events, of unacknowledged writes that a failover undid");

        Answers = NoErrors.Needs("answers");
        Unavailable = NoErrors.Needs("of them 503");
        Cut = NoErrors.Notes("requests cut off");

        CheckedFollows = Soundness.Needs("follows in the graph");
    }

    public Promise Durability { get; } = new("Every acknowledged write is there");

    public Promise Privacy { get; } = new("No read shows what has been forbidden for a second");

    public Promise Streams { get; } = new("Each stream gets each event once");

    public Promise NoErrors { get; } = new("No 500");

    public Promise Soundness { get; } = new("'check' exits with 0");

    public Tally Writes { get; }

    public Tally WritesInDoubt { get; }

    public Tally WritesAcrossFailovers { get; }

    public Tally LoggedChanges { get; }

    public Tally FinalPairs { get; }

    public Tally Reads { get; }

    public Tally ReadsUnderBlock { get; }

    public Tally ReadsOfPrivate { get; }

    public Tally ReadsAllowed { get; }

    public Tally EventsOfEveryone { get; }

    public Tally EventsOfOwners { get; }

    public Tally Resumptions { get; }

    public Tally EventsOfLostWrites { get; }

    public Tally Answers { get; }

    public Tally Unavailable { get; }

    public Tally Cut { get; }

    public Tally CheckedFollows { get; }

    /// <summary>A write counts once, however often it was repeated. A read that failed does not count.</summary>
    public long Actions => Writes.Count + Reads.Count;

    private Promise[] All => [Durability, Privacy, Streams, NoErrors, Soundness];

    public void Print() => Array.ForEach(All, promise => promise.Print());

    public void ThrowUnlessPassed() =>
        Check.That(Array.TrueForAll(All, promise => promise.Holds), "A promise was broken or untested.");
}
