using Npgsql;

namespace Social.Api.Tests.Transfer;

/// <summary>
/// Stops an import at one of its statements, by a trigger that waits for a lock which the test holds.
/// </summary>
public abstract class PausedImportTest : TransferTest
{
    private const int PauseKey = 4242;

    /// <param name="moment">
    /// Such as <c>AFTER INSERT ON follows</c>. BEFORE is once the statement has its snapshot.
    /// </param>
    protected async Task<Paused<T>> PauseAsync<T>(string moment, Func<Task<T>> import)
    {
        await Database.ExecuteAsync(
            $"""
            CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                IF to_regclass('pg_temp.import_rows') IS NOT NULL THEN
                    PERFORM pg_advisory_xact_lock_shared({PauseKey});
                END IF;
                RETURN NULL;
            END $$;
            CREATE TRIGGER pause {moment} EXECUTE FUNCTION pause()
            """
        );
        var holder = await BeginAsync($"SELECT pg_advisory_xact_lock({PauseKey})");
        var running = import();
        await Eventually.TrueAsync(async () => running.IsCompleted || await IsAwaitedAsync(PauseKey));
        Assert.False(running.IsCompleted, "The import ended without a pause.");
        return new(holder, running);
    }

    /// <summary>A transaction that has run the statements and stays open.</summary>
    protected async Task<NpgsqlConnection> BeginAsync(string sql)
    {
        var connection = await Database.OpenAsync();
        await ExecuteAsync(connection, $"BEGIN; {sql}");
        return connection;
    }

    protected static async Task ExecuteAsync(NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }

    /// <summary>Whether a transaction waits for this advisory lock.</summary>
    protected async Task<bool> IsAwaitedAsync(long key) =>
        await Database.QueryAsync<int>(
            $"""
            SELECT pid FROM pg_locks JOIN pg_database ON pg_database.oid = database
            WHERE datname = current_database() AND NOT granted AND (classid::bigint << 32) + objid::bigint = {key}
            """
        )
            is not [];

    /// <summary>Returns once a write is seen to wait for an uncommitted row.</summary>
    protected Task SeeWaitForRowAsync() =>
        Eventually.TrueAsync(async () =>
            await Database.QueryAsync<int>(
                "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'transactionid'"
            )
                is not []
        );

    protected sealed class Paused<T>(NpgsqlConnection holder, Task<T> import) : IAsyncDisposable
    {
        public async Task<T> FinishAsync()
        {
            await ExecuteAsync(holder, "COMMIT");
            return await import;
        }

        public ValueTask DisposeAsync() => holder.DisposeAsync();
    }
}
