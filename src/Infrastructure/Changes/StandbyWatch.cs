using System.Data;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;
using NpgsqlTypes;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Changes;

/// <summary>
/// Learns how far each standby has replayed: it notes the moment, asks where the primary's log ends, and sees whether
/// the standby is there.
/// </summary>
internal sealed partial class StandbyWatch(Database database, Freshness freshness, ILogger<StandbyWatch> logger)
    : BackgroundService
{
    private const int LookAgainMilliseconds = 5;
    private const int RenewAfterLooks = 40;
    private const int RestMilliseconds = 1000;

    // A position means nothing in another cluster, or on the timeline of a deposed primary, so both come with it.
    // A primary that has become a standby answers with timeline 0, which matches none.
    private const string PrimarySql = """
        SELECT position, system_identifier,
            coalesce(('x' || left(pg_walfile_name(position), 8))::bit(32)::int, 0) AS timeline
        FROM pg_control_system(), (
            SELECT CASE
                WHEN pg_is_in_recovery() THEN NULL
                WHEN current_setting('synchronous_commit') = 'off' THEN pg_current_wal_insert_lsn()
                ELSE pg_current_wal_flush_lsn()
            END) AS log (position)
        """;

    private const string StandbySql = """
        SELECT CASE WHEN pg_is_in_recovery() THEN pg_last_wal_replay_lsn() END AS position,
            system_identifier,
            greatest(timeline_id, min_recovery_end_timeline) AS timeline
        FROM pg_control_system(), pg_control_checkpoint(), pg_control_recovery()
        """;

    protected override Task ExecuteAsync(CancellationToken ct) =>
        Task.WhenAll(database.Hosts.Several.Select(standby => WatchAsync(standby, ct)));

    private static async Task<Position> AskAsync(NpgsqlDataSource server, string sql, CancellationToken ct)
    {
        await using var command = server.CreateCommand(sql);
        await using var row = await command.ExecuteReaderAsync(ct);
        await row.ReadAsync(ct);
        var history = new History(row.GetInt64("system_identifier"), row.GetInt32("timeline"));
        return new Position(row.GetFieldValue<NpgsqlLogSequenceNumber?>("position"), history);
    }

    // Aurora's storage has no such log, and other hosts keep these functions from ordinary roles.
    private static bool LacksLogPositions(Exception error) =>
        DatabaseFaults.Is(
            error,
            PostgresErrorCodes.FeatureNotSupported,
            PostgresErrorCodes.ObjectNotInPrerequisiteState,
            PostgresErrorCodes.UndefinedFunction,
            PostgresErrorCodes.InsufficientPrivilege
        );

    private async Task<Position> AskStandbyAsync(DatabaseHost standby, CancellationToken ct)
    {
        try
        {
            return await AskAsync(standby.Watch, StandbySql, ct);
        }
        catch (NpgsqlException) when (standby.Replayed is not null && standby != database.Hosts.Primary)
        {
            // The reads that wait for it go to the primary.
            standby.Replayed = null;
            standby.Abandon();
            throw;
        }
    }

    private async Task WatchAsync(DatabaseHost standby, CancellationToken ct)
    {
        string? lastFault = null;
        while (true)
        {
            try
            {
                while (await CatchUpAsync(standby, ct))
                {
                    lastFault = null;
                    await WaitUntilOutdatedAsync(standby, ct);
                }
            }
            catch (Exception error) when (LacksLogPositions(error))
            {
                LogUnusable(standby.Name, error.Message);
                return;
            }
            catch (Exception error) when (!ct.IsCancellationRequested)
            {
                if (lastFault != error.Message)
                {
                    lastFault = error.Message;
                    LogUnused(standby.Name, lastFault);
                }
            }

            standby.Replayed = null;
            await Task.Delay(RestMilliseconds, ct);
        }
    }

    /// <summary>
    /// Waits until this node hears of a change that the standby may lack, or it is time to ask anyway.
    /// </summary>
    private async Task WaitUntilOutdatedAsync(DatabaseHost standby, CancellationToken ct)
    {
        for (var looks = 0; looks < RenewAfterLooks; looks++)
        {
            await Task.Delay(LookAgainMilliseconds, ct);
            if (!freshness.IsCoveredBy(standby.Replayed))
            {
                return;
            }
        }
    }

    /// <returns>False when the host is not a standby of our primary, or stays far behind.</returns>
    private async Task<bool> CatchUpAsync(DatabaseHost standby, CancellationToken ct)
    {
        if (standby == database.Hosts.Primary)
        {
            return false;
        }

        var moment = freshness.Now;
        var primary = await AskAsync(database.Hosts.Primary.Watch, PrimarySql, ct);
        for (var pause = 1; pause < RestMilliseconds; pause *= 2)
        {
            var replayed = await AskStandbyAsync(standby, ct);
            if (replayed.Log is null || replayed.History != primary.History)
            {
                return false;
            }

            if (replayed.Log >= primary.Log)
            {
                standby.Replayed = moment;
                return true;
            }

            await Task.Delay(pause, ct);
        }

        return false;
    }

    [LoggerMessage(LogLevel.Warning, "{Host} takes no reads for now: {Cause}")]
    private partial void LogUnused(string host, string cause);

    [LoggerMessage(
        LogLevel.Information,
        "{Host} takes no reads as a standby, since its place in the log is unknown: {Cause}"
    )]
    private partial void LogUnusable(string host, string cause);

    private readonly record struct Position(NpgsqlLogSequenceNumber? Log, History History);

    private readonly record struct History(long Cluster, int Timeline);
}
