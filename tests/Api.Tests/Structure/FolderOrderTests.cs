using Microsoft.CodeAnalysis;

namespace Social.Api.Tests.Structure;

/// <summary>References between folders run one way. The order is explained in docs/contributing.md.</summary>
public sealed class FolderOrderTests
{
    private static readonly FolderOrder Infrastructure = new(
        "Settings",
        "Json",
        "Consistency",
        "Diagnostics",
        "Caching",
        "Data",
        "Users",
        "Follows",
        "Profiles",
        "Lists",
        "Suggestions",
        "Events",
        "Changes",
        "Webhooks",
        "Transfer",
        "EmbeddedPostgres",
        FolderOrder.Root
    );

    private static readonly FolderOrder Api = new(
        "Settings",
        "Http",
        "Auth",
        "Limits",
        "Paging",
        "Users",
        "Lists",
        "Suggestions",
        "Relationships",
        "Remote",
        "Events",
        "Webhooks",
        "Imports",
        "Exports",
        "OpenApi",
        "Demo",
        "Web",
        "Hosting",
        "Commands",
        FolderOrder.Root
    );

    [Fact]
    [Trait("Category", "Extended")]
    public void No_folder_of_the_store_refers_to_a_later_one() => AssertOrdered("Infrastructure", Infrastructure);

    [Fact]
    [Trait("Category", "Extended")]
    public void No_folder_of_the_api_refers_to_a_later_one() => AssertOrdered("Api", Api);

    [Theory]
    [InlineData("class Below { Above? field; }")]
    [InlineData("class Below { int Read() => Above.Constant; }")]
    [InlineData("class Below { int Read() => 1.Doubled(); }")]
    [InlineData("class Below { object Read() => (Func<object>)(() => typeof(List<Above>)); }")]
    public void Any_kind_of_upward_reference_is_named(string code)
    {
        const string Above = """
            static class Above { public const int Constant = 1; public static int Doubled(this int one) => 2 * one; }
            """;
        var project = Compiler.Compile(
            "Sample",
            [Compiler.Parse(code, "Low/a.cs"), Compiler.Parse(Above, "High/b.cs")]
        );

        Assert.Equal(["Low/Below refers up to High/Above."], new FolderOrder("Low", "High").Faults(project));
        Assert.Empty(new FolderOrder("High", "Low").Faults(project));
        Assert.Equal(["High has no place in the order of folders."], new FolderOrder("Low").Faults(project));
    }

    private static void AssertOrdered(string project, FolderOrder order)
    {
        var folder = Checkout.PathOf($"src/{project}");
        var files = Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories).Select(path => Read(folder, path));
        var compilation = Compiler.Compile($"Social.{project}", files, ProjectFile.Included(project, "Using"));

        var faults = order.Faults(compilation).ToList();

        Assert.True(faults is [], string.Join('\n', faults));
    }

    private static SyntaxTree Read(string folder, string path) =>
        Compiler.Parse(File.ReadAllText(path), Path.GetRelativePath(folder, path).Replace('\\', '/'));
}
