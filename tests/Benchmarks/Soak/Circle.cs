using Social.Domain.Relationships;

namespace Social.Benchmarks.Soak;

/// <summary>
/// A host and the pairs with its guests, and their history. Only one caller writes to it, and one write at a time, so
/// the history is one line of states.
/// </summary>
internal sealed class Circle(int number)
{
    public const int Size = 16;

    private static readonly CircleState Start = new(Private: false, new Pair[Size]);

    private readonly List<Step> steps = [];

    public string Host { get; } = Users.Host(number);

    /// <summary>Spread so that every guest is in equally many circles.</summary>
    public string[] Guests { get; } =
    [.. Enumerable.Range(0, Size).Select(seat => Users.Guest(((2 * number) + (9 * seat)) % Users.Guests))];

    /// <summary>For its own caller, and for anyone once that has finished.</summary>
    public IReadOnlyList<Step> Steps => steps;

    /// <summary>With the write that is under way.</summary>
    public CircleState Latest => steps.Count == 0 ? Start : steps[^1].After;

    /// <summary>Call before the write is first sent.</summary>
    public void Begin(Step step)
    {
        lock (steps)
        {
            steps.Add(step);
        }
    }

    public void Acknowledge()
    {
        lock (steps)
        {
            steps[^1].Acknowledged = Clock.Now;
        }
    }

    /// <summary>The state after the last write acknowledged by then, and after each one that has begun since.</summary>
    public List<CircleState> StatesSince(TimeSpan moment)
    {
        var states = new List<CircleState>();
        lock (steps)
        {
            for (var index = steps.Count - 1; index >= 0; index--)
            {
                states.Add(steps[index].After);
                if (steps[index].Acknowledged <= moment)
                {
                    return states;
                }
            }
        }

        states.Add(Start);
        return states;
    }
}
