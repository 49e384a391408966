using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Social.Support;

namespace Social.Benchmarks.Scenarios;

/// <summary>Each event is a follow of its own through the API, timed from when it was due to its arrival.</summary>
internal sealed record Webhooks() : Scenario(142, "webhooks", "Webhooks to a receiver that answers at once")
{
    private const int Users = 1000;
    private const int PerSecond = 1000;
    private const int Callers = 16;

    private static readonly TimeSpan Idle = TimeSpan.FromMilliseconds(430);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    public override async Task RunAsync(Lab lab)
    {
        var store = await lab.EmptyStoreAsync();
        await Programs.RunSocialAsync(store, ["generate", "--users", $"{Users}", "--follows", $"{Users}"], lab.Ct);
        var graph = new Graph(store, Users, Follows: Users, Accounts: []);
        var count = (int)(PerSecond * lab.Size.Seconds * lab.Size.Rounds);
        var singles = 2 * lab.Size.Rounds;
        var dice = Samples.Dice();
        var candidates = Enumerable
            .Range(0, 3 * count)
            .Select(_ => new NewFollow(dice.Next(Users) + 1, dice.Next(Users) + 1));
        var follows = await graph.OnlyNewAsync(candidates, lab.Ct);
        Check.That(follows.Length >= (2 * count) + singles, "There are too few new follows.");

        var inbox = new Inbox();
        await using var receiver = await LoopbackServer.StartAsync(app => app.Run(inbox.ReceiveAsync));
        var social = await lab.SocialAsync(
            graph,
            $"--Social:Webhooks:feed:Url={receiver.Urls.First()}",
            $"--Social:Webhooks:feed:Secret=whsec_{Convert.ToBase64String(new byte[32])}",
            "--Social:Webhooks:feed:Types=all"
        );

        // The receiver holds its first answer back, so all of these pile up. They are the warm-up too.
        await SendAsync(social, follows[..count], TimeSpan.Zero, lab.Ct);
        var draining = await Samples.TimeAsync(() =>
        {
            inbox.Open.SetResult();
            return inbox.WaitAsync(count);
        });

        var steady = follows[count..(2 * count)];
        var due = await SendAsync(social, steady, TimeSpan.FromSeconds(1) / PerSecond, lab.Ct);
        await inbox.WaitAsync(2 * count);
        double[] delays = [.. steady.Zip(due, inbox.MillisecondsSince).Order()];

        var alone = new List<double>();
        foreach (var follow in follows.Skip(2 * count).Take(singles))
        {
            await Task.Delay(Idle, lab.Ct);
            var sent = await SendAsync(social, [follow], TimeSpan.Zero, lab.Ct);
            await inbox.WaitAsync((2 * count) + alone.Count + 1);
            alone.Add(inbox.MillisecondsSince(follow, sent[0]));
        }

        await lab.StopServersAsync();
        lab.Report(
            new($"A backlog of {count:N0}", count / draining.TotalSeconds, "events/s", Target.AtLeast(PerSecond)),
            new($"The slowest arrival at {PerSecond:N0} follows a second", delays[^1], "ms", Target.AtMost(1000))
            {
                P50 = delays.Median(),
                P99 = delays[delays.Length * 99 / 100],
            },
            new("The slowest arrival when idle", alone.Max(), "ms", Target.AtMost(1000)) { P50 = alone.Median() }
        );
    }

    /// <returns>When each was due, as a <see cref="Stopwatch"/> timestamp.</returns>
    private static async Task<long[]> SendAsync(
        Server social,
        NewFollow[] follows,
        TimeSpan apart,
        CancellationToken ct
    )
    {
        var requests = Array.ConvertAll(follows, Request.Follow);
        var start = Stopwatch.GetTimestamp();
        long[] due =
        [
            .. follows.Select((_, index) => start + (long)(index * apart.TotalSeconds * Stopwatch.Frequency)),
        ];
        var options = new ParallelOptions { MaxDegreeOfParallelism = Callers, CancellationToken = ct };
        await Parallel.ForAsync(0, follows.Length, options, async (index, token) =>
        {
            var early = -Stopwatch.GetElapsedTime(due[index]);
            if (early > TimeSpan.Zero)
            {
                await Task.Delay(early, token);
            }

            await social.SendAsync(requests[index], token);
        });
        return due;
    }

    private sealed class Inbox
    {
        private readonly ConcurrentDictionary<NewFollow, long> arrivals = [];

        public TaskCompletionSource Open { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public async Task ReceiveAsync(HttpContext context)
        {
            using var body = await JsonDocument.ParseAsync(context.Request.Body);
            await Open.Task.WaitAsync(context.RequestAborted);
            var data = body.RootElement.GetProperty("data");
            int IdOf(string role) => int.Parse(data.GetProperty(role).GetProperty("id").GetString()!, provider: null);

            arrivals.TryAdd(new(IdOf("user"), IdOf("owner")), Stopwatch.GetTimestamp());
        }

        public Task WaitAsync(int count) =>
            Eventually.TrueAsync(() => Task.FromResult(arrivals.Count >= count), LongestWait);

        public double MillisecondsSince(NewFollow follow, long due) =>
            Stopwatch.GetElapsedTime(due, arrivals[follow]).TotalMilliseconds;
    }
}
