using System.IO.Pipelines;
using System.Net;
using System.Text;
using Microsoft.Extensions.Time.Testing;
using Social.Client;

namespace Social.Api.Tests.Client;

public sealed class ClientEventTests(ClientServer server) : ClientTest(server)
{
    private const string Stream = "text/event-stream";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    [Fact]
    public async Task A_stream_resumes_from_a_stored_position_and_ends_when_cancelled()
    {
        await AddAsync("star", "early", "late");
        await Social.FollowAsync("early", "star");
        using var cancel = new CancellationTokenSource(Patience);
        var first = await Social.StreamEventsAsync("star", after: "0").FirstAsync(cancel.Token);
        await Social.FollowAsync("late", "star");

        var options = new EventOptions { Types = [EventTypes.Followed], Include = ["counts"] };
        await using var events = Social
            .StreamEventsAsync("star", options, first.Position)
            .GetAsyncEnumerator(cancel.Token);
        Assert.True(await events.MoveNextAsync());
        Wire.Drain();

        Assert.Equal(("early", "late"), (first.User!.Id, events.Current.User!.Id));
        Assert.Equal(1, (await events.Current.User.Profile.Counts)!.Following);
        var next = events.MoveNextAsync().AsTask();
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => next);
        Assert.Empty(Wire.Drain());
    }

    [Fact]
    public async Task A_stream_from_a_position_has_what_happened_before_it_connected()
    {
        await AddAsync("copied", "meanwhile");
        using var deadline = new CancellationTokenSource(Patience);
        var owner = Social.As("copied");
        var everyones = await Social.GetStreamPositionAsync();
        var own = await owner.GetStreamPositionAsync("me");

        await Social.FollowAsync("meanwhile", "copied");

        var ofOwner = await owner.StreamEventsAsync("me", after: own).FirstAsync(deadline.Token);
        var ofAll = await Social
            .StreamAllEventsAsync(after: everyones)
            .FirstAsync(item => item.Owner!.Id == "copied", deadline.Token);
        Assert.Equal(("meanwhile", ofOwner.Id), (ofOwner.User!.Id, ofAll.Id));
    }

    [Fact]
    public async Task A_stream_outlasts_cuts_and_outages_from_its_last_whole_message_until_it_is_refused()
    {
        var social = Connect(options => (options.TimeProvider, options.MaxRetries) = (new ScaledClock(0.01), 0));
        Wire.Next(Wire.Answer(200, $"retry: 1000\nid: start\n\n:\n\n{Message("cut", "followed")[..^9]}", Stream));
        Wire.NextFails();
        Wire.Next(Wire.Problem(503, "unavailable"));
        Wire.Next(Wire.Problem(500, ErrorCodes.Internal));
        Wire.Next(Wire.Answer(522, "<h1>Timed out</h1>", "text/html"));
        Wire.Next(Wire.Answer(404, "<h1>No such site</h1>", "text/html"));
        Wire.Next(Wire.Answer(200, "<h1>Back soon</h1>", "text/html"));
        Wire.Next(Wire.Answer(200, Message("whole", "a_later_type"), Stream));
        Wire.Next(Wire.Problem(401, "unauthenticated"));
        await using var events = social.StreamAllEventsAsync().GetAsyncEnumerator();

        Assert.True(await events.MoveNextAsync());
        Assert.Equal(("a_later_type", "whole"), (events.Current.Type, events.Current.Position));
        Assert.Equal((null, true), (events.Current.User, events.Current.Owner!.Deleted));
        Assert.Equal((8, "start"), (Wire.Count, ResumedFrom()));

        await RefusedAsync(ErrorCodes.Unauthenticated, events.MoveNextAsync().AsTask());
        Assert.Equal("whole", ResumedFrom());
    }

    [Fact]
    public async Task A_stream_that_goes_silent_is_opened_again()
    {
        var silent = new Pipe();
        await silent.Writer.WriteAsync("id: start\n\n"u8.ToArray());
        var content = new StreamContent(silent.Reader.AsStream()) { Headers = { ContentType = new(Stream) } };
        Wire.Next(new HttpResponseMessage(HttpStatusCode.OK) { Content = content });
        Wire.Next(Wire.Answer(200, Message("next", "followed"), Stream));
        var social = Connect(options => options.TimeProvider = new ScaledClock(0.01));

        var item = await social.StreamAllEventsAsync().FirstAsync().AsTask().WaitAsync(Patience);

        Assert.Equal(("next", "start"), (item.Position, ResumedFrom()));
    }

    [Fact]
    public async Task The_servers_webhooks_are_read_and_changed_or_old_ones_are_refused()
    {
        var until = new DateTimeOffset(2099, 1, 1, 0, 0, 0, TimeSpan.Zero);
        await AddAsync("muter", "hushed");
        await Social.MuteAsync("muter", "hushed", until);
        static bool IsOurs(byte[] body) => Encoding.UTF8.GetString(body).Contains("hushed");
        await Eventually.TrueAsync(() => Task.FromResult(Server.Deliveries.Any(one => IsOurs(one.Body))));
        var (headers, body) = Server.Deliveries.First(one => IsOurs(one.Body));
        Task<SocialEvent> ReadAsync(SocialClient client, byte[] bytes, string? changed = null, string? value = null) =>
            client.ReadWebhookAsync(new MemoryStream(bytes), name => name == changed ? value : headers[name]);
        SocialClient At(int minutes) =>
            Connect(options => options.TimeProvider = new FakeTimeProvider(DateTimeOffset.UtcNow.AddMinutes(minutes)));

        var item = await ReadAsync(Social, body, "webhook-signature", $"v1,b2xk v1a,x {headers["webhook-signature"]}");
        Assert.Equal((EventTypes.Muted, until), (item.Type, item.MutedUntil));
        Assert.Equal(("muter", "hushed"), (item.User!.Handle, item.Owner!.Handle));

        const string Other = "whsec_YW5vdGhlcg==";
        string[] rotations = [$"{Other},{ClientServer.WebhookSecret}", $"{ClientServer.WebhookSecret}, {Other}"];
        foreach (var both in rotations)
        {
            Assert.Equal(item.Id, (await ReadAsync(Connect(options => options.WebhookSecret = both), body)).Id);
        }

        Assert.Throws<ArgumentException>(() => Connect(options => options.WebhookSecret = $"{Other},plain"));

        Task[] refused =
        [
            ReadAsync(Social, [.. body, (byte)' ']),
            ReadAsync(Social, body, "webhook-id", "another"),
            ReadAsync(Social, body, "webhook-signature", null),
            ReadAsync(Social, body, "webhook-timestamp", "soon"),
            ReadAsync(At(7), body),
            ReadAsync(At(-7), body),
            ReadAsync(Connect(options => options.WebhookSecret = Other), body),
        ];
        await Task.WhenAll(refused.Select(read => RefusedAsync(ErrorCodes.InvalidSignature, read)));
    }

    private static string Message(string position, string type) =>
        $$"""
            id: {{position}}
            event: {{type}}
            data: {"id": "1", "type": "{{type}}", "at": "2026-03-01T12:00:00.000000Z", "owner": {"id": "7"}, "more": 1}


            """;

    private string ResumedFrom() => Wire.Last!.Headers.GetValues("Last-Event-ID").Single();
}
