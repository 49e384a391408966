using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Social.Api.Tests.Events;

namespace Social.Api.Tests.Webhooks;

/// <summary>One request to a webhook.</summary>
internal sealed record Letter(string Path, Dictionary<string, string> Headers, string Body)
{
    public string Id => Headers["webhook-id"];

    public JsonNode Data => JsonNode.Parse(Body)!["data"]!;

    public string Text => EventReader.Describe(Data);
}

/// <summary>A receiver of webhooks, which answers as a test tells it to.</summary>
internal sealed class Inbox : IAsyncDisposable
{
    public static readonly string Secret = $"whsec_{Convert.ToBase64String("twenty-four secret bytes"u8)}";

    private WebApplication server = null!;

    public string Url => server.Urls.First();

    public ConcurrentQueue<Letter> Attempts { get; } = [];

    public ConcurrentQueue<Letter> Accepted { get; } = [];

    /// <summary>Gives the status.</summary>
    public Func<Letter, HttpContext, Task<int>> Answer { get; set; } = (_, _) => Task.FromResult(204);

    public static async Task<Inbox> StartAsync()
    {
        var inbox = new Inbox();
        inbox.server = await LoopbackServer.StartAsync(app => app.Run(inbox.ReceiveAsync));
        return inbox;
    }

    public string[] Settings(string name = "feed", string types = "all") =>
        [
            $"Social:Webhooks:{name}:Url={Url}",
            $"Social:Webhooks:{name}:Secret={Secret}",
            $"Social:Webhooks:{name}:Types={types}",
        ];

    public void AnswerWith(Func<Letter, int> status) => Answer = (letter, _) => Task.FromResult(status(letter));

    /// <summary>All that was accepted, once that includes this event.</summary>
    public async Task<string[]> UntilAsync(string last)
    {
        await Eventually.TrueAsync(() => Task.FromResult(Accepted.Any(letter => letter.Text == last)));
        return [.. Accepted.Select(letter => letter.Text)];
    }

    public Task AttemptsAsync(int count) => Eventually.TrueAsync(() => Task.FromResult(Attempts.Count >= count));

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private async Task ReceiveAsync(HttpContext context)
    {
        var request = context.Request;
        using var body = new StreamReader(request.Body);
        var headers = request.Headers.ToDictionary(one => one.Key.ToLowerInvariant(), one => one.Value.ToString());
        var letter = new Letter($"{request.Path}{request.QueryString}", headers, await body.ReadToEndAsync());
        Attempts.Enqueue(letter);
        context.Response.StatusCode = await Answer(letter, context);
        if (context.Response.StatusCode < 300)
        {
            Accepted.Enqueue(letter);
        }
    }
}
