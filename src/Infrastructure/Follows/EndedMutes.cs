using Microsoft.EntityFrameworkCore;
using Social.Domain.Entities;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Follows;

/// <summary>Removes the mutes whose time is over, each with its event. Reads ignore them already.</summary>
internal sealed class EndedMutes(Database database, Writer writer)
{
    private const int Batch = 2000;

    // A new mute of the same pair must wait for the row, so its event comes after this one.
    private static readonly string RemoveSql = $"""
        DELETE FROM mutes WHERE ctid = ANY (ARRAY(
            SELECT ctid FROM mutes WHERE until <= now() LIMIT {Batch} FOR UPDATE SKIP LOCKED))
        """;

    public async Task RemoveAsync(CancellationToken ct)
    {
        var hasMore = await database.ReadPrimaryAsync(db =>
            db.Mutes.IgnoreQueryFilters().AnyAsync(mute => mute.Until <= DateTime.UtcNow, ct)
        );
        while (hasMore)
        {
            hasMore = await writer.RunAsync(write => RemoveBatchAsync(write, ct), ct) == Batch;
        }
    }

    private static async Task<int> RemoveBatchAsync(Write write, CancellationToken ct)
    {
        await write.LockAsync([Locks.PartOfGraph], ct);
        return await EdgeEvents.RunAsync(write, ChangeKind.Unmuted, RemoveSql, [], ct);
    }
}
