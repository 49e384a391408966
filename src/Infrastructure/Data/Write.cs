using System.Data.Common;
using System.Globalization;
using System.Text;
using Microsoft.EntityFrameworkCore;
using Social.Domain.Entities;

namespace Social.Infrastructure.Data;

/// <summary>One write transaction: its locks, its statements, and the changes that it logs.</summary>
/// <param name="prepare">Whether the queued statements are of the few kinds that recur.</param>
public sealed class Write(SocialDb db, bool prepare)
{
    private const string LockSql = """
        SELECT CASE WHEN exclusive THEN pg_advisory_xact_lock(key) ELSE pg_advisory_xact_lock_shared(key) END
        FROM unnest({0}, {1}) AS wanted (key, exclusive)
        """;

    // A standby may be behind, so what seems done there may not be. It refuses even a write of no rows.
    private const string RefuseStandbySql = "DELETE FROM changes WHERE false";

    private readonly StringBuilder queued = new();
    private readonly List<object> values = [];
    private readonly List<Change> unlogged = [];
    private readonly List<Change> changes = [];
    private bool locked;
    private bool hasLogged;
    private bool isRepeat;

    public SocialDb Db { get; } = db;

    /// <summary>What this node must evict once the transaction has ended.</summary>
    internal IReadOnlyList<Change> Changes => changes;

    /// <summary>
    /// Takes the locks. Read what they guard afterwards, since only a later statement sees the last holder's work.
    /// </summary>
    public async Task LockAsync(IEnumerable<AdvisoryLock> locks, CancellationToken ct)
    {
        if (!locked)
        {
            locks = locks.Append(Locks.PartOfGraph);
            locked = true;
        }

        // Of two locks with one key, the exclusive one is kept.
        var wanted = locks
            .OrderBy(one => one.Key)
            .ThenByDescending(one => one.Exclusive)
            .DistinctBy(one => one.Key)
            .ToArray();
        if (wanted.Contains(Locks.WholeGraph))
        {
            // Should this process lose its link, the server ends the transaction, and every other write can go on.
            Queue("SET LOCAL idle_in_transaction_session_timeout = '2min'");
        }

        Queue(LockSql, Array.ConvertAll(wanted, one => one.Key), Array.ConvertAll(wanted, one => one.Exclusive));
        await FlushAsync(ct);
    }

    /// <summary>Adds a statement to the next round trip.</summary>
    /// <param name="sql">In it, <c>{0}</c> is the first parameter.</param>
    public void Queue(string sql, params object[] parameters)
    {
        // Its parameters are numbered on from those that are queued already.
        object[] places = [.. Enumerable.Range(values.Count, parameters.Length).Select(index => $"{{{index}}}")];
        queued.AppendFormat(CultureInfo.InvariantCulture, sql, places).AppendLine(";");
        values.AddRange(parameters);
    }

    /// <summary>Records a change for every node.</summary>
    public void Log(Change change)
    {
        unlogged.Add(change);
        changes.Add(change);
        hasLogged = true;
    }

    /// <summary>
    /// Evicts on this node only. For a write that found its work already done, perhaps by another node a moment ago:
    /// having answered it, this node must show it.
    /// </summary>
    public void Confirm(Change change)
    {
        changes.Add(change);
        MayBeRepeat();
    }

    /// <summary>
    /// For a write whose answer says that its work is done, as a 404 to a deletion does. The commit then vouches for
    /// what it has read, as it would for what it has written.
    /// </summary>
    internal void MayBeRepeat() => isRepeat = true;

    /// <summary>Sends the queued statements and the logged changes.</summary>
    public async Task FlushAsync(CancellationToken ct)
    {
        QueueLog();
        if (queued.Length > 0)
        {
            var (sql, parameters) = TakeQueued();
            await Db.Database.ExecuteSqlRawAsync(sql, parameters, ct);
        }
    }

    /// <summary>Sends the queued statements, and reads the results of those that have any.</summary>
    internal Task<T> ReadAsync<T>(Func<DbDataReader, Task<T>> read, CancellationToken ct)
    {
        var (sql, parameters) = TakeQueued();
        return Db.ReadAsync(sql, parameters, read, ct);
    }

    /// <summary>Sends what is left and commits, in one round trip that the caller can no longer cancel.</summary>
    /// <returns>The transaction's id, if it logged a change.</returns>
    internal async Task<ulong?> CommitAsync()
    {
        QueueLog();
        if (hasLogged)
        {
            Queue("SELECT pg_current_xact_id() AS xid");
        }
        else if (isRepeat)
        {
            Queue(RefuseStandbySql);
            Queue(StandbyWait.ForceSql);
        }

        Queue(StandbyWait.HearWarningsSql);
        Queue("COMMIT");
        using var wait = new StandbyWait(Db);
        var xid = await ReadAsync(ReadTransactionIdAsync, CancellationToken.None);
        wait.ThrowIfCancelled();
        return xid;
    }

    // Reads to the very end, where a failed commit shows.
    private static async Task<ulong?> ReadTransactionIdAsync(DbDataReader results)
    {
        ulong? xid = null;
        do
        {
            if (await results.ReadAsync() && results.GetName(0) == "xid")
            {
                xid = results.GetFieldValue<ulong>(0);
            }
        } while (await results.NextResultAsync());
        return xid;
    }

    private (string Sql, object[] Parameters) TakeQueued()
    {
        var sql = prepare ? $"{Preparer.Comment}\n{queued}" : queued.ToString();
        var parameters = values.ToArray();
        queued.Clear();
        values.Clear();
        return (sql, parameters);
    }

    private void QueueLog()
    {
        ChangeRows.Queue(this, unlogged);
        unlogged.Clear();
    }
}
