using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Npgsql;
using Social.Domain.Users;
using Social.Infrastructure.Changes;

namespace Social.Api.Tests.Search;

public sealed class RespellingTests : ApiTest
{
    /// <summary>Leaves the two lines that version 0.1.0 writes.</summary>
    public const string SpellAsReleased =
        @"UPDATE users SET search_text = substring(search_text FROM '^[^\n]*\n[^\n]*\n')";

    private const string Plain = "users?q=o'quill&total=true";
    private const string AsWritten = "users?q=o%E2%80%99quill&total=true";

    [Fact]
    public async Task Migrating_spells_old_names_anew_in_batches_and_goes_on_where_a_row_was_busy()
    {
        const int Names = (2 * Respelling.Batch) + 100;
        await Cast.AddAsync("plain", new { displayName = "José Núñez 太郎" });
        await AddAsReleasedAsync(Names);
        var untouched = await Database.QueryAsync<string>("SELECT xmin::text FROM users WHERE id = 'plain'");
        Assert.Equal("0", (await Api.GetAsync(Plain))["total"]);
        Assert.Equal($"{Names}", (await Api.GetAsync(AsWritten))["total"]);

        await using (var writer = await Database.OpenAsync())
        {
            await using var hold = new NpgsqlCommand("BEGIN; SELECT FROM users WHERE id = 'old7' FOR UPDATE", writer);
            await hold.ExecuteNonQueryAsync();

            Assert.Contains($"spelled anew for search: {Names - 1}.", (await RunAsync("migrate")).Out);
            Assert.Equal($"{Names - 1}", (await Api.GetAsync(Plain))["total"]);
            Assert.Equal($"{Names}", (await Api.GetAsync(AsWritten))["total"]);
            hold.CommandText = "ROLLBACK";
            await hold.ExecuteNonQueryAsync();
        }

        Assert.Contains("spelled anew for search: 1.", (await RunAsync("migrate")).Out);
        Assert.DoesNotContain("spelled", (await RunAsync("migrate")).Out);
        Assert.Equal($"{Names}", (await Api.GetAsync(Plain))["total"]);
        Assert.Equal(untouched, await Database.QueryAsync<string>("SELECT xmin::text FROM users WHERE id = 'plain'"));
        Assert.Equal(
            [1, 100, Respelling.Batch - 1, Respelling.Batch],
            await Database.QueryAsync<long>(
                "SELECT count(*) FROM users WHERE id <> 'plain' GROUP BY xmin::text ORDER BY 1"
            )
        );
    }

    [Fact]
    public async Task A_node_spells_anew_at_its_start_and_later_what_an_old_node_writes_beside_it()
    {
        await AddAsReleasedAsync(1);
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await StartNodeAsync([], services => services.AddSingleton<TimeProvider>(clock));
        await Eventually.TrueAsync(async () => (await Api.GetAsync(Plain))["total"] == "1");

        await Database.ExecuteAsync(SpellAsReleased);
        Assert.Equal("0", (await Api.GetAsync(Plain))["total"]);
        clock.Advance(TimeSpan.FromMinutes(1));

        await Eventually.TrueAsync(async () => (await Api.GetAsync(Plain))["total"] == "1");

        // An old node looks for the term in one piece, as it was typed.
        var term = SearchAlphabet.Spell("tam o\u2019quill");
        Assert.Equal(["old1"], await Database.QueryAsync<string>($"SELECT id FROM users WHERE search_text ~ '{term}'"));
    }

    // If they differed, a name would never get its loose spelling, or would be read again every minute.
    [Fact]
    public async Task PostgreSQL_and_the_program_suspect_the_same_characters()
    {
        var codes = Enumerable.Range(1, 0x1_0100).Where(code => code is < 0xD800 or > 0xDFFF);

        var cleared = await Database.QueryAsync<int>(
            $"""
            SELECT code FROM generate_series(1, {0x1_0100}) AS code
            WHERE CASE WHEN code NOT BETWEEN {0xD800} AND {0xDFFF} THEN chr(code) !~ '{LookAlikes.Suspects}' END
            """
        );

        Assert.Equal(codes.Where(code => !LookAlikes.MayBeIn(char.ConvertFromUtf32(code))), cleared);
    }

    private Task AddAsReleasedAsync(int count)
    {
        const string Name = "Tam O\u2019Quill";
        return Database.ExecuteAsync(
            $"""
            INSERT INTO users (
                id, handle, folded_handle, display_name, search_text,
                verified, private, list_visibility, hide_counts, deleting)
            SELECT id, id, id, '{Name}', id || E'\n{SearchAlphabet.Spell(Name.ToLowerInvariant())}\n',
                false, false, 0, false, false
            FROM generate_series(1, {count}) AS number, concat('old', number) AS id
            """
        );
    }
}
