using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Data.Tables;

namespace Social.Infrastructure.Changes;

/// <summary>
/// Gives their loose spelling to the names that version 0.1.0 stored, before an upgrade or during one. A partial index
/// lists them, so there is no progress to keep, and any number of nodes may run it at once. No cache holds a spelling,
/// so it logs no change.
/// </summary>
internal sealed partial class Respelling(Database database, TimeProvider time, ILogger<Respelling> logger)
    : BackgroundService
{
    public const int Batch = 500;

    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(1);

    private static readonly string ReadSql = $"""
        SELECT key, handle, display_name FROM users
        WHERE key > $1 AND {UserTable.LacksLooseSpelling} ORDER BY key LIMIT {Batch}
        """;

    // It waits for no lock. A row that is being written, or was renamed since it was read, is left to the next run.
    private const string WriteSql = """
        WITH free AS MATERIALIZED (
            SELECT key, spelled.text FROM users
            JOIN unnest($1, $2, $3, $4) AS spelled (key, handle, display_name, text) USING (key, handle, display_name)
            WHERE key = ANY ($1) AND search_text <> spelled.text
            FOR NO KEY UPDATE OF users SKIP LOCKED)
        UPDATE users SET search_text = free.text FROM free WHERE users.key = free.key AND users.key = ANY ($1)
        """;

    /// <returns>How many names were spelled anew.</returns>
    public async Task<long> RunOnceAsync(CancellationToken ct)
    {
        var written = 0L;
        var names = await ReadAsync(after: 0, ct);
        while (names is [.., var last])
        {
            written += await WriteAsync(names, ct);
            names = await ReadAsync(last.Key, ct);
        }

        return written;
    }

    protected override async Task ExecuteAsync(CancellationToken ct)
    {
        using var timer = new PeriodicTimer(Interval, time);
        do
        {
            try
            {
                await RunOnceAsync(ct);
            }
            catch (Exception error) when (!ct.IsCancellationRequested)
            {
                LogFailed(error.Message);
            }
        } while (await timer.WaitForNextTickAsync(ct));
    }

    private async Task<List<Name>> ReadAsync(int after, CancellationToken ct)
    {
        await using var command = database.Primary.CreateCommand(ReadSql);
        command.Parameters.AddWithValue(after);
        await using var rows = await command.ExecuteReaderAsync(ct);
        return await rows.ToListAsync(row => new Name(row.GetInt32(0), row.GetString(1), row.GetString(2)), ct);
    }

    private async Task<int> WriteAsync(List<Name> names, CancellationToken ct)
    {
        await using var command = database.Primary.CreateCommand(WriteSql);
        command.Parameters.AddWithValue(names.ConvertAll(name => name.Key));
        command.Parameters.AddWithValue(names.ConvertAll(name => name.Handle));
        command.Parameters.AddWithValue(names.ConvertAll(name => name.DisplayName));
        command.Parameters.AddWithValue(names.ConvertAll(name => SearchText.Of(name.Handle, name.DisplayName)));
        return await command.ExecuteNonQueryAsync(ct);
    }

    [LoggerMessage(LogLevel.Warning, "Spelling names for search failed and will be tried again: {Cause}")]
    private partial void LogFailed(string cause);

    private sealed record Name(int Key, string Handle, string DisplayName);
}
