using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Transfer.Importing;

/// <summary>
/// The users of a file of edges, in <c>import_keys</c>. Pairs are judged by this copy and not by <c>users</c>, so that
/// a difference between the two shows exactly whose pairs must be judged again.
/// </summary>
internal sealed class NamedUsers(Write write, EdgeImport import)
{
    private bool blocksReturned;

    /// <summary>
    /// All that matters about a row of <c>users</c>, which may be missing: gone, suspended, private.
    /// </summary>
    private string Standing =>
        $"""
            {Presence.Sql()} IS NOT TRUE,
            {(import.Kind.Held is null ? "false" : "users.suspended IS TRUE")},
            {(import == EdgeImport.Requests ? "users.private IS TRUE" : "false")}
            """;

    /// <summary>Lists in <c>import_known</c> those who exist already.</summary>
    public static Task NoteKnownAsync(Write write, CancellationToken ct) =>
        write.ExecuteAsync(
            "CREATE TEMP TABLE import_known ON COMMIT DROP AS SELECT id FROM users JOIN import_ids USING (id)",
            ct
        );

    /// <summary>Keeps those who were deleted since <see cref="NoteKnownAsync"/> from being created again.</summary>
    public static Task ForgetDeletedAsync(Write write, CancellationToken ct) =>
        write.ExecuteAsync(
            "DELETE FROM import_ids WHERE id IN (SELECT id FROM import_known EXCEPT SELECT id FROM users)",
            ct
        );

    /// <summary>Creates the unknown ones, with the blocks that were kept for them, and makes the copy.</summary>
    /// <returns>How many were created.</returns>
    public async Task<long> CreateAsync(CancellationToken ct)
    {
        var created = await UnknownUsers.CreateBesideWritesAsync(write, ct);
        if (created > 0 && await write.ScalarAsync<bool>("SELECT EXISTS (SELECT FROM outlasting_blocks)", ct))
        {
            await RestoreBlocksAsync(ct);
        }

        await write.ExecuteAsync(
            $"""
            CREATE TEMP TABLE import_keys (id, key, gone, suspended, private) ON COMMIT DROP AS
                SELECT id, key, {Standing} FROM users JOIN import_ids USING (id);
            ALTER TABLE import_keys ADD PRIMARY KEY (key);
            ANALYZE import_keys;
            CREATE TEMP TABLE import_altered (key int) ON COMMIT DROP
            """,
            ct
        );
        return created;
    }

    /// <summary>Brings the copy up to date, and lists in <c>import_altered</c> those for whom it differed.</summary>
    /// <param name="changed">A query for the keys of all users who may have changed.</param>
    public Task RefreshAsync(string changed, CancellationToken ct) =>
        write.ExecuteAsync(
            $"""
            DELETE FROM import_altered;
            WITH latest (key, gone, suspended, private) AS (
                SELECT key, {Standing} FROM ({changed}) AS changed (key) LEFT JOIN users USING (key)),
            altered AS (
                UPDATE import_keys AS known
                SET gone = latest.gone, suspended = latest.suspended, private = latest.private
                FROM latest
                WHERE known.key = latest.key
                    AND (known.gone, known.suspended, known.private) <> (latest.gone, latest.suspended, latest.private)
                RETURNING known.key)
            INSERT INTO import_altered SELECT key FROM altered;
            ANALYZE import_altered
            """,
            ct
        );

    /// <summary>
    /// Removes the returned blocks of users who were deleted meanwhile, whose sweep could not see them. The caller
    /// holds the whole graph's lock.
    /// </summary>
    public async Task DropStrayBlocksAsync(CancellationToken ct)
    {
        if (blocksReturned)
        {
            await write.ExecuteAsync(
                $"""
                DELETE FROM blocks USING import_returned AS returned
                WHERE blocks.from_key = returned.from_key AND blocks.to_key = returned.to_key
                    AND NOT EXISTS (SELECT FROM users WHERE key = returned.from_key AND {Presence.Sql()})
                """,
                ct
            );
        }
    }

    private async Task RestoreBlocksAsync(CancellationToken ct)
    {
        const string Created = "SELECT key FROM import_created";
        await write.ExecuteAsync(
            $"""
            ANALYZE import_created;
            {OutlastingBlocks.RestoreSql(Created)};
            CREATE TEMP TABLE import_returned ON COMMIT DROP AS
                SELECT from_key, to_key FROM blocks WHERE to_key IN ({Created});
            ANALYZE import_returned
            """,
            ct
        );
        blocksReturned = true;
    }
}
