using System.Threading.Channels;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Infrastructure.Data;
using Social.Infrastructure.Events;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Changes;

/// <summary>
/// Removes rows whose time is over, and finishes the deletions and sweeps that no request waits for, or that a stopped
/// node left behind. Any number of nodes may run it at once.
/// </summary>
internal sealed partial class Upkeep(
    Database database,
    UserRemover remover,
    Suspensions suspensions,
    EndedMutes mutes,
    TimeProvider time,
    ILogger<Upkeep> logger
) : BackgroundService
{
    /// <summary>How long a change that is not an event is kept.</summary>
    public static readonly TimeSpan ChangeLife = TimeSpan.FromHours(1);

    private const int Batch = 10_000;
    private const short FirstEventKind = (short)ChangeKind.Followed;
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(1);

    // Any number of calls during one run cause one more.
    private readonly Channel<bool> calls = Channel.CreateBounded<bool>(capacity: 1);

    /// <summary>For work that a request has begun and does not wait for.</summary>
    public void RunSoon() => calls.Writer.TryWrite(true);

    public async Task RunOnceAsync(CancellationToken ct)
    {
        await remover.ResumeAsync(ct);
        await suspensions.ResumeAsync(ct);

        // The lower bound spares a scan of a month's events. A change that slips past it goes when they do.
        await TrimAsync(
            "changes",
            $$"""at < now() - {0} OR (at BETWEEN now() - 2 * {1} AND now() - {1} AND kind < {{FirstEventKind}})""",
            [EventLog.EventLife, ChangeLife],
            ct
        );
        await TrimAsync("recent_events", "at <= now() - {0}", [RecentEvent.Life], ct);
        await TrimAsync("recent_follows", "at <= now() - {0}", [FollowLimits.Day], ct);
        await mutes.RemoveAsync(ct);
    }

    protected override async Task ExecuteAsync(CancellationToken ct)
    {
        await using var timer = time.CreateTimer(_ => RunSoon(), state: null, Interval, Interval);
        await foreach (var _ in calls.Reader.ReadAllAsync(ct))
        {
            try
            {
                await RunOnceAsync(ct);
            }
            catch (Exception error) when (!ct.IsCancellationRequested)
            {
                LogFailed(error.Message);
            }
        }
    }

    /// <param name="condition">In it, <c>{0}</c> is the first of the values.</param>
    private async Task TrimAsync(string table, string condition, object[] values, CancellationToken ct)
    {
        var sql = $"""
            DELETE FROM {table} WHERE ctid = ANY (ARRAY(
                SELECT ctid FROM {table} WHERE {condition} LIMIT {Batch} FOR UPDATE SKIP LOCKED))
            """;
        await using var db = database.OnPrimary();
        int deleted;
        do
        {
            deleted = await db.Database.ExecuteSqlRawAsync(sql, values, ct);
        } while (deleted == Batch);
    }

    [LoggerMessage(LogLevel.Warning, "Upkeep failed and will be tried again: {Cause}")]
    private partial void LogFailed(string cause);
}
