using Microsoft.EntityFrameworkCore;
using Npgsql;
using Social.Domain;
using Social.Domain.Entities;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Data.Tables;

namespace Social.Infrastructure.Users;

/// <summary>
/// Creates and edits users. An edit sees the user as read under their lock, so two edits at once both last.
/// </summary>
public sealed class UserWriter(
    Writer writer,
    Database database,
    UserRemover remover,
    IEnumerable<IUserCleanup> cleanups
)
{
    /// <summary>Asks the primary and no cache, since the answer decides a write.</summary>
    public Task<string?> FindIdAsync(UserRef name, CancellationToken ct) =>
        database.ReadPrimaryAsync(db => db.Users.Named([name]).Select(user => user.Id).SingleOrDefaultAsync(ct));

    /// <param name="edit">Gets the user as they are, or null for a new one.</param>
    public Task<(Summary Summary, bool Created)> PutAsync(
        string id,
        Func<UserDocument?, UserDocument> edit,
        CancellationToken ct
    ) => PutAsync(id, Editor.Admin, edit, ct);

    /// <param name="edit">Gets the user's id and the user as they are.</param>
    public Task<Summary> EditAsync(UserRef name, Func<string, UserDocument, UserDocument> edit, CancellationToken ct) =>
        EditAsync(name, Editor.Admin, edit, ct);

    internal async Task<(Summary Summary, bool Created)> PutAsync(
        string id,
        Editor editor,
        Func<UserDocument?, UserDocument> edit,
        CancellationToken ct
    )
    {
        while (true)
        {
            var (user, created) = await writer.RunAsync(write => TryPutAsync(write, id, editor, edit, ct), ct);
            if (!user.Deleting)
            {
                return (new(user.ToAccount()), created);
            }

            // The id is free again once its last holder is gone.
            await remover.FinishAsync(user.Key, user.Id, ct);
        }
    }

    internal Task<Summary> EditAsync(
        UserRef name,
        Editor editor,
        Func<string, UserDocument, UserDocument> edit,
        CancellationToken ct
    ) => writer.RunAsync(write => EditAsync(write, name, editor, edit, ct), ct);

    /// <param name="match">Finds the user to lock.</param>
    /// <param name="among">Those whom the user must be among once the lock is held.</param>
    private static async Task<User?> LockAndLoadAsync(
        Write write,
        IQueryable<User> match,
        IQueryable<User> among,
        CancellationToken ct
    )
    {
        if (await match.Select(user => (int?)user.Key).SingleOrDefaultAsync(ct) is not { } key)
        {
            return null;
        }

        await write.LockAsync([Locks.User(key)], ct);
        foreach (var section in UserDocument.Sections)
        {
            among = among.Include(section.Navigation);
        }

        return await among.SingleOrDefaultAsync(user => user.Key == key, ct);
    }

    /// <returns>The user as saved or, untouched, one with that id who is being deleted.</returns>
    private async Task<(User User, bool Created)> TryPutAsync(
        Write write,
        string id,
        Editor editor,
        Func<UserDocument?, UserDocument> edit,
        CancellationToken ct
    )
    {
        await write.LockAsync([Locks.Id(id)], ct);
        var users = write.Db.Users;
        var stored = await LockAndLoadAsync(write, users.Where(user => user.Id == id), users, ct);
        if (stored is { Deleting: true })
        {
            return (stored, Created: false);
        }

        var user = stored ?? users.Add(new() { Id = id }).Entity;
        editor.CheckMayChange(user.Suspended);
        await SaveAsync(write, user, edit(stored?.ToDocument()), ct);
        if (stored is null)
        {
            foreach (var cleanup in cleanups)
            {
                await cleanup.OnCreatingAsync(write, user.Key, id, ct);
            }
        }

        return (user, Created: stored is null);
    }

    private async Task<Summary> EditAsync(
        Write write,
        UserRef name,
        Editor editor,
        Func<string, UserDocument, UserDocument> edit,
        CancellationToken ct
    )
    {
        var users = write.Db.Users;
        if (await LockAndLoadAsync(write, users.Named([name]), users.Present(), ct) is not { } user)
        {
            throw RefusedException.UserNotFound(name.Text);
        }

        editor.CheckMayChange(user.Suspended);
        await SaveAsync(write, user, edit(user.Id, user.ToDocument()), ct);
        return new Summary(user.ToAccount());
    }

    private async Task SaveAsync(Write write, User user, UserDocument document, CancellationToken ct)
    {
        var oldHandle = user.Handle is "" ? document.Handle : user.Handle;
        var wasPrivate = user.Private;
        user.Apply(document);
        int written;
        try
        {
            written = await write.Db.SaveChangesAsync(ct);
        }
        catch (DbUpdateException error)
            when (error.InnerException is PostgresException { ConstraintName: UserTable.HandleIndex })
        {
            throw new RefusedException(
                Refusal.HandleTaken,
                $"The handle '{document.Handle}' is taken. Handles are compared without regard to case."
            );
        }

        var change = Change.OfUser(user.Key, user.Id, oldHandle, user.Handle);
        if (written == 0)
        {
            write.Confirm(change);
            return;
        }

        write.Log(change);
        if (wasPrivate && !user.Private)
        {
            foreach (var cleanup in cleanups)
            {
                await cleanup.OnGoingPublicAsync(write, user.Key, ct);
            }
        }
    }
}
