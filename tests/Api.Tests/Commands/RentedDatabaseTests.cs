using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Social.Infrastructure.Data;

namespace Social.Api.Tests.Commands;

/// <summary>A rented database: by a URL, to an ordinary role, with an app's tables in it, and late.</summary>
public sealed class RentedDatabaseTests : ApiTest
{
    private const string AppsUsers = "CREATE TABLE users (id int); INSERT INTO users VALUES (7)";
    private const string AppsHistory = """
        CREATE TABLE "__EFMigrationsHistory" ("MigrationId" text, "ProductVersion" text)
        """;

    private const string AppsSnakeCaseHistory = """
        CREATE TABLE "__EFMigrationsHistory" (migration_id text, product_version text);
        INSERT INTO "__EFMigrationsHistory" VALUES ('20240101000000_Initial', '8.0')
        """;

    private const string Tables = "SELECT tablename::text FROM pg_tables WHERE schemaname = 'public' ORDER BY 1";

    [Fact]
    public async Task An_ordinary_role_gets_a_schema_of_its_own_beside_an_apps_tables()
    {
        var rented = await NewDatabaseAsync(migrated: false);
        var server = new NpgsqlConnectionStringBuilder(rented.ConnectionString);
        var role = $"role_{Guid.NewGuid():N}";
        await rented.ExecuteAsync(
            $"""
            CREATE EXTENSION pg_trgm; {AppsUsers}; {AppsSnakeCaseHistory};
            CREATE ROLE {role} LOGIN PASSWORD 'p@ss/w;rd'; GRANT CREATE ON DATABASE {server.Database} TO {role}
            """
        );
        var url = new TestDatabase(
            $"postgres://{role}:p%40ss%2Fw;rd@{server.Host}:{server.Port}/{server.Database}"
                + "?sslmode=prefer&schema=social"
        );

        var generated = await TestCommand.RunAsync(url, "generate", "--users", "50", "--follows", "200");

        Assert.True(generated.ExitCode == 0, generated.Error);
        var api = Own(await TestNode.StartAsync(url, [])).Api;
        await new Cast(api).AddFollowersAsync("1", "newcomer", 1);
        Assert.Equal(["newcomer001"], await api.WalkAsync("users/1/followers?q=newcomer"));
        Assert.Equal(0, (await TestCommand.RunAsync(url, "check")).ExitCode);
        Assert.Equal([7], await rented.QueryAsync<int>("SELECT id FROM users"));
        Assert.Equal(["__EFMigrationsHistory", "users"], await rented.QueryAsync<string>(Tables));
    }

    [Theory]
    [InlineData(AppsUsers, "users")]
    [InlineData(AppsHistory, "__EFMigrationsHistory")]
    [InlineData(AppsSnakeCaseHistory, "__EFMigrationsHistory")]
    public async Task Among_an_apps_tables_it_leaves_nothing_and_says_what_to_do(string app, string table)
    {
        var rented = await NewDatabaseAsync(migrated: false);
        await rented.ExecuteAsync(app);

        var result = await TestCommand.RunAsync(rented, "migrate");

        Assert.Matches($"a table '{table}' that is not Social's.* a schema of its own", result.Error);
        Assert.Equal((1, table), (result.ExitCode, Assert.Single(await rented.QueryAsync<string>(Tables))));
    }

    [Theory]
    [InlineData("check")]
    [InlineData("export")]
    [InlineData("import")]
    public async Task Long_commands_outlast_the_roles_statement_timeout(string command)
    {
        const string Waiting = """
            SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'
                AND clock_timestamp() - query_start > interval '1.2 s'
            """;
        var hasty = new TestDatabase($"{Database.ConnectionString};Options=-c statement_timeout=1000");
        string[] args = command switch
        {
            "export" => [command, Own(new TempFolder()).Path],
            "import" => [command, "follows", "-"],
            _ => [command],
        };
        await using var holder = await Database.OpenAsync();
        await using var hold = new NpgsqlCommand("BEGIN; LOCK TABLE follows", holder);
        await hold.ExecuteNonQueryAsync();

        var run = TestCommand.RunAsync(hasty, new MemoryStream("ann,bob"u8.ToArray()), args);
        await Eventually.TrueAsync(async () => run.IsCompleted || await Database.QueryAsync<int>(Waiting) is not []);
        await holder.CloseAsync();

        Assert.True((await run).ExitCode == 0, (await run).Error);
    }

    [Fact]
    [Trait("Category", "Extended")]
    public async Task The_server_waits_for_a_late_database_and_says_so()
    {
        var address = new NpgsqlConnectionStringBuilder(Database.ConnectionString);
        var link = Own(new Link(address.Host!, address.Port));
        link.Stall();
        var server = Own(SocialProcess.Serve($"{Database.ConnectionString};Host=127.0.0.1;Port={link.Port};Timeout=1"));

        await Eventually.TrueAsync(() =>
            Task.FromResult(server.Errors.Contains("Waiting up to a minute for PostgreSQL"))
        );
        link.Resume();

        Assert.Equal(404, (await (await server.ApiAsync()).GetAsync("users/ann")).Status);
    }

    [Fact]
    public void Every_change_of_the_model_has_its_migration()
    {
        using var db = Node.Services.GetRequiredService<Database>().OnPrimary();

        Assert.False(db.Database.HasPendingModelChanges());
    }
}
