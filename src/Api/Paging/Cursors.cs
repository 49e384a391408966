using System.Buffers.Binary;
using System.Buffers.Text;
using System.IO.Hashing;
using System.Text;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Lists;

namespace Social.Api.Paging;

/// <summary>
/// Writes and reads the cursors of one list, sort and filter. A cursor is base64url of: version (1 byte), time (8), key
/// (4), handle (0-32), checksum (8). The checksum also covers which list it is for. It needs no secret, since a cursor
/// grants nothing: every page is admitted and filtered anew. Cursors outlive releases, so this format must stay
/// readable.
/// </summary>
/// <param name="scope">Names the list, its sort and its filters.</param>
internal readonly struct Cursors(string scope)
{
    private const byte Version = 1;
    private const int TimeOffset = sizeof(byte);
    private const int KeyOffset = TimeOffset + sizeof(long);
    private const int HandleOffset = KeyOffset + sizeof(int);
    private const int ChecksumLength = sizeof(ulong);
    private const int Shortest = HandleOffset + ChecksumLength;
    private const int Longest = Shortest + Handle.MaxLength;

    public static Cursors ForList(ListQuery query, Viewer viewer)
    {
        // What is relevant depends on whom the viewer follows.
        var sort = query.IsByRelevance ? $"relevance|{viewer.Key}" : $"{(int)query.Sort}";
        var list = $"{(int)query.Kind}|{query.Owner}|{sort}";
        return new(list + query.Filters.Scope(viewer));
    }

    public static RefusedException Invalid() =>
        new(Refusal.InvalidCursor, "The cursor is damaged, or comes from another list, sort or filter.");

    public string? Write(ListPosition? position)
    {
        if (position is null)
        {
            return null;
        }

        Span<byte> bytes = stackalloc byte[Shortest + position.Handle.Length];
        bytes[0] = Version;
        BinaryPrimitives.WriteInt64BigEndian(bytes[TimeOffset..], position.At.Ticks);
        BinaryPrimitives.WriteInt32BigEndian(bytes[KeyOffset..], position.Key);
        Encoding.ASCII.GetBytes(position.Handle, bytes[HandleOffset..]);
        BinaryPrimitives.WriteUInt64BigEndian(bytes[^ChecksumLength..], Checksum(bytes[..^ChecksumLength]));
        return Base64Url.EncodeToString(bytes);
    }

    public ListPosition? Read(string? cursor)
    {
        if (cursor is null)
        {
            return null;
        }

        if (!Base64Url.IsValid(cursor, out var length) || length is < Shortest or > Longest)
        {
            throw Invalid();
        }

        ReadOnlySpan<byte> bytes = Base64Url.DecodeFromChars(cursor);
        var checksum = BinaryPrimitives.ReadUInt64BigEndian(bytes[^ChecksumLength..]);
        if (bytes[0] != Version || checksum != Checksum(bytes[..^ChecksumLength]))
        {
            throw Invalid();
        }

        // Anyone can compute the checksum, so the values are checked too.
        var ticks = BinaryPrimitives.ReadInt64BigEndian(bytes[TimeOffset..]);
        if (ticks < 0 || ticks > DateTime.MaxValue.Ticks)
        {
            throw Invalid();
        }

        var handle = Encoding.ASCII.GetString(bytes[HandleOffset..^ChecksumLength]);
        if (handle.Length > 0 && !Handle.IsValid(handle))
        {
            throw Invalid();
        }

        var key = BinaryPrimitives.ReadInt32BigEndian(bytes[KeyOffset..]);
        return new ListPosition(new DateTime(ticks, DateTimeKind.Utc), key, handle);
    }

    /// <summary>For a list in the order of one number, which takes the place of the time.</summary>
    public string? WriteNumber(long? number) =>
        number is { } ticks ? Write(new ListPosition(new DateTime(ticks), Key: 0)) : null;

    public long? ReadNumber(string? cursor) => Read(cursor)?.At.Ticks;

    private ulong Checksum(ReadOnlySpan<byte> position)
    {
        var seed = (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(scope));
        return XxHash3.HashToUInt64(position, seed);
    }
}
