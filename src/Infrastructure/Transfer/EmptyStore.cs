using Microsoft.EntityFrameworkCore;
using Social.Domain;
using Social.Domain.Entities;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Transfer;

/// <summary>Fills a store that has no users, in one transaction, with the indexes built afterwards.</summary>
public sealed class EmptyStore(Writer writer, Database database)
{
    // A sequence keeps its moves through a rollback, unless the same transaction has altered it.
    private const string MakeSequencesRollBack = """
        DO $$ BEGIN
            EXECUTE format('ALTER SEQUENCE %s INCREMENT BY 1', pg_get_serial_sequence('users', 'key'));
            EXECUTE format('ALTER SEQUENCE %s INCREMENT BY 1', pg_get_serial_sequence('changes', 'id'));
        END $$
        """;

    private static readonly string[] Tables = [.. StoredUsers.Tables, "follows", "counters"];

    /// <summary>An empty store may once have had users, and their keys are never reused.</summary>
    /// <returns>The first of <paramref name="count"/> new keys.</returns>
    internal static Task<int> ReserveKeysAsync(Write write, long count, CancellationToken ct) =>
        write.ScalarAsync<int>(
            $"""
            SELECT (setval(keys, nextval(keys) + {Math.Max(0, count - 1)}) - {count - 1})::int
            FROM pg_get_serial_sequence('users', 'key') AS keys
            """,
            ct
        );

    /// <param name="finish">Runs once the indexes are back.</param>
    /// <exception cref="RefusedException">The store has users.</exception>
    internal async Task FillAsync(
        Func<Write, Task> fill,
        Func<Write, Task>? finish,
        bool commit,
        IProgress<TransferProgress>? progress,
        CancellationToken ct
    )
    {
        await writer.RunLongAsync(
            async write =>
            {
                await write.PrepareForBulkAsync(ct);
                await write.TakeBulkTurnAsync(ct);
                await write.LockAsync([Locks.WholeGraph], ct);
                if (await write.Db.Users.AnyAsync(ct))
                {
                    throw new RefusedException(
                        Refusal.InvalidParameter,
                        "The store already has users, and this needs an empty one. Nothing was written."
                    );
                }

                if (!commit)
                {
                    await write.ExecuteAsync(MakeSequencesRollBack, ct);
                }

                var rebuild = await Indexes.DropAsync(write, Tables, ct);
                await fill(write);
                foreach (var (done, statement) in rebuild.Index())
                {
                    progress?.Report(new("Building indexes", done, rebuild.Length));
                    await write.ExecuteAsync(statement, ct);
                }

                if (finish is not null)
                {
                    await finish(write);
                }

                write.Log(new() { Kind = ChangeKind.Everything });
                return true;
            },
            commit,
            ct
        );
        if (commit)
        {
            progress?.Report(new("Updating statistics"));
            await database.TidyAsync(Tables, vacuum: true, ct);
        }
    }
}
