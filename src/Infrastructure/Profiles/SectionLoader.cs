using Microsoft.EntityFrameworkCore;
using Social.Domain.Entities;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Profiles;

/// <summary>
/// Loads one navigation for one user or for many, in one statement either way. The only place where a proxy may load.
/// </summary>
public sealed class SectionLoader(Database database, ProxyThreads threads)
{
    /// <param name="read">Reads the navigation that leads to <typeparamref name="TRow"/>.</param>
    internal async Task<T[]> LoadAsync<TRow, T>(int[] keys, Func<User, T> read, CancellationToken ct)
        where TRow : SectionRow
    {
        if (keys is [var key])
        {
            var value = await database.OnReaderAsync(host =>
                threads.RunAsync(() => LoadByProxy(host, key, read), host.Abandoned, ct)
            );
            return [value];
        }

        var users = await database.ReadAsync(db => LoadManyAsync(db, typeof(TRow), keys, ct));
        return Array.ConvertAll(keys, one => read(users[one]));
    }

    // The proxy knows only its key, so the user's own row is not read again. Touching the navigation is the load.
    private static T LoadByProxy<T>(DatabaseHost host, int key, Func<User, T> read)
    {
        using var db = host.Contexts.RentForProxies();
        return read(db.CreateProxy<User>(user => user.Key = key));
    }

    // Plain users with that navigation filled, so that the same mapping then runs without I/O.
    private static async Task<Dictionary<int, User>> LoadManyAsync(
        SocialDb db,
        Type row,
        int[] keys,
        CancellationToken ct
    )
    {
        var users = keys.Distinct().ToDictionary(key => key, key => new User { Key = key });
        var navigation = db.Users.EntityType.GetNavigations().Single(one => one.TargetEntityType.ClrType == row);
        await NavigationQuery.For(navigation).LoadAsync(db, users, ct);
        return users;
    }
}
