using Microsoft.EntityFrameworkCore;
using Npgsql;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Transfer;

/// <summary>What every bulk load does around its rows.</summary>
internal static class Bulk
{
    /// <summary>Suits this transaction to a few huge statements, whatever the server has set for short ones.</summary>
    public static Task PrepareForBulkAsync(this Write write, CancellationToken ct) =>
        write.ExecuteAsync(
            """
            SET LOCAL work_mem = '128MB';
            SET LOCAL maintenance_work_mem = '256MB';
            SET LOCAL jit = off
            """,
            ct
        );

    /// <summary>Waits until no other import, repair or fill is writing. Call it before taking any other lock.</summary>
    public static Task TakeBulkTurnAsync(this Write write, CancellationToken ct) =>
        write.ExecuteAsync(Locks.TakeBulkTurnSql, ct);

    /// <summary>Starts a binary COPY inside the write's transaction.</summary>
    /// <param name="target">A table and its columns.</param>
    public static async Task<NpgsqlBinaryImporter> CopyAsync(this Write write, string target, CancellationToken ct)
    {
        var copy = await Connection(write).BeginBinaryImportAsync($"COPY {target} FROM STDIN (FORMAT binary)", ct);
        copy.Timeout = Timeout.InfiniteTimeSpan;
        return copy;
    }

    /// <returns>How many rows the statements changed.</returns>
    public static async Task<long> ExecuteAsync(this Write write, string sql, CancellationToken ct)
    {
        await using var command = new NpgsqlCommand(sql, Connection(write)) { CommandTimeout = 0 };
        await using var reader = await command.ExecuteReaderAsync(ct);
        while (await reader.NextResultAsync(ct)) { }

        return (long)reader.Rows;
    }

    /// <summary>Reads the first value of a statement. Unlike EF's queries, the statement may also write.</summary>
    public static async Task<T?> ScalarAsync<T>(this Write write, string sql, CancellationToken ct)
    {
        await using var command = new NpgsqlCommand(sql, Connection(write)) { CommandTimeout = 0 };
        return await command.ExecuteScalarAsync(ct) is { } value and not DBNull ? (T)value : default;
    }

    /// <summary>Reads all rows of a statement, which must bound their number.</summary>
    public static async Task<List<T>> QueryAsync<T>(
        this Write write,
        string sql,
        Func<NpgsqlDataReader, T> read,
        CancellationToken ct
    )
    {
        await using var command = new NpgsqlCommand(sql, Connection(write)) { CommandTimeout = 0 };
        await using var reader = await command.ExecuteReaderAsync(ct);
        List<T> rows = [];
        while (await reader.ReadAsync(ct))
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    /// <summary>Call it for every record of a file; it reports now and then.</summary>
    public static void ReportReading(this IProgress<TransferProgress>? progress, Stream file, long records)
    {
        if (records % 4096 == 0)
        {
            progress?.Report(
                file.CanSeek ? new("Reading the file", file.Position, file.Length) : new("Reading the file", records)
            );
        }
    }

    /// <summary>Updates the planner's statistics after a commit. Index-only scans need the vacuum too.</summary>
    public static async Task TidyAsync(
        this Database database,
        IEnumerable<string> tables,
        bool vacuum,
        CancellationToken ct
    )
    {
        await using var command = database.Primary.CreateCommand(
            $"{(vacuum ? "VACUUM (ANALYZE)" : "ANALYZE")} {string.Join(", ", tables)}"
        );
        command.CommandTimeout = 0;
        try
        {
            await command.ExecuteNonQueryAsync(ct);
        }
        catch (Exception error) when (error is OperationCanceledException || DatabaseFaults.IsOutage(error))
        {
            // The rows are committed, so the load must not be reported as failed. Autovacuum will catch up.
        }
    }

    private static NpgsqlConnection Connection(Write write) => (NpgsqlConnection)write.Db.Database.GetDbConnection();
}
