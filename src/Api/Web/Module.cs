using System.Text.Json;
using System.Text.RegularExpressions;

namespace Social.Api.Web;

/// <summary>
/// A script or a style sheet of the page, without its comments, imports and exports. It reads only the forms of import
/// and export that the page uses, and refuses any other.
/// </summary>
/// <param name="Body">Statements that find other modules in <c>$modules</c>, and the address in <c>$server</c>.</param>
/// <param name="Exports">Their names, with commas between.</param>
/// <param name="Imports">The paths of the modules that must have run before it.</param>
/// <param name="LazyImports">The paths that it gives to <c>import()</c>.</param>
internal sealed partial record Module(string Body, string Exports, string[] Imports, string[] LazyImports)
{
    /// <summary>The module whose <c>importPart</c> stands in for <c>import()</c>. Only its own stays.</summary>
    public const string PartLoader = "common/parts.js";

    // In braces, and none renamed.
    private const string Names = @"\{(?<names>(?:\s*\w+,)*\s*\w*\s*)\}";

    /// <param name="folder">The address under the server at which this version's files are.</param>
    public static Module Read(string path, string source, string folder)
    {
        var code = Indent().Replace(Comment().Replace(source, ""), "");
        return path.EndsWith(".css", StringComparison.Ordinal) ? ReadSheet(code) : ReadScript(path, code, folder);
    }

    private static Module ReadSheet(string css)
    {
        var text = JsonSerializer.Serialize(SpaceInSheet().Replace(css, "$1"));
        return new($"const sheet = new CSSStyleSheet();\nsheet.replaceSync({text});\n", "sheet", [], []);
    }

    private static Module ReadScript(string path, string code, string folder)
    {
        var imports = new List<string>();
        var lazyImports = new List<string>();
        var exports = new List<string>();

        code = Import().Replace(code, ReplaceImport);
        code = LazyImport().Replace(code, ReplaceLazyImport);
        code = Export().Replace(code, ReplaceExport);
        code = code.Replace("import.meta.url", $"new URL('{path}', $server).href");
        if (path != PartLoader && Unread().Match(code) is { Success: true } unread)
        {
            throw new InvalidOperationException($"{path} has a form that cannot be linked: {unread.Value}");
        }

        return new(code, string.Join(", ", exports), [.. imports], [.. lazyImports]);

        string ReplaceImport(Match import)
        {
            var target = Resolve(path, import.Groups["path"].Value);
            var names = import.Groups["sheet"].Success
                ? $"sheet: {import.Groups["sheet"].Value}"
                : import.Groups["names"].Value;
            imports.Add(target);
            return $"const {{{names}}} = $modules['{target}'];";
        }

        string ReplaceLazyImport(Match import)
        {
            var target = Resolve(path, import.Groups["path"].Value);
            lazyImports.Add(target);
            return $"$modules['{PartLoader}'].importPart($server + '{folder}{target}', '{target}', $modules)";
        }

        string ReplaceExport(Match export)
        {
            exports.Add(export.Groups["names"].Value.Trim().TrimEnd(','));
            return export.Groups["declaration"].Value;
        }
    }

    private static string Resolve(string from, string relative) =>
        new Uri(new Uri($"https://page.invalid/{from}"), relative).AbsolutePath[1..];

    // Those that start a line, and JSDoc casts. What is in a string can look like neither.
    [GeneratedRegex(@"^ *//.*$|^ */\*[\s\S]*?\*/|/\*\* @type .*?\*/", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"^\s+", RegexOptions.Multiline)]
    private static partial Regex Indent();

    [GeneratedRegex(@"\s*([{};])\s*")]
    private static partial Regex SpaceInSheet();

    [GeneratedRegex(
        "^import (?:" + Names + @"|(?<sheet>\w+)) from '(?<path>[^']+)'(?: with \{ type: 'css' \})?;",
        RegexOptions.Multiline
    )]
    private static partial Regex Import();

    [GeneratedRegex(@"\bimport\('(?<path>[^']+)'\)")]
    private static partial Regex LazyImport();

    [GeneratedRegex(
        @"^export (?:(?<declaration>(?:const|class|function|async function) (?<names>\w+))|" + Names + ";)",
        RegexOptions.Multiline
    )]
    private static partial Regex Export();

    [GeneratedRegex(@"^(?:import|export) .*|\bimport(?:\(|\.meta).*", RegexOptions.Multiline)]
    private static partial Regex Unread();
}
