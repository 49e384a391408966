using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;

namespace Social.Infrastructure.Data;

/// <summary>
/// A query of one shape. It is composed and compiled at its first use, and its statement is prepared.
/// </summary>
/// <param name="placeholder">One of the <see cref="Placeholders"/>, to compose it with.</param>
internal sealed class PreparedQuery<TArgument, TRow>(
    TArgument placeholder,
    Func<SocialDb, TArgument, IQueryable<TRow>> compose
)
    where TArgument : notnull
{
    private Func<SocialDb, TArgument, IAsyncEnumerable<TRow>>? compiled;
    private Func<SocialDb, TArgument, IEnumerable<TRow>>? blocking;

    public Task<List<TRow>> RunAsync(SocialDb db, TArgument argument, CancellationToken ct)
    {
        compiled ??= EF.CompileAsyncQuery(Template(db));
        return compiled(db, argument).ToListAsync(ct).AsTask();
    }

    /// <summary>For a proxy, which cannot await.</summary>
    public List<TRow> Run(SocialDb db, TArgument argument)
    {
        blocking ??= EF.CompileQuery(Template(db));
        return [.. blocking(db, argument)];
    }

    private Expression<Func<SocialDb, TArgument, IQueryable<TRow>>> Template(SocialDb db) =>
        QueryTemplate.Of<Func<SocialDb, TArgument, IQueryable<TRow>>>(
            compose(db, placeholder).TagWith(Preparer.Tag),
            placeholder
        );
}

/// <summary>The same, with two arguments.</summary>
internal sealed class PreparedQuery<TFirst, TSecond, TRow>(
    TFirst firstPlaceholder,
    TSecond secondPlaceholder,
    Func<SocialDb, TFirst, TSecond, IQueryable<TRow>> compose
)
    where TFirst : notnull
    where TSecond : notnull
{
    private Func<SocialDb, TFirst, TSecond, IAsyncEnumerable<TRow>>? compiled;

    public Task<List<TRow>> RunAsync(SocialDb db, TFirst first, TSecond second, CancellationToken ct)
    {
        compiled ??= EF.CompileAsyncQuery(
            QueryTemplate.Of<Func<SocialDb, TFirst, TSecond, IQueryable<TRow>>>(
                compose(db, firstPlaceholder, secondPlaceholder).TagWith(Preparer.Tag),
                firstPlaceholder,
                secondPlaceholder
            )
        );
        return compiled(db, first, second).ToListAsync(ct).AsTask();
    }
}
