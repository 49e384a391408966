using Microsoft.EntityFrameworkCore;
using Social.Domain;
using Social.Domain.Entities;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Follows;

/// <summary>
/// Suspends users and lifts that. One transaction marks the user, which takes hold wherever they are named. Their
/// edges follow in short ones, towards whatever the mark says by then, so any node can finish what another began.
/// </summary>
internal sealed class Suspensions(Writer writer, Database database)
{
    /// <summary>Returns once the user's edges have followed.</summary>
    public async Task SetAsync(UserRef name, bool suspended, CancellationToken ct)
    {
        var key = await writer.RunAsync(write => MarkAsync(write, name, suspended, ct), ct);

        // It is decided, whether or not the caller stays for its end.
        await Writer.FinishDecidedAsync("change", () => SweepAsync(key, CancellationToken.None));
    }

    /// <summary>Only marks the user, and leaves the rest to <see cref="ResumeAsync"/>.</summary>
    public Task BeginAsync(UserRef name, bool suspended, CancellationToken ct) =>
        writer.RunAsync(write => MarkAsync(write, name, suspended, ct), ct);

    /// <summary>Finishes every sweep that was begun.</summary>
    public async Task ResumeAsync(CancellationToken ct)
    {
        var keys = await database.ReadPrimaryAsync(db => Unswept(db).Select(user => user.Key).ToListAsync(ct));
        foreach (var key in keys)
        {
            await SweepAsync(key, ct);
        }
    }

    // A user who is being deleted loses every edge anyway.
    private static IQueryable<User> Unswept(SocialDb db) => db.Users.Present().Where(user => user.Sweeping);

    /// <summary>Whether the user is suspended, or null if their edges have nothing to catch up with.</summary>
    private static Task<bool?> FindAimAsync(SocialDb db, int key, CancellationToken ct) =>
        Unswept(db).Where(user => user.Key == key).Select(user => (bool?)user.Suspended).SingleOrDefaultAsync(ct);

    private static EdgeSweep SweepFor(int key, bool suspended) =>
        suspended ? EdgeSweep.ToHold(key) : EdgeSweep.ToRelease(key);

    private static async Task<int> MarkAsync(Write write, UserRef name, bool suspended, CancellationToken ct)
    {
        var users = write.Db.Users;
        var key = await users.Named([name]).Select(user => (int?)user.Key).SingleOrDefaultAsync(ct)
            ?? throw RefusedException.UserNotFound(name.Text);

        await write.LockAsync([Locks.User(key)], ct);
        var locked = users.Present().Where(user => user.Key == key);
        var found = await locked
            .Select(user => new
            {
                user.Id,
                user.Handle,
                user.Suspended,
            })
            .SingleOrDefaultAsync(ct)
            ?? throw RefusedException.UserNotFound(name.Text);

        var change = Change.OfUser(key, found.Id, found.Handle);
        if (found.Suspended == suspended)
        {
            write.Confirm(change);
            return key;
        }

        write.Queue("UPDATE users SET suspended = {1}, sweeping = true WHERE key = {0}", key, suspended);
        write.Log(change);
        write.Log(new() { Kind = suspended ? ChangeKind.Suspended : ChangeKind.Unsuspended, UserKey = key });
        return key;
    }

    /// <returns>Nothing once the user's state is no longer the one that the sweep is for.</returns>
    private static async Task<List<SweptEdge>> MoveBatchAsync(
        Write write,
        int key,
        bool suspended,
        EdgeSweep sweep,
        CancellationToken ct
    )
    {
        if (await FindAimAsync(write.Db, key, ct) != suspended)
        {
            return [];
        }

        var edges = await sweep.ReadAsync(write.Db, EdgeSweep.Batch, ct);
        if (edges.Count == 0)
        {
            return edges;
        }

        await write.LockAsync(Locks.PairsOf(key, edges.Select(edge => edge.Key)), ct);
        var pairs = edges.ConvertAll(edge => new PairEdges(key, edge.Key, edge.Edge));
        if (suspended)
        {
            HeldEdges.Hold(write, pairs);
        }
        else
        {
            HeldEdges.Release(write, pairs);
        }

        return edges;
    }

    /// <summary>Looks once more under the user's lock, where neither their state nor their edges can change.</summary>
    /// <returns>As <see cref="FindAimAsync"/>, afterwards.</returns>
    private static async Task<bool?> TryFinishAsync(Write write, int key, CancellationToken ct)
    {
        await write.LockAsync([Locks.User(key)], ct);
        if (await FindAimAsync(write.Db, key, ct) is not { } suspended)
        {
            return null;
        }

        if (await SweepFor(key, suspended).ReadAsync(write.Db, limit: 1, ct) is not [])
        {
            return suspended;
        }

        write.Queue("UPDATE users SET sweeping = false WHERE key = {0}", key);
        return null;
    }

    private async Task SweepAsync(int key, CancellationToken ct)
    {
        while (await writer.RunAsync(write => TryFinishAsync(write, key, ct), ct) is { } suspended)
        {
            var sweep = SweepFor(key, suspended);
            while (!sweep.IsDone)
            {
                sweep.MovePast(await writer.RunAsync(write => MoveBatchAsync(write, key, suspended, sweep, ct), ct));
            }
        }
    }
}
