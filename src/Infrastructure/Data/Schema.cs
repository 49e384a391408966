using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql;
using Social.Domain;

namespace Social.Infrastructure.Data;

/// <summary>Makes sure that the database is one this version can use.</summary>
public sealed class Schema(Database database)
{
    private const string History = HistoryRepository.DefaultTableName;

    // Creates the schema that Search Path names, and puts pg_trgm in sight if it is installed in another.
    private const string PrepareSql = """
        DO $$ BEGIN
            IF current_schema() IS NULL THEN
                EXECUTE 'CREATE SCHEMA ' || split_part(current_setting('search_path'), ',', 1);
            END IF;
            PERFORM set_config('search_path', current_setting('search_path') || ',' || extnamespace::regnamespace, true)
            FROM pg_extension WHERE extname = 'pg_trgm';
        END $$
        """;

    /// <param name="migrate">Whether to apply missing migrations, or to refuse a database that lacks any.</param>
    /// <returns>How many migrations were applied.</returns>
    public async Task<int> EnsureAsync(bool migrate, CancellationToken ct)
    {
        var primary = await database.Hosts.FindPrimaryAsync(ct);
        await using var db = primary.Contexts.Rent();
        await CheckServerAsync(db, ct);
        var known = db.Database.GetMigrations().ToList();
        if (await CountAppliedAsync(db, known, ct) == known.Count)
        {
            return 0;
        }

        if (!migrate)
        {
            throw new SetupException(
                "The database's schema is out of date and Social:Migrate is false: run 'social migrate'."
            );
        }

        // EF's script in one transaction of our own, whose lock and settings also hold through a pooler.
        db.Database.SetCommandTimeout(0);
        await using var transaction = await db.Database.BeginTransactionAsync(ct);
        await RunAsync(db, $"SET LOCAL statement_timeout = 0; SELECT pg_advisory_xact_lock({Locks.Migration})", ct);
        var applied = await CountAppliedAsync(db, known, ct);
        if (applied < known.Count)
        {
            var from = applied == 0 ? Migration.InitialDatabase : known[applied - 1];
            var script = db.GetService<IMigrator>()
                .GenerateScript(from, options: MigrationsSqlGenerationOptions.NoTransactions);
            await RunAsync(db, $"{PrepareSql};\n{script}", ct);
            await transaction.CommitAsync(ct);
        }

        return known.Count - applied;
    }

    /// <summary>Builds the model and compiles the code of a first migration. It connects to nothing.</summary>
    internal static void Rehearse()
    {
        using var nowhere = NpgsqlDataSource.Create("Host=127.0.0.1");
        using var db = new ContextPool(nowhere, []).Rent();
        db.GetService<IMigrator>().GenerateScript();
    }

    private static async Task CheckServerAsync(SocialDb db, CancellationToken ct)
    {
        await db.Database.OpenConnectionAsync(ct);
        var version = ((NpgsqlConnection)db.Database.GetDbConnection()).PostgreSqlVersion;
        if (version.Major < 15)
        {
            throw new SetupException($"Social needs PostgreSQL 15 or later, and the server runs {version}.");
        }

        if (await db.Database.SqlQueryRaw<string>("SHOW server_encoding").ToListAsync(ct) is [not "UTF8" and var other])
        {
            throw new SetupException($"Social needs a database with the encoding UTF8, and this one has {other}.");
        }
    }

    /// <exception cref="SetupException">The tables are another app's, or a newer version's.</exception>
    private static async Task<int> CountAppliedAsync(SocialDb db, List<string> known, CancellationToken ct)
    {
        // Tables first. They are committed with their history, so one that another node has just made has it.
        var tables = await FindTablesAsync(db, ct);
        var applied = tables.Remove(History) ? await ReadHistoryAsync(db, ct) : [];
        if (!applied.Contains(known[0]) && (applied.Count > 0 || tables.Count > 0))
        {
            throw Foreign(tables is [var table, ..] ? table : History);
        }

        if (applied.Except(known).FirstOrDefault() is { } newer)
        {
            throw new SetupException(
                $"The database has migration {newer}, made by a newer version of Social: "
                    + "upgrade Social, or restore a backup."
            );
        }

        return applied.Count;
    }

    /// <summary>Our tables' names that are taken where we would create them, or would read the history.</summary>
    private static Task<List<string>> FindTablesAsync(SocialDb db, CancellationToken ct)
    {
        string[] names = [History, .. db.Model.GetEntityTypes().Select(type => type.GetTableName()).OfType<string>()];
        return db
            .Database.SqlQuery<string>(
                $"""
                SELECT DISTINCT relname::text FROM pg_class JOIN pg_namespace AS home ON home.oid = relnamespace
                WHERE nspname = ANY (current_schemas(false)) AND relname = ANY ({names})
                    AND (nspname = current_schema() OR relname = {History}) ORDER BY 1
                """
            )
            .ToListAsync(ct);
    }

    private static async Task<List<string>> ReadHistoryAsync(SocialDb db, CancellationToken ct)
    {
        try
        {
            return [.. await db.Database.GetAppliedMigrationsAsync(ct)];
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.UndefinedColumn)
        {
            throw Foreign(History);
        }
    }

    // Not through EF, which would take braces in the text for parameters.
    private static async Task RunAsync(SocialDb db, string sql, CancellationToken ct)
    {
        await using var command = new NpgsqlCommand(sql, (NpgsqlConnection)db.Database.GetDbConnection());
        command.CommandTimeout = 0;
        await command.ExecuteNonQueryAsync(ct);
    }

    private static SetupException Foreign(string table) =>
        new(
            $"The database has a table '{table}' that is not Social's. Nothing was changed: give Social a database of "
                + "its own, or a schema of its own with Search Path=social in ConnectionStrings:Social."
        );
}
