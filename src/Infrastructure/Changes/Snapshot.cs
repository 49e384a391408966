using System.Globalization;

namespace Social.Infrastructure.Changes;

/// <summary>Which transactions had ended at one moment: all below <paramref name="Xmax"/>, except those in progress.</summary>
public sealed record Snapshot(ulong Xmax, ulong[] InProgress)
{
    /// <summary>Reads PostgreSQL's text form, <c>xmin:xmax:xip,xip</c>.</summary>
    public static Snapshot Parse(string text)
    {
        var numbers = text.Split([':', ','], StringSplitOptions.RemoveEmptyEntries).Select(part => ulong.Parse(part, CultureInfo.InvariantCulture)).ToArray();
        return new(numbers[1], numbers[2..]);
    }

    public bool Sees(ulong xid) => xid < Xmax && !InProgress.Contains(xid);
}
