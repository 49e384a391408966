using System.Globalization;
using Social.Infrastructure.Changes;

namespace Social.Infrastructure.Events;

/// <summary>
/// What a stream's reader has had: everything that <paramref name="Before"/> sees, and of what <paramref name="Upto"/>
/// adds, the events up to <paramref name="Id"/>. An id alone cannot say it, since a lower id may commit later.
/// </summary>
/// <param name="Upto">Null for a bare event id, which resumes with all higher ids.</param>
public sealed record StreamPosition(long Id, Snapshot Before, Snapshot? Upto)
{
    /// <summary>
    /// Reads <see cref="ToString"/>'s form, which outlives releases, or a bare id. Null when it is neither.
    /// </summary>
    public static StreamPosition? Parse(string text)
    {
        var parts = text.Split('_');
        if (ReadNumber(parts[0]) is not { } id)
        {
            return null;
        }

        if (parts.Length == 1)
        {
            return new StreamPosition(id, Snapshot.Empty, Upto: null);
        }

        if (
            parts.Length is not (3 or 4)
            || ReadSnapshot(parts[1]) is not { } before
            || ReadSnapshot(parts[2]) is not { } upto
        )
        {
            return null;
        }

        if (parts.Length == 3)
        {
            return new StreamPosition(id, before, upto);
        }

        return ReadTime(parts[3]) is { } time ? new StreamPosition(id, before, upto with { TakenAt = time }) : null;
    }

    /// <summary>
    /// <c>id_before_upto_time</c>, where a snapshot is its xmax and then how far below that each running transaction
    /// is, joined by dots. The time is that of the second, in microseconds since 1970. Ids of 0.1.0 have none.
    /// </summary>
    public override string ToString() =>
        Upto switch
        {
            null => $"{Id}",
            { TakenAt: { } time } => $"{Id}_{Write(Before)}_{Write(Upto)}_{Microseconds(time)}",
            _ => $"{Id}_{Write(Before)}_{Write(Upto)}",
        };

    private static long Microseconds(DateTime time) => (time - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    private static DateTime? ReadTime(string text) =>
        ReadNumber(text) is { } microseconds && microseconds < Microseconds(DateTime.MaxValue)
            ? DateTime.UnixEpoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond)
            : null;

    private static string Write(Snapshot snapshot) =>
        string.Join('.', snapshot.InProgress.Select(xid => snapshot.Xmax - xid).Prepend(snapshot.Xmax));

    private static Snapshot? ReadSnapshot(string text)
    {
        var parts = text.Split('.');
        if (ReadNumber(parts[0]) is not { } xmax)
        {
            return null;
        }

        var inProgress = new List<ulong>();
        foreach (var part in parts.Skip(1))
        {
            if (ReadNumber(part) is not { } gap || gap > xmax)
            {
                return null;
            }

            inProgress.Add((ulong)(xmax - gap));
        }

        return new Snapshot((ulong)xmax, [.. inProgress]);
    }

    private static long? ReadNumber(string text) =>
        text.All(char.IsAsciiDigit) && long.TryParse(text, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
}
