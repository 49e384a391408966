using System.Text.RegularExpressions;
using Social.Domain.Users;
using Social.Infrastructure.Transfer.Reading;
using static Social.Infrastructure.Transfer.Importing.ColumnNames;

namespace Social.Infrastructure.Transfer.Importing;

/// <summary>How a cell becomes a value of the written user.</summary>
internal enum CellKind
{
    Id,
    Handle,
    Text,
    Url,
    Flag,
    Choice,
    Section,
    Link,
    Attribute,
}

/// <param name="Path">Where the value goes in the written user.</param>
/// <param name="IsNegated">Whether yes in the cell is no in the field.</param>
internal sealed record UserColumn(int Index, CellKind Kind, string[] Path, bool IsNegated = false)
{
    public string Field => string.Join('.', Path);
}

/// <summary>A user's fields, and the names that people give their columns.</summary>
internal static partial class UserFields
{
    private static readonly string[] UrlEndings = ["url", "", "uri", "imageurl", "image"];

    // Sections come before their parts, so that a column for one part overrides the column for the whole.
    private static readonly Field[] Familiar =
    [
        new("id", CellKind.Id, Rank("id userid uid accountid memberid profileid localid externalid nodeid sub user")),
        new("handle", CellKind.Handle, Rank("handle userhandle username screenname login acct nickname nick")),
        new("displayName", CellKind.Text, Rank("displayname fullname name realname")),
        new(
            "avatarUrl",
            CellKind.Url,
            Rank(
                "avatar profilepicture profilephoto profile picture photo image",
                UrlEndings,
                except: ["profile", "profileurl", "profileuri"]
            )
        ),
        new("verified", CellKind.Flag, Rank("verified isverified")),
        new("private", CellKind.Flag, Rank("private isprivate privateaccount protected isprotected locked")),
        new("private", CellKind.Flag, Rank("ispublic public publicaccount"), IsNegated: true),
        new("listVisibility", CellKind.Choice, Rank("listvisibility")),
        new("hideCounts", CellKind.Flag, Rank("hidecounts")),
        new("discoverable", CellKind.Flag, Rank("discoverable isdiscoverable")),
        .. UserDocument.Sections.Select(section => ByPath(section.Name, section.Shape)),
        new("about.bio", CellKind.Text, Rank("aboutbio bio biography aboutme description")),
        new("about.location", CellKind.Text, Rank("aboutlocation location")),
        new("about.website", CellKind.Url, Rank("aboutwebsite website homepage", ["", "url"])),
        new("about.pronouns", CellKind.Text, Rank("aboutpronouns pronouns")),
        new("about.bannerUrl", CellKind.Url, Rank("aboutbanner banner", UrlEndings)),
    ];

    private static readonly Field[] All =
    [
        .. Familiar,
        .. UserDocument.Sections.SelectMany(PartsOf).ExceptBy(Familiar.Select(known => known.Path), part => part.Path),
    ];

    /// <summary>Id, handle and display name.</summary>
    public static UserColumn[] ByPosition { get; } = [.. All.Take(3).Select((field, index) => field.At(index))];

    public static IEnumerable<string> Paths => All.Select(known => known.Path).Distinct();

    /// <summary>The columns whose names are those of fields, the id first.</summary>
    public static List<UserColumn> Find(string[] names)
    {
        var parts = names.Select(Part).OfType<UserColumn>().ToList();
        var others = names.Select((name, index) => parts.Exists(part => part.Index == index) ? "" : name).ToArray();
        List<UserColumn> found = [];
        foreach (var field in All)
        {
            if (Best(others, field.Names) is { } index && !found.Exists(column => column.Field == field.Path))
            {
                found.Add(field.At(index));
            }
        }

        return [.. found, .. parts];
    }

    /// <summary>The order in which columns are laid over a user.</summary>
    public static int Turn(UserColumn column) =>
        Array.FindIndex(All, field => field.Path == column.Field) is >= 0 and var index ? index : All.Length;

    // A part of a section that has no familiar names goes by its path.
    private static IEnumerable<Field> PartsOf(WrittenSection section)
    {
        var parts = section.Shape is null ? [] : PublicJson.Options.GetTypeInfo(section.Shape).Properties;
        return parts.Select(part => ByPath($"{section.Name}.{part.Name}", part.PropertyType));
    }

    private static Field ByPath(string path, Type? type)
    {
        var names = Rank(CellText.FoldName(path));
        if (type == typeof(string))
        {
            return new(path, CellKind.Text, names);
        }

        return new(path, type == typeof(bool) || type == typeof(bool?) ? CellKind.Flag : CellKind.Section, names);
    }

    private static UserColumn? Part(string name, int index)
    {
        // One level more than attributes may have is enough to be refused.
        var path = name.Split('.', UserJson.MaxAttributeDepth + 2, StringSplitOptions.TrimEntries);
        if (path.Length > 1 && CellText.FoldName(path[0]) == "attributes")
        {
            return new(index, CellKind.Attribute, ["attributes", .. path[1..]]);
        }

        var link = LinkPart().Match(CellText.FoldName(name));
        var member = link.Groups[2].Value is "label" ? "label" : "url";
        return link.Success ? new(index, CellKind.Link, ["links", link.Groups[1].Value, member]) : null;
    }

    [GeneratedRegex(@"\Alinks?([0-9]{1,3})(label|url)?\z")]
    private static partial Regex LinkPart();

    private sealed record Field(string Path, CellKind Kind, Dictionary<string, int> Names, bool IsNegated = false)
    {
        public UserColumn At(int index) => new(index, Kind, Path.Split('.'), IsNegated);
    }
}
