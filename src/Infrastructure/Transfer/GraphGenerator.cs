using Microsoft.EntityFrameworkCore;
using Social.Domain;
using Social.Domain.Entities;
using Social.Infrastructure.Data;
using Social.Infrastructure.Transfer.Generation;

namespace Social.Infrastructure.Transfer;

/// <summary>Fills an empty store with a made-up graph. The same arguments on the same day (in UTC) give the same rows.</summary>
public sealed class GraphGenerator(Writer writer, Database database, TimeProvider time)
{
    public const int MaxUsers = 100_000_000;

    private static readonly string[] Tables = ["users", "user_about", "user_links", "user_attributes", "follows", "counters"];

    /// <summary>Makes users "1" to "<paramref name="users"/>". Given enough follows, everyone follows user "1".</summary>
    /// <exception cref="RefusedException">The store has users, or the numbers do not make a graph.</exception>
    public async Task GenerateAsync(int users, long follows, int seed, IProgress<TransferProgress>? progress, CancellationToken ct)
    {
        Check(users, follows);
        var today = time.GetUtcNow().UtcDateTime.Date;
        await writer.RunLongAsync(
            async write =>
            {
                await write.PrepareForBulkAsync(ct);
                await write.LockAsync([Locks.WholeGraph], ct);
                if (await write.Db.Users.AnyAsync(ct))
                {
                    throw new RefusedException(Refusal.InvalidParameter, "The store already has users, and a graph can only be generated in an empty one.");
                }

                var rebuild = await Indexes.DropAsync(write, Tables, ct);
                var rows = new GeneratedRows(write, users, await ReserveKeysAsync(write, users, ct), progress);
                await rows.WriteUsersAsync(seed, ct);
                await rows.WriteFollowsAsync(new FollowMaker(users, follows, seed, today).Make(), follows, ct);
                foreach (var (done, statement) in rebuild.Index())
                {
                    progress?.Report(new("Building indexes", done, rebuild.Length));
                    await write.ExecuteAsync(statement, ct);
                }

                write.Log(new() { Kind = ChangeKind.Everything });
                return true;
            },
            commit: true,
            ct);

        progress?.Report(new("Updating statistics"));
        await database.TidyAsync(Tables, vacuum: true, ct);
    }

    private static void Check(int users, long follows)
    {
        if (users is < 1 or > MaxUsers)
        {
            throw new RefusedException(Refusal.InvalidParameter, $"The number of users must be from 1 to {MaxUsers}.");
        }

        var most = (long)users * (users - 1);
        if (follows < 0 || follows > most)
        {
            throw new RefusedException(Refusal.InvalidParameter, $"{follows} follows do not fit: {users} users can have from 0 to {most}.");
        }
    }

    // An empty store may once have had users, and their keys are never reused.
    private static Task<int> ReserveKeysAsync(Write write, int count, CancellationToken ct) => write.ScalarAsync<int>(
        $"SELECT (setval(keys, nextval(keys) + {count - 1}) - {count - 1})::int FROM pg_get_serial_sequence('users', 'key') AS keys", ct);
}
