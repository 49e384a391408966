using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Follows;

/// <summary>Events for the edges that a statement adds or removes by itself, where no user has acted.</summary>
internal static class EdgeEvents
{
    /// <summary>Runs an insert or a delete of edges, and logs an event for each.</summary>
    /// <returns>How many there were.</returns>
    public static async Task<int> RunAsync(
        Write write,
        ChangeKind kind,
        string sql,
        object[] values,
        CancellationToken ct
    )
    {
        // These two are done by the user at whom the edge points.
        var ownerAndOther = kind is ChangeKind.Removed or ChangeKind.Rejected ? "from_key, to_key" : "to_key, from_key";
        write.Queue($"{sql}\nRETURNING {ownerAndOther}", values);
        var events = await write.ReadAsync(
            rows => rows.ToListAsync(row => Change.OfPair(row.GetInt32(0), row.GetInt32(1), kind), ct),
            ct
        );
        events.ForEach(write.Log);
        return events.Count;
    }

    /// <summary>The event that tells of the end of an edge, held or not, which its maker did not ask for.</summary>
    public static ChangeKind EndOf(EdgeKind kind) =>
        kind.From.Bit switch
        {
            Pair.Following => ChangeKind.Removed,
            Pair.Requested => ChangeKind.Rejected,
            Pair.Blocking => ChangeKind.Unblocked,
            Pair.Muting => ChangeKind.Unmuted,
            _ => ChangeKind.Pair,
        };
}
