using System.Buffers;
using Social.Domain.Relationships;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Lists;

/// <summary>The newest rows of a follower or following list, with their JSON ready. It is the same for every viewer.</summary>
internal sealed class ListHead
{
    // Each row is ",{summary" and then ",followedAt}". A viewer's flags go in between.
    private readonly byte[] json;
    private readonly (int Start, int Middle, int End)[] places;

    /// <param name="edition">The summaries' edition from before they were read.</param>
    public ListHead(ListEntry[] entries, Summary[] summaries, long edition)
    {
        (Entries, Edition, places) = (entries, edition, new (int, int, int)[entries.Length]);
        var output = new ArrayBufferWriter<byte>(1 + (entries.Length * 200));
        for (var index = 0; index < entries.Length; index++)
        {
            places[index].Start = output.WrittenCount;
            output.Write(","u8);
            summaries[index].WriteOpen(output, pair: null);
            places[index].Middle = output.WrittenCount;
            output.Write(",\"followedAt\":"u8);
            PublicJson.WriteTime(output, entries[index].At);
            output.Write("}"u8);
            places[index].End = output.WrittenCount;
        }

        json = output.WrittenSpan.ToArray();
    }

    public ListEntry[] Entries { get; }

    public long Edition { get; }

    public int Bytes => 128 + json.Length + (Entries.Length * 28);

    /// <summary>Writes the rows before <paramref name="end"/> that the viewer may see, as a JSON array.</summary>
    public void Write(IBufferWriter<byte> output, int end, Viewer viewer, Ties ties)
    {
        if (viewer.Key is null)
        {
            output.Write("["u8);
            output.Write(end == 0 ? [] : json.AsSpan(1..places[end - 1].End));
            output.Write("]"u8);
            return;
        }

        var room = output.GetSpan(json.Length + (end * Summary.LongestViewerMember) + 2);
        var length = 0;
        for (var index = 0; index < end; index++)
        {
            if (ties.With(Entries[index].Key) is var pair && !pair.Has(Visibility.Unlisted(viewer)))
            {
                var (start, middle, stop) = places[index];
                Append(room, ref length, json.AsSpan(start..middle));
                Append(room, ref length, Summary.ViewerMember(pair));
                Append(room, ref length, json.AsSpan(middle..stop));
            }
        }

        // The first row's comma gives way to the bracket.
        room[0] = (byte)'[';
        room[length = Math.Max(1, length)] = (byte)']';
        output.Advance(length + 1);
    }

    private static void Append(Span<byte> room, ref int length, ReadOnlySpan<byte> text)
    {
        text.CopyTo(room[length..]);
        length += text.Length;
    }
}
