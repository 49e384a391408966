using Microsoft.EntityFrameworkCore;
using Social.Infrastructure.Data;

namespace Social.Api.Tests.Structure;

public sealed class StructureTests
{
    [Fact]
    public void Every_change_to_the_model_has_a_migration()
    {
        using var db = new DesignTimeDb().CreateDbContext([]);

        Assert.False(
            db.Database.HasPendingModelChanges(),
            "The model changed. Run: dotnet ef migrations add NAME --project src/Infrastructure"
        );
    }

    [Theory]
    [InlineData("Api", "Infrastructure")]
    [InlineData("Infrastructure", "Domain")]
    [InlineData("Domain")]
    [InlineData("Client")]
    public void References_run_one_way(string project, params string[] allowed) =>
        Assert.Equal(
            allowed,
            ProjectFile.Included(project, "ProjectReference").Select(path => Path.GetFileNameWithoutExtension(path))
        );

    [Fact]
    public void The_domain_needs_only_the_base_library() =>
        Assert.Empty(ProjectFile.Included("Domain", "PackageReference", "FrameworkReference", "Reference"));
}
