using Social.Api.Web;

namespace Social.Api.Tests.Web;

public sealed class LinkerTests
{
    [Theory]
    [InlineData("export default 1;", "cannot be linked: export default 1;")]
    [InlineData("import { h as make } from './dom.js';", "cannot be linked")]
    [InlineData("const load = (name) => import(`./${name}.js`);", "cannot be linked: import(`")]
    [InlineData("const load = () => import(\n'./dom.js'\n);", "cannot be linked: import(")]
    [InlineData("const address = import.meta.resolve('./dom.js');", "cannot be linked: import.meta.resolve")]
    [InlineData("import { h } from './dom.js';", "imports itself")]
    public void A_module_that_cannot_be_linked_is_named(string line, string message)
    {
        var sources = PageFiles.ReadResources();
        sources["common/focus.js"] = $"{line}\n{sources["common/focus.js"]}";

        var error = Assert.Throws<InvalidOperationException>(() => new PageFiles(sources));

        Assert.StartsWith("common/", error.Message);
        Assert.Contains(message, error.Message);
    }
}
