using System.Text;

namespace Social.Api.Web;

/// <summary>
/// Joins the page's modules into few scripts, so that a browser makes few requests and the product needs no bundler.
/// An entry holds all that it imports. A part holds what an <c>import()</c> needs beyond the elements' entry.
/// </summary>
/// <param name="sources">By path.</param>
/// <param name="folder">The address under the server at which this version's files are.</param>
internal sealed class Linker(IReadOnlyDictionary<string, string> sources, string folder)
{
    public const string Elements = "social-followers.js";

    private readonly Dictionary<string, Module> modules = sources
        .Where(file => Path.GetExtension(file.Key) is ".js" or ".css")
        .ToDictionary(file => file.Key, file => Module.Read(file.Key, file.Value, folder));

    /// <summary>The modules that are loaded by <c>import()</c>.</summary>
    public IEnumerable<string> Parts => modules.Values.SelectMany(module => module.LazyImports).Distinct();

    /// <param name="address">Where under the server it is served.</param>
    public string LinkEntry(string path, string address)
    {
        var script = Begin(address).Append("const $modules = {};\n");
        foreach (var needed in InRunningOrder(Module.PartLoader, path).SkipLast(1))
        {
            Define(script, needed);
        }

        // Not in a function, so that it may await and export.
        return script.Append(modules[path].Body).Append("export { " + modules[path].Exports + " };\n").ToString();
    }

    public string LinkPart(string path)
    {
        var script = Begin(folder + path).Append("export default ($modules) => {\n");
        foreach (var needed in InRunningOrder(path).Except(InRunningOrder(Module.PartLoader, Elements)))
        {
            Define(script, needed);
        }

        return script.Append("};\n").ToString();
    }

    // Relative, so that it holds behind any path prefix.
    private static StringBuilder Begin(string address)
    {
        var up = string.Concat(Enumerable.Repeat("../", address.Count(letter => letter == '/')));
        return new($"const $server = new URL('./{up}', import.meta.url).href;\n");
    }

    // Two parts may hold the same module, which must run once.
    private void Define(StringBuilder script, string path)
    {
        var module = modules[path];
        script.Append("$modules['" + path + "'] ??= (() => {\n").Append(module.Body);
        script.Append("return { " + module.Exports + " };\n})();\n");
    }

    private List<string> InRunningOrder(params string[] roots)
    {
        var order = new List<string>();
        var entered = new HashSet<string>();
        Array.ForEach(roots, Visit);
        return order;

        void Visit(string path)
        {
            if (order.Contains(path))
            {
                return;
            }

            if (!entered.Add(path))
            {
                throw new InvalidOperationException($"{path} imports itself, by way of other modules.");
            }

            Array.ForEach(modules[path].Imports, Visit);
            order.Add(path);
        }
    }
}
