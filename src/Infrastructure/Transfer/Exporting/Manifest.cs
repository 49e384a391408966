using System.Text.Json;
using Social.Domain;
using Social.Domain.Entities;

namespace Social.Infrastructure.Transfer.Exporting;

/// <summary>
/// Describes an export folder. It is written last, so a folder that has one is whole. Every version of the format must
/// stay readable.
/// </summary>
/// <param name="Rows">For each file, by its name without <c>.ndjson</c>.</param>
public sealed record Manifest(string Format, int Version, IReadOnlyDictionary<string, long> Rows)
{
    internal const string FileName = "manifest.json";
    internal const string Users = "users";
    internal const string Events = "events";
    internal const string AdminEvents = "admin-events";
    internal const string Suspensions = "suspensions";
    internal const string OutlastingBlocks = "outlasting-blocks";
    internal const string RecentFollows = "recent-follows";
    internal const string Dismissals = "dismissals";

    /// <summary>What any release can read.</summary>
    internal const int FirstVersion = 1;

    /// <summary>
    /// For a store with suspensions, mutes that end or users who are not discoverable, which a reader of the first
    /// would get wrong or refuse.
    /// </summary>
    internal const int Newest = 2;

    private const string OwnFormat = "social-export";

    // What the format began with. A folder has any other file only if its manifest counts it.
    private static readonly string[] InEveryFolder = [Users, "follows", "requests", "blocks", "mutes", Events];

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    internal static string[] Parts =>
        [
            Users,
            .. EdgeKinds.All.Select(kind => kind.Table),
            Events,
            AdminEvents,
            Suspensions,
            OutlastingBlocks,
            RecentFollows,
            Dismissals,
        ];

    /// <exception cref="RefusedException">The folder is not a whole export that this version can read.</exception>
    public static Manifest Read(string folder) => Read(folder, Parts);

    /// <param name="parts">Those that the store has.</param>
    internal static Manifest Read(string folder, IEnumerable<string> parts)
    {
        var manifest = Parse(folder);
        foreach (var part in parts)
        {
            var hasFile = File.Exists(Path.Combine(folder, FileOf(part)));
            var isExpected = hasFile || manifest.Rows.ContainsKey(part) || InEveryFolder.Contains(part);
            var isWhole = hasFile && manifest.Rows.TryGetValue(part, out var rows) && rows >= 0;
            if (isExpected && !isWhole)
            {
                throw Invalid(folder, $"lacks {FileOf(part)}, or its count in {FileName}");
            }
        }

        return manifest;
    }

    internal static string FileOf(string part) => $"{part}.ndjson";

    internal static byte[] Write(Dictionary<string, long> rows, int version = FirstVersion) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(new Manifest(OwnFormat, version, rows), Json), (byte)'\n'];

    private static Manifest Parse(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw Invalid(folder, "is not a folder");
        }

        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
        {
            throw Invalid(folder, $"has no {FileName}, so it is not an export, or one that was never finished");
        }

        try
        {
            var root = JsonElement.Parse(File.ReadAllText(path));

            // The version first: a later one may have another shape.
            if (VersionOf(root) is > Newest and var version)
            {
                throw Invalid(folder, $"has format version {version}, from a newer Social: upgrade Social to read it");
            }

            if (root.Deserialize<Manifest>(Json) is not { Format: OwnFormat, Version: > 0 } manifest)
            {
                throw Invalid(folder, "is not an export of Social");
            }

            return manifest;
        }
        catch (JsonException error)
        {
            throw Invalid(folder, $"has a damaged {FileName}: {error.Message.TrimEnd('.')}");
        }
    }

    private static int? VersionOf(JsonElement root) =>
        root.ValueKind == JsonValueKind.Object && root.TryGetProperty("version", out var version)
            ? version.Deserialize<int>()
            : null;

    private static RefusedException Invalid(string folder, string cause) =>
        new(Refusal.InvalidFile, $"{RefusedException.Quote(folder)} {cause}.");
}
