using System.Data;
using System.Text;
using Npgsql;
using Social.Domain;
using Social.Domain.Entities;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Data.Tables;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Transfer.Exporting;

/// <summary>
/// Writes everything stored into a folder, from one snapshot. Rows are in the order of their keys, which breaks ties in
/// lists and which an import keeps. Nothing in the files depends on when they were written.
/// </summary>
public sealed class StoreExporter(Database database)
{
    private const int ReportEvery = 4096;
    private const string Setup = "SET LOCAL statement_timeout = 0; SET LOCAL work_mem = '128MB'";

    private static readonly string SuspendedUsers = $"users WHERE suspended AND {Presence.Sql()}";
    private static readonly string UndiscoverableUsers = $"users WHERE NOT discoverable AND {Presence.Sql()}";

    /// <returns>How many rows each file has.</returns>
    /// <exception cref="RefusedException">The folder holds something already.</exception>
    public async Task<IReadOnlyDictionary<string, long>> ExportAsync(
        string folder,
        IProgress<TransferProgress>? progress,
        CancellationToken ct
    )
    {
        using var files = new ExportFolder(folder);
        await using var connection = await database.Primary.OpenConnectionAsync(ct);
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, ct);
        await using var setup = new NpgsqlCommand(Setup, connection);
        await setup.ExecuteNonQueryAsync(ct);

        Part[] parts =
        [
            Users(),
            .. EdgeKinds.All.Select(Edges),
            new(Manifest.Events, EventsSql(EventKinds.ForOwners), row => row.GetString(0)),
            Optional(Manifest.AdminEvents, EventsSql(EventKinds.All.Except(EventKinds.ForOwners))),
            Suspensions(),
            OutlastingBlocks(),
            RecentFollows(),
            Dismissals(),
        ];
        var rows = new Dictionary<string, long>();
        foreach (var part in parts)
        {
            if (part.IsOptional && !await HasRowsAsync(part.Sql, connection, ct))
            {
                continue;
            }

            await using var file = files.Create(Manifest.FileOf(part.Name));
            rows[part.Name] = await WriteAsync(part, connection, file, progress, ct);
            file.Flush(flushToDisk: true);
        }

        var hasEndingMutes = await HasRowsAsync("SELECT FROM mutes WHERE until > now()", connection, ct);
        var hasUndiscoverable = await HasRowsAsync($"SELECT FROM {UndiscoverableUsers}", connection, ct);
        var needsNewest = hasEndingMutes || hasUndiscoverable || rows.ContainsKey(Manifest.Suspensions);
        files.Finish(Manifest.Write(rows, needsNewest ? Manifest.Newest : Manifest.FirstVersion));
        return rows;
    }

    private static async Task<bool> HasRowsAsync(string query, NpgsqlConnection connection, CancellationToken ct)
    {
        await using var command = new NpgsqlCommand($"SELECT EXISTS ({query})", connection) { CommandTimeout = 0 };
        return await command.ExecuteScalarAsync(ct) is true;
    }

    private static string Time(string column) =>
        $"""to_char({column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"')""";

    private static async Task<long> WriteAsync(
        Part part,
        NpgsqlConnection connection,
        FileStream file,
        IProgress<TransferProgress>? progress,
        CancellationToken ct
    )
    {
        var stage = $"Writing {part.Name}";
        progress?.Report(new(stage));
        await using var command = new NpgsqlCommand(part.Sql, connection) { CommandTimeout = 0 };
        await using var row = await command.ExecuteReaderAsync(ct);
        var rows = 0L;
        while (await row.ReadAsync(ct))
        {
            file.Write(Encoding.UTF8.GetBytes(part.Line(row)));
            file.WriteByte((byte)'\n');
            rows++;
            if (rows % ReportEvery == 0)
            {
                progress?.Report(new(stage, rows));
            }
        }

        return rows;
    }

    // An id has no character that JSON would escape. An edge is the same whether or not a suspension holds it aside.
    private static Part Edges(EdgeKind kind)
    {
        var users = JoinUsers("from_key", "to_key");
        var end = kind.CanEnd ? $"""',"until":"' || {Time("until")} || '"'""" : "NULL";
        var sql = $$"""
            SELECT format('{"from":"%s","to":"%s","createdAt":"%s"%s}', one.id, other.id, {{Time("at")}}, {{end}})
            FROM {{kind.WithHeldSql()}} AS edge {{users}} ORDER BY from_key, to_key
            """;
        return new(kind.Table, sql, row => row.GetString(0));
    }

    private static Part Suspensions() =>
        Optional(Manifest.Suspensions, $$"""SELECT format('{"id":"%s"}', id) FROM {{SuspendedUsers}} ORDER BY key""");

    // With the blocks that a deletion under way has yet to reach.
    private static Part OutlastingBlocks() =>
        Optional(
            Manifest.OutlastingBlocks,
            $$"""
            SELECT format('{"from":"%s","idHash":"%s","createdAt":"%s"}', id, encode(id_hash, 'hex'), {{Time("at")}})
            FROM (
                SELECT id_hash, from_key, at FROM outlasting_blocks
                UNION SELECT {{IdRecordTables.HashSql("id")}}, from_key, at
                FROM blocks JOIN users ON key = to_key WHERE NOT {{Presence.Sql()}}
            ) AS block JOIN users ON key = from_key AND {{Presence.Sql()}}
            ORDER BY from_key, id_hash
            """
        );

    private static Part RecentFollows() =>
        Optional(
            Manifest.RecentFollows,
            $$"""
            SELECT format('{"idHash":"%s","at":"%s","count":%s}', encode(id_hash, 'hex'), {{Time("at")}}, count)
            FROM recent_follows ORDER BY id_hash, at
            """
        );

    private static Part Dismissals() =>
        Optional(
            Manifest.Dismissals,
            $$"""
            SELECT format('{"from":"%s","to":"%s","createdAt":"%s"}', one.id, other.id, {{Time("at")}})
            FROM dismissals {{JoinUsers("from_key", "to_key")}} ORDER BY from_key, to_key
            """
        );

    private static Part Optional(string name, string sql) => new(name, sql, row => row.GetString(0), IsOptional: true);

    // The kinds that 0.1.0 does not know have a file of their own, so that it can still read the folder.
    private static string EventsSql(IEnumerable<ChangeKind> kinds)
    {
        var types = string.Join(", ", kinds.Select(kind => $"({(int)kind}, '{Option.Name(kind)}')"));
        return $$"""
            SELECT format(
                '{"id":"%s","type":"%s","at":"%s","owner":"%s"%s%s%s}', changes.id, type, {{Time("at")}}, one.id,
                CASE WHEN other_key IS NOT NULL THEN ',"user":"' || other.id || '"' END,
                ',"until":"' || {{Time("until")}} || '"',
                CASE WHEN quiet THEN ',"notify":false' END)
            FROM changes JOIN (VALUES {{types}}) AS types (kind, type) USING (kind)
            {{JoinUsers("user_key", "coalesce(other_key, user_key)")}}
            ORDER BY changes.id
            """;
    }

    private static string JoinUsers(string one, string other) =>
        $"""
            JOIN users AS one ON one.key = {one} AND {Presence.Sql("one")}
            JOIN users AS other ON other.key = {other} AND {Presence.Sql("other")}
            """;

    private static string UserLine(string id, UserDocument user)
    {
        var json = UserJson.Write(user);
        json.Insert(0, "id", id);
        return json.ToJsonString(JsonInput.Stored);
    }

    private Part Users()
    {
        using var db = database.OnPrimary();
        var users = new StoredUsers(db.Model);
        var sql = $"""
            SELECT users.id, {users.Selected} FROM users {users.Joins} WHERE {Presence.Sql()} ORDER BY users.key
            """;
        return new(Manifest.Users, sql, row => UserLine(row.GetString(0), users.Read(row, start: 1)));
    }

    /// <summary>A file of the folder: its query, and the line that each row becomes.</summary>
    /// <param name="IsOptional">Whether it is written only when it has rows.</param>
    private sealed record Part(string Name, string Sql, Func<NpgsqlDataReader, string> Line, bool IsOptional = false);
}
