using Microsoft.EntityFrameworkCore;
using Social.Domain.Entities;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Webhooks;

/// <param name="Wait">How long until a node may next take the webhook, by the database's clock.</param>
internal sealed record StoredWebhook(WebhookState State, TimeSpan Wait);

/// <summary>
/// The rows of webhooks. A node's turn is a lease in the row, so no lock or transaction lasts through a delivery, and
/// the turn of a node that dies simply runs out.
/// </summary>
internal sealed class WebhookStore(Database database, Writer writer, WebhookBacklog backlog)
{
    private const string AddSql = """
        INSERT INTO webhooks (name, position, server_start, not_before, failures, refusals, trials, skipped)
        VALUES ({0}, {1}, {2}, '2000-01-01Z', 0, 0, 0, 0) ON CONFLICT DO NOTHING
        """;

    private const string TakeSql =
        "UPDATE webhooks SET holder = {1}, not_before = now() + {2} WHERE name = {0} AND not_before <= now()";

    /// <summary>A webhook that has no row yet gets one, and begins with the events from now on.</summary>
    public async Task<StoredWebhook> FindOrAddAsync(string name, CancellationToken ct)
    {
        if (await database.ReadPrimaryAsync(db => Select(db, name).SingleOrDefaultAsync(ct)) is { } found)
        {
            return found;
        }

        var now = await backlog.FindNowAsync(ct);
        return await writer.RunAsync(
            async write =>
            {
                write.Queue(AddSql, KeyOf(name), now.Position.ToString(), now.ServerStart);
                await write.FlushAsync(ct);
                return await Select(write.Db, name).SingleAsync(ct);
            },
            ct
        );
    }

    /// <returns>The row afterwards. Its holder says whether the lease was given.</returns>
    public async Task<StoredWebhook> TryTakeAsync(string name, Guid holder, TimeSpan life, CancellationToken ct)
    {
        var found = await FindOrAddAsync(name, ct);
        if (found.Wait > TimeSpan.Zero)
        {
            return found;
        }

        return await writer.RunAsync(
            async write =>
            {
                write.Queue(TakeSql, KeyOf(name), holder, life);
                await write.FlushAsync(ct);
                return await Select(write.Db, name).SingleAsync(ct);
            },
            ct
        );
    }

    /// <summary>Stores the state, and keeps every other node away for a while.</summary>
    /// <returns>False if the lease has passed to another, and nothing was stored.</returns>
    public Task<bool> TrySaveAsync(WebhookState state, Guid holder, TimeSpan keepAway, CancellationToken ct) =>
        writer.RunAsync(
            async write =>
            {
                await write.FlushAsync(ct);
                var own = write.Db.Set<WebhookState>().Where(row => row.Name == state.Name && row.Holder == holder);
                var saved = await own.ExecuteUpdateAsync(
                    set =>
                    {
                        set.SetProperty(row => row.Holder, state.Holder);
                        set.SetProperty(row => row.NotBefore, _ => DateTime.UtcNow + keepAway);
                        set.SetProperty(row => row.Position, state.Position);
                        set.SetProperty(row => row.ServerStart, state.ServerStart);
                        set.SetProperty(row => row.Failures, state.Failures);
                        set.SetProperty(row => row.Refusals, state.Refusals);
                        set.SetProperty(row => row.Trials, state.Trials);
                        set.SetProperty(row => row.LastSuccessAt, state.LastSuccessAt);
                        set.SetProperty(row => row.LastError, state.LastError);
                        set.SetProperty(row => row.LastErrorAt, state.LastErrorAt);
                        set.SetProperty(row => row.Skipped, state.Skipped);
                        set.SetProperty(row => row.LastSkipped, state.LastSkipped);
                    },
                    ct
                );
                return saved == 1;
            },
            ct
        );

    private static string KeyOf(string name) => name.ToLowerInvariant();

    private static IQueryable<StoredWebhook> Select(SocialDb db, string name)
    {
        var key = KeyOf(name);
        return db.Set<WebhookState>()
            .AsNoTracking()
            .Where(row => row.Name == key)
            .Select(row => new StoredWebhook(row, row.NotBefore - DateTime.UtcNow));
    }
}
