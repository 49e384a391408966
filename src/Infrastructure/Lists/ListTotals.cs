using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Social.Domain.Relationships;
using Social.Infrastructure.Data;
using Social.Infrastructure.Profiles.Sections;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Lists;

public readonly record struct ListTotal(long Count, bool Capped);

public sealed class ListTotals(Database database, CountsSection counts)
{
    public const int Cap = 10_000;

    /// <summary>The owner's counter where there is one, else a count that stops at the cap.</summary>
    /// <returns>Null when the viewer may not see counts.</returns>
    public async Task<ListTotal?> CountAsync(ListQuery query, Seen owner, CancellationToken ct)
    {
        if (!owner.Access.Allows(Access.Counts))
        {
            return null;
        }

        if (query.Kind.IsOfFollows() && query.Filters == ListFilters.None)
        {
            var json = (await counts.LoadAsync([owner], ct))[0];
            var stored = JsonSerializer.Deserialize<Counts>(json, PublicJson.Options)!;
            return new(query.Kind == ListKind.Followers ? stored.Followers : stored.Following, Capped: false);
        }

        return await CountRowsAsync(query, owner.Viewer, ct);
    }

    /// <summary>A count that stops at the cap.</summary>
    internal async Task<ListTotal> CountRowsAsync(ListQuery query, Viewer viewer, CancellationToken ct)
    {
        var count = await database.ReadAsync(db =>
            db.List(query, viewer, withUsers: false).Take(Cap + 1).CountAsync(ct)
        );
        return new(Math.Min(count, Cap), count > Cap);
    }
}
