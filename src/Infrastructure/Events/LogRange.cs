using Microsoft.EntityFrameworkCore;
using Social.Domain.Entities;
using Social.Infrastructure.Changes;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Events;

/// <summary>Rows of the change log, chosen by when their transactions ended. LINQ cannot compare those ids.</summary>
internal sealed class LogRange(FormattableString sql, long? highestId = null)
{
    /// <summary>What was committed between two snapshots of one server.</summary>
    public static LogRange Between(Snapshot before, Snapshot upto) =>
        new(
            $"""
            SELECT * FROM changes
            WHERE (xid >= {Xmax(before)}::xid8 OR xid = ANY ({InProgress(before)}::xid8[]))
                AND xid < {Xmax(upto)}::xid8 AND xid <> ALL ({InProgress(upto)}::xid8[])
            """
        );

    /// <summary>
    /// What a snapshot seems to see, though it was written later or restored since. A new cluster, or a standby that
    /// lacked some commits, hands out transaction ids again.
    /// </summary>
    public static LogRange WronglySeenBy(Snapshot snapshot) =>
        new(
            $"""
            SELECT * FROM changes
            WHERE at > {snapshot.TakenAt} AND xid < {Xmax(snapshot)}::xid8
                AND xid <> ALL ({InProgress(snapshot)}::xid8[])
            UNION ALL
            SELECT * FROM changes WHERE xid = '0' AND restored_at > {snapshot.TakenAt}
            """
        );

    /// <summary>The restored rows from one id on.</summary>
    public static LogRange RestoredSince(long id) => new($"SELECT * FROM changes WHERE xid = '0' AND id >= {id}");

    /// <summary>
    /// What <paramref name="now"/> sees and a reader of another server has not had. Rows from after their position are
    /// told by their time, and the others by the transaction id that they had there.
    /// </summary>
    public static LogRange MissedOnAnotherServer(long lastId, Snapshot before, Snapshot upto, Snapshot now) =>
        new(
            $"""
            SELECT changes.* FROM changes,
                LATERAL (SELECT CASE WHEN restored_at > {upto.TakenAt} THEN former_xid ELSE xid END) AS there (old_xid)
            WHERE xid < {Xmax(now)}::xid8 AND xid <> ALL ({InProgress(now)}::xid8[])
                AND (at > {upto.TakenAt}
                    OR old_xid >= {Xmax(upto)}::xid8 OR old_xid = ANY ({InProgress(upto)}::xid8[])
                    OR id > {lastId}
                        AND (old_xid >= {Xmax(before)}::xid8 OR old_xid = ANY ({InProgress(before)}::xid8[])))
            """
        );

    /// <summary>The same without any row above this id.</summary>
    public LogRange UpTo(long id) => new(sql, id);

    public IQueryable<Change> Of(SocialDb db)
    {
        var rows = db.Changes.FromSql(sql);
        return highestId is { } highest ? rows.Where(change => change.Id <= highest) : rows;
    }

    // As text, since Npgsql infers no PostgreSQL type for a ulong.
    private static string Xmax(Snapshot snapshot) => $"{snapshot.Xmax}";

    private static string[] InProgress(Snapshot snapshot) => Array.ConvertAll(snapshot.InProgress, xid => $"{xid}");
}
