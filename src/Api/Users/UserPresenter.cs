using System.Buffers;
using Social.Infrastructure.Profiles;
using Social.Infrastructure.Users;

namespace Social.Api.Users;

/// <summary>
/// Writes users in the shape of <see cref="UserResponse"/>, from their ready JSON. All I/O is over before it writes.
/// </summary>
internal sealed class UserPresenter
{
    private readonly Seen[] users;
    private readonly LoadedSection[] sections;

    private UserPresenter(Seen[] users, LoadedSection[] sections)
    {
        this.users = users;
        this.sections = sections;
    }

    /// <summary>Loads the included sections, side by side.</summary>
    public static async ValueTask<UserPresenter> LoadAsync(
        Seen[] users,
        IReadOnlyList<Include> includes,
        CancellationToken ct
    )
    {
        var loads = new Task<SectionValue[]>[includes.Count];
        for (var index = 0; index < loads.Length; index++)
        {
            loads[index] = includes[index].LoadAsync(users, ct);
        }

        var sections = new LoadedSection[includes.Count];
        for (var index = 0; index < loads.Length; index++)
        {
            sections[index] = new(includes[index].Section.MemberStart, await loads[index]);
        }

        return new(users, sections);
    }

    /// <summary>Writes every user, as an array.</summary>
    /// <param name="edge">Null unless they are the rows of a list of edges.</param>
    /// <param name="moreMembers">For the user at an index, ready JSON that begins with a comma.</param>
    public void WriteAll(IBufferWriter<byte> output, EdgeMembers? edge = null, Func<int, byte[]>? moreMembers = null)
    {
        output.Write("["u8);
        for (var index = 0; index < users.Length; index++)
        {
            if (index > 0)
            {
                output.Write(","u8);
            }

            Write(output, index, edge, moreMembers?.Invoke(index));
        }

        output.Write("]"u8);
    }

    public void Write(IBufferWriter<byte> output, int index, EdgeMembers? edge = null, byte[]? moreMembers = null)
    {
        users[index].WriteOpen(output);
        if (moreMembers is not null)
        {
            output.Write(moreMembers);
        }

        edge?.Write(output, users[index].At, users[index].Until);
        if (sections.Length > 0)
        {
            var given = WriteSections(output, ",\"profile\":{"u8, index, omitted: false);
            if (given < sections.Length)
            {
                WriteSections(output, ",\"omitted\":{"u8, index, omitted: true);
            }
        }

        output.Write("}"u8);
    }

    private static ReadOnlySpan<byte> Reason(SectionValue value) => value.Hidden ? "\"hidden\""u8 : "\"unavailable\""u8;

    /// <summary>Writes an object of the sections that have JSON, or of the reasons why the others have none.</summary>
    /// <returns>How many members it has.</returns>
    private int WriteSections(IBufferWriter<byte> output, ReadOnlySpan<byte> opening, int index, bool omitted)
    {
        output.Write(opening);
        var members = 0;
        foreach (var section in sections)
        {
            var value = section.Values[index];
            var isOmitted = value.Json is null;
            if (isOmitted != omitted)
            {
                continue;
            }

            if (members > 0)
            {
                output.Write(","u8);
            }

            output.Write(section.MemberStart);
            output.Write(isOmitted ? Reason(value) : value.Json);
            members++;
        }

        output.Write("}"u8);
        return members;
    }

    /// <param name="Values">One for each user.</param>
    private readonly record struct LoadedSection(byte[] MemberStart, SectionValue[] Values);
}
