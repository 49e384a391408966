using Microsoft.EntityFrameworkCore.Metadata;
using Npgsql;
using Social.Domain.Entities;
using Social.Domain.Users;

namespace Social.Infrastructure.Transfer;

/// <summary>Whole users in plain SQL, for jobs with too many of them for EF to track.</summary>
internal sealed class StoredUsers(IModel model)
{
    /// <summary>The written columns of <c>users</c>, but for the handle.</summary>
    public const string Fields =
        "display_name, avatar_url, verified, private, list_visibility, hide_counts, discoverable";

    private const string StagedFields =
        "display_name text, avatar_url text, verified bool, "
        + "private bool, list_visibility smallint, hide_counts bool, discoverable bool";

    /// <summary>The tables that hold a written user.</summary>
    public static string[] Tables { get; } = ["users", .. UserDocument.Sections.Select(section => section.Table)];

    public SectionTable[] Sections { get; } =
    [.. UserDocument.Sections.Select(section => new SectionTable(section, model))];

    /// <summary>Goes after <c>users</c> in a FROM clause.</summary>
    public string Joins => string.Join('\n', Sections.Select(section => section.Join));

    /// <summary>What <see cref="Read"/> needs selected.</summary>
    public string Selected
    {
        get
        {
            var own = $"handle, {Fields}".Split(", ").Select(column => $"users.{column}");
            return string.Join(", ", own.Concat(Sections.Select(section => section.Selected)));
        }
    }

    /// <summary>The last columns of a staging table: <see cref="Fields"/>, then the sections.</summary>
    public string Staged => string.Join(", ", Sections.Select(section => section.Staged).Prepend(StagedFields));

    /// <param name="start">Where <see cref="Selected"/> begins in the row.</param>
    public UserDocument Read(NpgsqlDataReader row, int start)
    {
        var user = new User
        {
            Handle = row.GetString(start),
            DisplayName = row.IsDBNull(start + 1) ? null : row.GetString(start + 1),
            AvatarUrl = row.IsDBNull(start + 2) ? null : row.GetString(start + 2),
            Verified = row.GetBoolean(start + 3),
            Private = row.GetBoolean(start + 4),
            ListVisibility = (ListVisibility)row.GetInt16(start + 5),
            HideCounts = row.GetBoolean(start + 6),
            Discoverable = row.GetBoolean(start + 7),
        };
        var next = start + 8;
        foreach (var section in Sections)
        {
            next = section.Read(row, next, user);
        }

        return user.ToDocument();
    }

    /// <summary>A row of a staging table: <paramref name="first"/>, then the cells of <see cref="Staged"/>.</summary>
    public object?[] Cells(ReadOnlySpan<object?> first, User user)
    {
        List<object?> cells =
        [
            .. first,
            user.DisplayName,
            user.AvatarUrl,
            user.Verified,
            user.Private,
            (short)user.ListVisibility,
            user.HideCounts,
            user.Discoverable,
        ];
        foreach (var section in Sections)
        {
            section.AddCells(user, cells);
        }

        return [.. cells];
    }
}
