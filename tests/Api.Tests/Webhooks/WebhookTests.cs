using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Social.Api.Tests.Events;
using Social.Api.Tests.OpenApi;
using Social.Api.Webhooks;

namespace Social.Api.Tests.Webhooks;

public sealed class WebhookTests : ApiTest
{
    private static readonly WebhookPolicy Hasty = new()
    {
        FirstPause = TimeSpan.FromMilliseconds(1),
        LongestPause = TimeSpan.FromMilliseconds(1),
    };

    private Inbox inbox = null!;

    public override async ValueTask InitializeAsync()
    {
        Database = await NewDatabaseAsync();
        inbox = Own(await Inbox.StartAsync());
    }

    [Fact]
    public async Task Two_nodes_send_each_event_once_as_the_stream_has_it_and_run_no_statement_when_idle()
    {
        var before = await StartAsync([]);
        await new Cast(before.Api).AddAsync("ann", "bob");
        await new Cast(before.Api).FollowAsync("ann", "bob");
        var stream = Own(await EventReader.OpenAsync(before.Api.Admin, "events/stream?type=all"));
        var only = Own(await Inbox.StartAsync());
        var node = await StartAsync([.. inbox.Settings(), .. only.Settings("plain", types: "")]);
        var other = await StartAsync(inbox.Settings("FEED"));

        await new Cast(other.Api).MuteAsync("bob", "ann");
        var fans = await new Cast(node.Api).AddFollowersAsync("ann", "fan", 20);

        string[] follows = [.. fans.Select(fan => $"{fan} followed")];
        Assert.Equal(follows.Prepend("bob muted"), await inbox.UntilAsync(follows[^1]));
        Assert.Equal(follows, await only.UntilAsync(follows[^1]));
        var first = inbox.Accepted.First();
        var data = (await stream.NextAsync())!;
        Assert.Equal($$"""{"type":"muted","timestamp":"{{data["at"]}}","data":{{data.ToJsonString()}}}""", first.Body);

        await new Cast(node.Api).DeleteAsync("bob");
        await inbox.UntilAsync(" deleted");
        var contract = new Contract();
        Assert.All(inbox.Accepted, letter => Assert.Empty(contract.Faults(contract.WebhookBody, letter.Body)));
        await Eventually.TrueAsync(async () => (await node.Statements.DuringAsync(() => Task.Delay(600))) is []);
    }

    [Fact]
    public async Task A_receiver_that_is_down_misses_nothing_holds_up_no_other_and_gives_no_secret_away()
    {
        var traced = new ConcurrentQueue<string>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "System.Net.Http",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = activity => traced.Enqueue(string.Join(' ', activity.TagObjects)),
        };
        ActivitySource.AddActivityListener(listener);
        var well = Own(await Inbox.StartAsync());
        var url = inbox.Url.Replace("//", "//app:xyzzy%40pass@") + "/xyzzy-path?key=xyzzy";
        var node = await StartAsync([
            .. inbox.Settings(),
            .. well.Settings("well"),
            .. inbox.Settings("closed"),
            $"Social:Webhooks:feed:Url={url}",
            $"Social:Webhooks:closed:Url=http://app:xyzzy@127.0.0.1:{LoopbackServer.FreePort()}/xyzzy",
            "Logging:LogLevel:Default=Debug",
        ]);
        var status = 307;
        inbox.Answer = (_, context) =>
        {
            context.Response.Headers.Location = $"{well.Url}/moved";
            return Task.FromResult(status);
        };

        await new Cast(node.Api).AddAsync("ann");
        await new Cast(node.Api).AddFollowersAsync("ann", "fan", 3);
        string[] follows = ["fan001 followed", "fan002 followed", "fan003 followed"];
        Assert.Equal(follows, await well.UntilAsync(follows[^1]));

        // Past the first trials, in which the later events fail too.
        await Eventually.TrueAsync(() => Task.FromResult(inbox.Attempts.Any(letter => letter.Text == follows[^1])));
        status = 503;
        await inbox.AttemptsAsync(inbox.Attempts.Count + 5);
        var failing = await node.Api.Admin.GetAsync("webhooks");
        status = 200;

        Assert.Equal(follows, await inbox.UntilAsync(follows[^1]));
        Assert.Equal(
            ["closed 3 The call failed (ConnectionError). 0", "feed 3 The receiver answered 503. 0", "well 0  0"],
            failing.Items.Select(one => $"{one["name"]} {one["waiting"]} {one["lastError"]} {one["skipped"]}")
        );
        Assert.Equal([false, false, true], failing.Items.Select(one => one["lastSuccessAt"] is not null));
        Assert.Equal(3, inbox.Attempts.Select(letter => letter.Id).Distinct().Count());
        Assert.All(well.Attempts, letter => Assert.Equal("/", letter.Path));
        var sent = inbox.Accepted.First();
        var basic = $"Basic {Convert.ToBase64String("app:xyzzy@pass"u8)}";
        Assert.Equal(("/xyzzy-path?key=xyzzy", basic), (sent.Path, sent.Headers["authorization"]));

        var told = string.Join('\n', [failing.Text, node.Logs, await Database.DumpAsync(), .. traced]);
        Assert.Contains("The webhook feed is failing", told);
        Assert.Contains("/api/v1/webhooks", string.Concat(traced));
        Assert.DoesNotContain("xyzzy", told);
        Assert.DoesNotContain(Inbox.Secret["whsec_".Length..], told);
    }

    [Theory]
    [InlineData(422, "dan followed")]
    [InlineData(500, "dan muted")]
    public async Task Events_that_are_always_refused_are_skipped_once_a_later_one_is_accepted(
        int status,
        string witness
    )
    {
        var node = await StartAsync(inbox.Settings());
        var cast = new Cast(node.Api);
        inbox.AnswerWith(letter => letter.Text is "ann muted" or "cy muted" ? status : 204);
        await cast.AddAsync("ann", "bob", "cy", "dan", "eve");
        await cast.MuteAsync("ann", "bob");
        await cast.MuteAsync("cy", "bob");

        // It may not go ahead of an event of its own pair, so it is no witness.
        await cast.FollowAsync("bob", "ann");
        await inbox.AttemptsAsync(inbox.Attempts.Count + 40);
        Assert.Empty(inbox.Accepted);

        await cast.FollowAsync("dan", "eve");
        await cast.MuteAsync("dan", "bob");

        Assert.Equal(witness, (await inbox.UntilAsync("bob followed"))[0]);
        await Eventually.TrueAsync(async () => (await node.Api.Admin.GetAsync("webhooks"))["items.0.waiting"] == "0");
        Assert.Equal(["bob followed", "dan followed", "dan muted"], inbox.Accepted.Select(one => one.Text).TakeLast(3));
        var last = inbox.Attempts.First(letter => letter.Text == "cy muted").Data["id"];
        var state = (await node.Api.Admin.GetAsync("webhooks")).Items.Single();
        Assert.Equal($"2 {last}", $"{state["skipped"]} {state["lastSkippedId"]}");
        Assert.Contains($"keeps refusing event {last}", node.Logs);
    }

    [Fact]
    public async Task A_receiver_that_fails_only_on_the_events_that_it_stores_misses_none()
    {
        var node = await StartAsync(inbox.Settings());
        var cast = new Cast(node.Api);
        inbox.AnswerWith(letter => letter.Text.EndsWith(" followed", StringComparison.Ordinal) ? 500 : 204);
        await cast.AddAsync("ann", "bob", "cy");
        await cast.FollowAsync("ann", "bob");
        await cast.MuteAsync("cy", "bob");
        await cast.FollowAsync("cy", "ann");
        await Eventually.TrueAsync(() => Task.FromResult(inbox.Attempts.Count(one => one.Text == "cy followed") > 1));

        inbox.AnswerWith(letter => letter.Text == "ann followed" || !inbox.Accepted.IsEmpty ? 204 : 500);

        Assert.Equal(["ann followed", "cy muted", "cy followed"], await inbox.UntilAsync("cy followed"));
    }

    [Fact]
    public async Task Events_that_crash_the_receiver_are_skipped_after_two_days_but_none_for_which_it_asks_patience()
    {
        var node = await StartAsync(inbox.Settings());
        int StatusOf(Letter letter, int failure) => letter.Text == "fan003 followed" ? 204 : failure;
        inbox.AnswerWith(letter => StatusOf(letter, 502));
        await new Cast(node.Api).AddAsync("ann");
        await new Cast(node.Api).AddFollowersAsync("ann", "fan", 3);
        await inbox.AttemptsAsync(inbox.Attempts.Count + 20);

        inbox.AnswerWith(letter => StatusOf(letter, 503));
        await Database.ExecuteAsync("UPDATE changes SET at = at - interval '49 hours'");
        await inbox.AttemptsAsync(inbox.Attempts.Count + 20);
        Assert.All(inbox.Attempts, letter => Assert.Equal("fan001 followed", letter.Text));

        inbox.AnswerWith(letter => StatusOf(letter, 502));
        await Eventually.TrueAsync(async () => (await node.Api.Admin.GetAsync("webhooks"))["items.0.skipped"] == "2");
    }

    [Fact]
    public async Task A_receiver_that_comes_back_in_the_middle_of_a_trial_loses_nothing()
    {
        var node = await StartAsync(inbox.Settings());
        inbox.AnswerWith(letter => letter.Text == "fan002 followed" || !inbox.Accepted.IsEmpty ? 204 : 500);

        await new Cast(node.Api).AddAsync("ann");
        await new Cast(node.Api).AddFollowersAsync("ann", "fan", 3);

        Assert.Equal(
            ["fan002 followed", "fan001 followed", "fan002 followed", "fan003 followed"],
            await inbox.UntilAsync("fan003 followed")
        );
    }

    [Fact]
    public async Task An_attempt_that_hangs_is_given_up_and_retry_after_holds_for_the_next_node_too()
    {
        var node = await StartAsync(inbox.Settings(), Hasty with { Timeout = TimeSpan.FromSeconds(1) });
        var clock = new Stopwatch();
        inbox.Answer = async (_, context) =>
        {
            switch (inbox.Attempts.Count)
            {
                case 1:
                    await Task.Delay(Timeout.Infinite, context.RequestAborted);
                    return 500;
                case 2:
                    context.Response.Headers.RetryAfter = "1";
                    clock.Start();
                    return 429;
                default:
                    clock.Stop();
                    return 204;
            }
        };
        await new Cast(node.Api).AddAsync("ann");
        await new Cast(node.Api).AddFollowersAsync("ann", "fan", 1);
        await inbox.AttemptsAsync(2);

        await StartAsync(inbox.Settings());

        Assert.Equal(["fan001 followed"], await inbox.UntilAsync("fan001 followed"));
        Assert.True(clock.Elapsed > TimeSpan.FromSeconds(0.9), $"It came back after {clock.Elapsed}.");
        Assert.Contains("did not answer in time", node.Logs);
    }

    [Fact]
    public async Task A_backlog_with_wide_gaps_comes_in_order_and_an_event_that_commits_late_is_not_missed()
    {
        var node = await StartAsync(inbox.Settings());
        await new Cast(node.Api).AddAsync("ann", "bob", "slow");
        await using var slow = await Database.OpenAsync();
        await using var command = new Npgsql.NpgsqlCommand($"BEGIN; {StreamTests.InsertEvents("slow", 1)}", slow);
        await command.ExecuteNonQueryAsync();

        await Database.ExecuteAsync(
            $"""
            {StreamTests.InsertEvents("bob", 600)};
            SELECT setval(ids, nextval(ids) + 50000) FROM pg_get_serial_sequence('changes', 'id') AS ids;
            {StreamTests.InsertEvents("ann", 1)}
            """
        );
        await inbox.UntilAsync("ann followed");
        command.CommandText = "COMMIT";
        await command.ExecuteNonQueryAsync();

        Assert.Equal(602, (await inbox.UntilAsync("slow followed")).Length);
        long[] ids = [.. inbox.Accepted.SkipLast(1).Select(letter => long.Parse($"{letter.Data["id"]}", null))];
        Assert.Equal(ids.Distinct().Order(), ids);
    }

    [Fact]
    [Trait("Category", "Extended")]
    public async Task The_standard_library_of_npm_accepts_the_signature_of_either_secret_and_no_other()
    {
        const string Script = """
            import { json } from 'node:stream/consumers';
            import { Webhook } from 'standardwebhooks';

            for (const { secret, body, headers } of await json(process.stdin)) {
              try {
                console.log(new Webhook(secret).verify(body, headers).data.user.displayName);
              } catch (error) {
                console.log(error.name);
              }
            }
            """;
        const string Name = "Zoë <カワウソ> 🦦";
        var next = $"whsec_{Convert.ToBase64String(new byte[64])}";
        var node = await StartAsync([.. inbox.Settings(), $"Social:Webhooks:feed:Secret={Inbox.Secret},{next}"]);
        await new Cast(node.Api).AddAsync("ann");
        await new Cast(node.Api).AddAsync("bob", new { displayName = Name });
        await new Cast(node.Api).FollowAsync("bob", "ann");
        await inbox.UntilAsync("bob followed");
        var (_, headers, body) = inbox.Accepted.Single();
        JsonObject Case(string secret, string text) =>
            new()
            {
                ["secret"] = secret,
                ["body"] = text,
                ["headers"] = JsonSerializer.SerializeToNode(headers),
            };

        using var verifier = Process.Start(
            new ProcessStartInfo("node", ["--input-type=module", "--eval", Script])
            {
                WorkingDirectory = Checkout.PathOf("tests"),
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                StandardOutputEncoding = System.Text.Encoding.UTF8,
            }
        )!;
        var stranger = $"whsec_{Convert.ToBase64String("a secret that we never used"u8)}";
        JsonArray cases = [Case(Inbox.Secret, body), Case(next, body), Case(stranger, body), Case(next, $"{body} ")];
        await verifier.StandardInput.WriteAsync(cases.ToJsonString());
        verifier.StandardInput.Close();

        Assert.Equal(
            [Name, Name, "WebhookVerificationError", "WebhookVerificationError"],
            (await verifier.StandardOutput.ReadToEndAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries)
        );
    }

    private Task<TestNode> StartAsync(string[] settings, WebhookPolicy? policy = null) =>
        StartNodeAsync(settings, services => services.AddSingleton(policy ?? Hasty));
}
