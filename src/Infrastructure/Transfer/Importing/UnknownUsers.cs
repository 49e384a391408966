using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Transfer.Importing;

/// <summary>Creates a user for each id of <c>import_ids</c> that has none.</summary>
internal static class UnknownUsers
{
    private const string Missing = "import_ids AS named WHERE NOT EXISTS (SELECT FROM users WHERE users.id = named.id)";

    public static Task<long> CountAsync(Write write, CancellationToken ct) =>
        write.ScalarAsync<long>($"SELECT count(*) FROM {Missing}", ct);

    /// <summary>The caller holds the whole graph's lock.</summary>
    /// <returns>How many users were created.</returns>
    public static async Task<long> CreateAsync(Write write, CancellationToken ct)
    {
        var wanted = await CountAsync(write, ct);
        var created = 0L;
        for (var round = 0; created < wanted; round++)
        {
            created += await write.ExecuteAsync(Insert(round), ct);
        }

        return created;
    }

    /// <summary>
    /// Needs no lock: an id or a handle that another write takes first is left to it. The new keys are listed in
    /// <c>import_created</c>.
    /// </summary>
    /// <returns>How many users were created.</returns>
    public static async Task<long> CreateBesideWritesAsync(Write write, CancellationToken ct)
    {
        await write.ExecuteAsync("CREATE TEMP TABLE import_created (key int) ON COMMIT DROP", ct);
        var created = 0L;
        for (var round = 0; await CountAsync(write, ct) > 0; round++)
        {
            created += await write.ExecuteAsync(
                $"""
                WITH created AS ({Insert(round)} ON CONFLICT DO NOTHING RETURNING key)
                INSERT INTO import_created SELECT key FROM created
                """,
                ct
            );
        }

        return created;
    }

    // Handle.IsValid, for text that is already a valid id.
    private static string OwnHandle =>
        $"CASE WHEN length(id) <= {Handle.MaxLength} AND id !~ '[|:@+=]|^[.-]|[.-]$' THEN id END";

    // auth0|42 becomes auth0_42_ and eight hex digits. Should even that be taken, the next round tries other digits.
    private static string DerivedHandle(int round)
    {
        const int Digits = 8;
        const int Stem = Handle.MaxLength - Digits - 1;
        var hash = $"encode(sha256(convert_to(id || ' {round}', 'UTF8')), 'hex')";
        return $"left(translate(id, '|:@+=.-', '_______'), {Stem}) || '_' || left({hash}, {Digits})";
    }

    // Conflicts are weeded out before the insert: ON CONFLICT would use up a key for each. Under the C collation, lower
    // is Handle.Fold.
    private static string Insert(int round)
    {
        var handle = round == 0 ? OwnHandle : DerivedHandle(round);
        const int Everyone = (int)ListVisibility.Everyone;
        return $"""
            INSERT INTO users (
                id, handle, folded_handle, search_text,
                verified, private, list_visibility, hide_counts, {Presence.Columns})
            SELECT DISTINCT ON (folded)
                id, handle, folded, folded || chr(10),
                false, false, {Everyone}, false, {Presence.OfNewUser}
            FROM (SELECT id, {handle} AS handle, lower({handle}) AS folded FROM {Missing}) AS wanted
            WHERE handle IS NOT NULL AND NOT EXISTS (SELECT FROM users WHERE folded_handle = folded)
            ORDER BY folded, id
            """;
    }
}
