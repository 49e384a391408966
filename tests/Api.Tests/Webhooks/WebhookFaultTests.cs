using Microsoft.Extensions.DependencyInjection;
using Social.Api.Tests.Relationships;
using Social.Domain.Entities;
using Social.Infrastructure.Changes;

namespace Social.Api.Tests.Webhooks;

[Trait("Category", "Extended")]
public sealed class WebhookFaultTests : ApiTest
{
    private const int Callers = 4;
    private const int Kills = 2;
    private const int EventsBetweenKills = 400;

    private static readonly string[] Users = Cast.Names("u", 12);

    private OwnPostgres postgres = null!;
    private Inbox inbox = null!;

    public override async ValueTask InitializeAsync()
    {
        postgres = await Own(new OwnPostgres()).StartAsync();
        inbox = Own(await Inbox.StartAsync());
        Assert.Equal(0, (await TestCommand.RunAsync(postgres.Primary, "migrate")).ExitCode);
    }

    [Fact]
    public async Task A_copy_kept_from_webhooks_equals_the_export_after_random_actions_and_kills_behind_pgbouncer()
    {
        var pooler = await postgres.StartPoolerAsync();

        // Each node has a path of its own, which shows the one that is delivering.
        var processes = Enumerable
            .Range(0, Kills + 1)
            .Select(node => $"Social:Webhooks:feed:Url={inbox.Url}/{node}")
            .Select(url => Own(SocialProcess.Serve(pooler.ConnectionString, [.. inbox.Settings(), url])))
            .ToArray();
        var nodes = await Task.WhenAll(processes.Select(process => process.ApiAsync()));
        var alive = nodes;
        await new Cast(nodes[0]).AddAsync(Users);
        using var enough = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        var callers = Task.WhenAll(
            Enumerable.Range(0, Callers).Select(seed => CallAsync(new(seed), () => alive, enough.Token))
        );

        for (var kill = 0; kill < Kills; kill++)
        {
            // In the middle of a delivery, whose answer the node never hears.
            var killed = new TaskCompletionSource();
            var wanted = inbox.Attempts.Count + EventsBetweenKills;
            inbox.Answer = async (letter, _) =>
            {
                if (inbox.Attempts.Count == wanted)
                {
                    var node = int.Parse(letter.Path[1..], null);
                    alive = [.. alive.Except([nodes[node]])];
                    await processes[node].KillAsync();
                    killed.SetResult();
                }

                return 204;
            };
            await killed.Task.WaitAsync(enough.Token);
        }

        await inbox.AttemptsAsync(inbox.Attempts.Count + EventsBetweenKills);
        await enough.CancelAsync();
        await callers;

        // Ends the brief mutes, and finishes the deletions that a kill cut off.
        await Task.Delay(TimeSpan.FromSeconds(1));
        var quiet = Own(await TestNode.StartAsync(postgres.Primary, []));
        await quiet.Services.GetRequiredService<Upkeep>().RunOnceAsync(default);
        await Eventually.TrueAsync(async () => (await alive[0].Admin.GetAsync("webhooks"))["items.0.waiting"] == "0");
        var folder = Own(new TempFolder()).Path;
        Assert.Equal(0, (await TestCommand.RunAsync(postgres.Primary, "export", folder)).ExitCode);

        Letter[] all = [.. inbox.Attempts];
        Letter[] once = [.. all.DistinctBy(letter => letter.Id)];
        var stored = await postgres.Primary.QueryAsync<string>("SELECT id::text FROM changes WHERE kind >= 10");
        Assert.Equal(stored.Order(), once.Select(letter => $"{letter.Data["id"]}").Order());
        Assert.True(all.Length >= once.Length + Kills, "No delivery was repeated.");
        Assert.Equal(EventKinds.All.Length, once.Select(letter => $"{letter.Data["type"]}").Distinct().Count());
        Assert.NotEmpty(GraphCopy.LinesOf(folder));
        foreach (var letters in new[] { all, once })
        {
            var copy = new GraphCopy();
            Array.ForEach(letters, letter => copy.Apply(letter.Data));
            Assert.Equal(GraphCopy.LinesOf(folder), copy.Lines);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4000)]
    public async Task After_a_restore_into_a_younger_cluster_nothing_is_missed_and_no_id_is_reused(int spent)
    {
        var dump = Own(new TempFolder())["dump"];
        await postgres.Primary.SpendTransactionsAsync(2000);
        await using (var old = await TestNode.StartAsync(postgres.Primary, inbox.Settings()))
        {
            await new Cast(old.Api).AddAsync("ann", "had", "waiting", "lost", "new");
            await new Cast(old.Api).FollowAsync("had", "ann");
            await inbox.UntilAsync("had followed");
            inbox.AnswerWith(_ => 503);
            await new Cast(old.Api).FollowAsync("waiting", "ann");
            await Eventually.TrueAsync(async () =>
                (await old.Api.Admin.GetAsync("webhooks"))["items.0.lastError"] is not null
            );
            await postgres.RunClientAsync("pg_dump", "--format=custom", $"--file={dump}");
            await new Cast(old.Api).FollowAsync("lost", "ann");
            inbox.AnswerWith(_ => 204);
            await inbox.UntilAsync("lost followed");
        }

        var young = await Own(new OwnPostgres()).StartAsync();
        await young.RunClientAsync("pg_restore", "--no-owner", dump);
        await new Cast(Own(await TestNode.StartAsync(young.Primary, [])).Api).FollowAsync("new", "ann");
        await young.Primary.SpendTransactionsAsync(spent);
        Own(await TestNode.StartAsync(young.Primary, inbox.Settings()));

        Assert.Equal(
            ["had followed", "waiting followed", "lost followed", "waiting followed", "new followed"],
            await inbox.UntilAsync("new followed")
        );
        Letter[] letters = [.. inbox.Accepted];
        Assert.Equal($"{letters[2].Data["id"]}", $"{letters[4].Data["id"]}");
        Assert.NotEqual(letters[2].Id, letters[4].Id);
        Assert.Equal(letters[1].Id, letters[3].Id);
    }

    [Fact]
    public async Task After_a_promotion_the_backlog_goes_on_and_so_do_events_that_reuse_lost_transaction_ids()
    {
        var standby = await postgres.StartStandbyAsync();
        var api = Own(await TestNode.StartAsync(new(postgres.With(standby)), inbox.Settings())).Api;
        await new Cast(api).AddAsync("ann", "waiting", "lost", "new");
        inbox.AnswerWith(_ => 503);
        await new Cast(api).FollowAsync("waiting", "ann");
        await Eventually.TrueAsync(async () =>
            await standby.QueryAsync<int>("SELECT 1 FROM webhooks WHERE failures > 0") is [_]
        );
        await standby.ExecuteAsync("ALTER SYSTEM SET primary_conninfo = ''");
        await standby.ExecuteAsync("SELECT pg_reload_conf()");
        await Eventually.TrueAsync(async () =>
            await postgres.Primary.QueryAsync<int>("SELECT pid FROM pg_stat_replication") is []
        );
        await new Cast(api).FollowAsync("lost", "ann");
        inbox.AnswerWith(_ => 204);
        await inbox.UntilAsync("lost followed");

        postgres.Kill();
        await standby.ExecuteAsync("SELECT pg_promote()");
        await Eventually.TrueAsync(async () =>
            (await api.Admin.PutAsync("users/new/following/ann")).Expect(200, 503).Status == 200
        );

        Assert.Equal(
            ["waiting followed", "lost followed", "waiting followed", "new followed"],
            await inbox.UntilAsync("new followed")
        );
    }

    private static async Task CallAsync(Random dice, Func<ApiClient[]> nodes, CancellationToken enough)
    {
        while (!enough.IsCancellationRequested)
        {
            var alive = nodes();
            try
            {
                await ActAsync(alive[dice.Next(alive.Length)], dice);
            }
            catch (Exception error) when (error is HttpRequestException or IOException)
            {
                // Its node was killed. The write may be stored or not, and the copy must agree either way.
            }
        }
    }

    private static Task ActAsync(ApiClient node, Random dice)
    {
        var user = Users[dice.Next(Users.Length)];
        var others = dice.GetItems(Users, 3);
        var own = node.As(user);
        string[] lists = ["following", "blocks", "mutes"];
        var until = DateTime.UtcNow + (dice.Next(2) == 0 ? TimeSpan.FromSeconds(0.3) : TimeSpan.FromDays(1));
        return dice.Next(100) switch
        {
            < 1 => node.Admin.DeleteAsync($"users/{user}"),
            < 3 => node.Admin.PutAsync($"users/{user}/suspension"),
            < 12 => node.Admin.DeleteAsync($"users/{user}/suspension"),
            < 22 => node.Admin.PutAsync($"users/{user}", new { handle = user, @private = dice.Next(3) > 0 }),
            < 26 => own.PutAsync($"users/me/mutes/{others[0]}?until={until:O}"),
            < 28 => own.PostAsync($"users/me/{lists[dice.Next(lists.Length)]}/import", $"@{others[0]}"),
            < 60 => own.ActOnAllAsync(Actions.Pick(dice), others),
            _ => own.ActAsync(Actions.Pick(dice), others[0]),
        };
    }
}
