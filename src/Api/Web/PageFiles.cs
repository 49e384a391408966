using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;

namespace Social.Api.Web;

/// <summary>
/// What is served of <c>wwwroot</c>, by address. The page and the elements' script have lasting addresses. All that
/// they load is in a folder named for the content, so it can be cached for good and is never of another version.
/// </summary>
internal sealed partial class PageFiles
{
    private const string Resources = "wwwroot/";
    private const string Index = "index.html";

    private static readonly Lazy<PageFiles> OfThisAssembly = new(() => new(ReadResources()));

    private readonly Dictionary<string, PageFile> files;

    /// <param name="sources">By path.</param>
    public PageFiles(IReadOnlyDictionary<string, string> sources)
    {
        // The linker's work is in the name too, since another linker makes other files of the same sources.
        var draft = Make(sources, folder: "page/version/").OrderBy(file => file.Key, StringComparer.Ordinal);
        var version = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(string.Concat(draft)));
        var texts = Make(sources, folder: $"page/{version:x16}/");
        files = texts.ToDictionary(file => $"/{file.Key}", file => new PageFile(file.Key, file.Value));
        files["/"] = files[$"/{Index}"];
    }

    public static PageFiles Embedded => OfThisAssembly.Value;

    /// <summary>Whether the address is in a version's folder, ours or another's.</summary>
    public static bool IsVersioned(string address) => VersionFolder().IsMatch(address);

    /// <summary>Whether the address has the form of a file's, which can be told without making them.</summary>
    public static bool MayHave(string address) =>
        address is "/" or $"/{Index}" or $"/{Linker.Elements}" or "/social-followers.d.ts" || IsVersioned(address);

    public static Dictionary<string, string> ReadResources()
    {
        var assembly = typeof(PageFiles).Assembly;
        var sources = new Dictionary<string, string>();
        foreach (var name in assembly.GetManifestResourceNames())
        {
            if (name.StartsWith(Resources, StringComparison.Ordinal))
            {
                using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);

                // The same on whichever system it was built.
                sources[name[Resources.Length..].Replace('\\', '/')] = reader.ReadToEnd().ReplaceLineEndings("\n");
            }
        }

        return sources;
    }

    public PageFile? Find(string address) => files.GetValueOrDefault(address);

    private static Dictionary<string, string> Make(IReadOnlyDictionary<string, string> sources, string folder)
    {
        var linker = new Linker(sources, folder);
        var texts = linker.Parts.ToDictionary(part => folder + part, linker.LinkPart);
        texts[Linker.Elements] = linker.LinkEntry(Linker.Elements, address: Linker.Elements);
        texts["social-followers.d.ts"] = sources["types/social-followers.d.ts"];
        texts[Index] = Reference().Replace(sources[Index], reference => folder + reference.Value);
        foreach (var path in Reference().Matches(sources[Index]).Select(reference => reference.Value))
        {
            var isScript = Path.GetExtension(path) == ".js";
            texts[folder + path] = isScript ? linker.LinkEntry(path, folder + path) : sources[path];
        }

        return texts;
    }

    [GeneratedRegex("""(?<=(?:src|href)=")[\w/-]+\.(?:js|svg)(?=")""")]
    private static partial Regex Reference();

    [GeneratedRegex("^/page/[0-9a-f]{16}/")]
    private static partial Regex VersionFolder();
}
