using Microsoft.EntityFrameworkCore;
using Social.Domain;
using Social.Domain.Entities;
using Social.Domain.Users;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Users;

/// <summary>
/// Deletes a user in short transactions, so that other writes go on even if there are millions of edges. The first
/// marks the user, who from then on cannot be named. Then each cleanup removes its part, and last the row goes. Any
/// node can finish what another began.
/// </summary>
public sealed class UserRemover(Writer writer, Database database, IEnumerable<IUserCleanup> cleanups)
{
    public Task DeleteAsync(UserRef name, CancellationToken ct) => DeleteAsync(name, Editor.Admin, ct);

    /// <summary>Finishes every deletion that was begun.</summary>
    public async Task ResumeAsync(CancellationToken ct)
    {
        var marked = await database.ReadPrimaryAsync(db =>
            db.Users.Where(user => user.Deleting).Select(user => new { user.Key, user.Id }).ToListAsync(ct)
        );
        foreach (var user in marked)
        {
            await FinishAsync(user.Key, user.Id, ct);
        }
    }

    internal async Task DeleteAsync(UserRef name, Editor editor, CancellationToken ct)
    {
        var (key, id) = await BeginAsync(name, editor, ct);

        // The deletion is decided, whether or not the caller stays for its end.
        await Writer.FinishDecidedAsync("deletion", () => FinishAsync(key, id, CancellationToken.None));
    }

    /// <summary>Only marks the user, and leaves the rest to <see cref="ResumeAsync"/>.</summary>
    internal async Task<(int Key, string Id)> BeginAsync(UserRef name, Editor editor, CancellationToken ct) =>
        await writer.RunAsync(write => MarkAsync(write, name, editor, ct), ct)
        ?? throw RefusedException.UserNotFound(name.Text);

    internal async Task FinishAsync(int key, string id, CancellationToken ct)
    {
        foreach (var cleanup in cleanups)
        {
            await cleanup.RemoveAsync(key, id, ct);
        }

        await writer.RunAsync(write => RemoveRowAsync(write, key, id, ct), ct);
    }

    // Sections and counters go with the row. Events are left to expire: another node may not have read them yet, and
    // evicts the other user's counts and lists by them.
    private static async Task<bool> RemoveRowAsync(Write write, int key, string id, CancellationToken ct)
    {
        var wasThere = await ChangeUserAsync(write, key, "DELETE FROM users WHERE key = {0}", Editor.Admin, ct);
        if (wasThere)
        {
            // Not at the mark: until the last edge is gone, another user's write may still cause an event about one.
            write.Log(Change.OfDeletion(key, id));
        }

        return wasThere;
    }

    private async Task<(int Key, string Id)?> MarkAsync(Write write, UserRef name, Editor editor, CancellationToken ct)
    {
        // Not Named: deleting again after a failure must find the marked user, and finish.
        var value = name.Value;
        var match = name.IsHandle
            ? write.Db.Users.Where(user => user.FoldedHandle == value)
            : write.Db.Users.Where(user => user.Id == value);
        var found = await match.Select(user => new { user.Key, user.Id }).SingleOrDefaultAsync(ct);
        if (found is null)
        {
            write.MayBeRepeat();
            return null;
        }

        await ChangeUserAsync(write, found.Key, "UPDATE users SET deleting = true WHERE key = {0}", editor, ct);
        foreach (var cleanup in cleanups)
        {
            cleanup.OnMarking(write, found.Key, found.Id);
        }

        return (found.Key, found.Id);
    }

    /// <returns>False if the user's row is gone already.</returns>
    private static async Task<bool> ChangeUserAsync(
        Write write,
        int key,
        string sql,
        Editor editor,
        CancellationToken ct
    )
    {
        await write.LockAsync([Locks.User(key)], ct);
        var found = await write
            .Db.Users.Where(user => user.Key == key)
            .Select(user => new
            {
                user.Id,
                user.Handle,
                user.Suspended,
            })
            .SingleOrDefaultAsync(ct);
        if (found is null)
        {
            write.MayBeRepeat();
            return false;
        }

        editor.CheckMayChange(found.Suspended);
        write.Queue(sql, key);
        write.Log(Change.OfUser(key, found.Id, found.Handle));
        return true;
    }
}
