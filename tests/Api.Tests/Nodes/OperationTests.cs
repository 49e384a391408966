using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Social.Api.Tests.Events;
using Social.Infrastructure.Caching;

namespace Social.Api.Tests.Nodes;

public sealed class OperationTests : ApiTest
{
    private const string Secret = "a bio for followers only";

    [Fact]
    public async Task A_stop_ends_streams_and_lets_a_write_in_progress_finish()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), SocialProcess.NoGracefulStop);
        await Cast.AddAsync("ann", "bob");
        var server = Own(SocialProcess.Serve(Database.ConnectionString));
        var api = await server.ApiAsync();
        var stream = Own(await EventReader.OpenAsync(api.As("ann"), "users/me/events/stream"));
        await using var holder = await Database.OpenAsync();
        await using var hold = new Npgsql.NpgsqlCommand("BEGIN; LOCK TABLE follows IN SHARE MODE", holder);
        await hold.ExecuteNonQueryAsync();
        var follow = api.As("bob").PutAsync("users/me/following/ann");
        await Eventually.TrueAsync(async () =>
            await Database.QueryAsync<int>(
                "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
            )
                is [_]
        );

        var stop = server.StopAsync();
        Assert.Null(await stream.NextAsync());
        await holder.CloseAsync();

        Assert.Equal((200, 0), ((await follow).Status, (await stop).ExitCode));
    }

    [Fact]
    public async Task Logs_are_json_and_neither_they_nor_telemetry_hold_a_token_or_profile_text()
    {
        // Telemetry is sent at the stop.
        Assert.SkipWhen(OperatingSystem.IsWindows(), SocialProcess.NoGracefulStop);
        var received = new ConcurrentQueue<string>();
        var collector = Own(
            await LoopbackServer.StartAsync(app =>
                app.MapPost("/v1/{signal}", async (string signal, HttpRequest request) =>
                    received.Enqueue(
                        $"{signal}: {await new StreamReader(request.Body, Encoding.Latin1).ReadToEndAsync()}"
                    )
                )
            )
        );
        var server = Own(
            new SocialProcess(
                new Dictionary<string, string>
                {
                    ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Urls.First(),
                    ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
                },
                SocialProcess.ServeArguments(Database.ConnectionString, "Logging:LogLevel:Default=Debug")
            )
        );
        var api = await server.ApiAsync();
        var token = TestTokens.For("ann");

        (await api.With(token).PutAsync("users/me", new { handle = "ann", about = new { bio = Secret } })).Expect(201);
        await Task.WhenAll(Enumerable.Range(0, 30).Select(_ => api.With(token).GetAsync("users/me?include=about")));
        await Task.Delay(Freshness.Promise);
        await api.GetAsync("users/ann");
        await api.GetAsync("users/ann");
        (await api.With($"{token}x").GetAsync("users/me")).Expect(401);
        var logs = (await server.StopAsync()).Error;

        Assert.All(logs.Split('\n', StringSplitOptions.RemoveEmptyEntries), line =>
            Assert.NotNull(JsonNode.Parse(line)!["Category"])
        );
        string[] wanted =
        [
            "social.cache.hits",
            "social.cache.loads",
            "social.cache.shared_loads",
            "social.db.statements",
            "social.change_log.lag",
        ];
        Assert.All(wanted, metric =>
            Assert.Contains(received, body =>
                body.StartsWith("metrics", StringComparison.Ordinal) && body.Contains(metric)
            )
        );
        Assert.All(["PUT /api/v1/users/{user}", "user_about"], span =>
            Assert.Contains(received, body =>
                body.StartsWith("traces", StringComparison.Ordinal) && body.Contains(span)
            )
        );
        Assert.All([Secret, token.Split('.')[2], TestTokens.Key], secret =>
            Assert.DoesNotContain(secret, string.Concat(received.Append(logs)))
        );
    }
}
