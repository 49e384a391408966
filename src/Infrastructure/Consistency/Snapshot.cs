using System.Globalization;

namespace Social.Infrastructure.Changes;

/// <summary>
/// Which transactions had ended at one moment: all below <paramref name="Xmax"/>, except those in progress.
/// </summary>
public sealed record Snapshot(ulong Xmax, ulong[] InProgress)
{
    /// <summary>Sees nothing.</summary>
    public static Snapshot Empty { get; } = new(0, []);

    /// <summary>
    /// By the server's clock, and later than every change that it sees. Null where that is not known.
    /// </summary>
    internal DateTime? TakenAt { get; init; }

    /// <summary>Reads PostgreSQL's text form, <c>xmin:xmax:xip,xip</c>.</summary>
    public static Snapshot Parse(string text)
    {
        var numbers = text.Split([':', ','], StringSplitOptions.RemoveEmptyEntries)
            .Select(part => ulong.Parse(part, CultureInfo.InvariantCulture))
            .ToArray();
        return new Snapshot(Xmax: numbers[1], InProgress: numbers[2..]);
    }

    public bool Sees(ulong xid) => xid < Xmax && !InProgress.Contains(xid);

    /// <summary>
    /// Whether this sees all that the other does. Of two snapshots of one server, the later includes the earlier.
    /// </summary>
    public bool Includes(Snapshot other) => Xmax >= other.Xmax && !InProgress.Any(other.Sees);
}
