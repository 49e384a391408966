using Npgsql;

namespace Social.Support;

/// <summary>A database of one test's own, on the server that all tests of the run share.</summary>
public sealed class TestDatabase(string connectionString, Func<Task>? drop = null) : IAsyncDisposable
{
    private const string Options = "GSS Encryption Mode=Disable;Command Timeout=300";

    private readonly Lazy<NpgsqlDataSource> pool = new(() => NpgsqlDataSource.Create($"{connectionString};{Options}"));

    public string ConnectionString { get; } = connectionString;

    public int Port => new NpgsqlConnectionStringBuilder(ConnectionString).Port;

    /// <summary>
    /// Whether queries reuse a connection, which saves starting a server process for each. Not for a server that a test
    /// restarts.
    /// </summary>
    public bool KeepsConnections { get; init; }

    /// <summary>Runs SQL behind the service's back.</summary>
    public async Task ExecuteAsync(string sql) => await QueryAsync<object>(sql);

    /// <summary>Moves the server's transaction ids on.</summary>
    public Task SpendTransactionsAsync(int count) =>
        ExecuteAsync($"DO $$ BEGIN FOR n IN 1..{count} LOOP PERFORM pg_current_xact_id(); COMMIT; END LOOP; END $$");

    /// <summary>The first column of every row.</summary>
    public async Task<List<T>> QueryAsync<T>(string sql)
    {
        await using var connection = KeepsConnections ? await pool.Value.OpenConnectionAsync() : await OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await using var rows = await command.ExecuteReaderAsync();
        var values = new List<T>();
        while (await rows.ReadAsync())
        {
            values.Add(rows.GetFieldValue<T>(0));
        }

        return values;
    }

    public async Task<NpgsqlConnection> OpenAsync()
    {
        var connection = new NpgsqlConnection($"{ConnectionString};Pooling=false;{Options}");
        await connection.OpenAsync();
        return connection;
    }

    /// <summary>Every row of every table, to show that something changed nothing.</summary>
    public async Task<string> DumpAsync()
    {
        var tables = await QueryAsync<string>(
            "SELECT tablename::text FROM pg_tables WHERE schemaname = 'public' AND tablename NOT LIKE '\\_%' ORDER BY 1"
        );
        var rows = await QueryAsync<string>(
            string.Join(" UNION ALL ", tables.Select(table => $"SELECT '{table}' || t::text FROM {table} t"))
                + " ORDER BY 1"
        );
        return string.Join('\n', rows);
    }

    public async ValueTask DisposeAsync()
    {
        if (pool.IsValueCreated)
        {
            await pool.Value.DisposeAsync();
        }

        await (drop?.Invoke() ?? Task.CompletedTask);
    }
}
