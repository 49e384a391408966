using System.Text.Json.Nodes;

namespace Social.Benchmarks.Harness;

/// <summary>A contender's process, listening on loopback.</summary>
internal sealed class Server(string name, Child process, Uri address) : IAsyncDisposable
{
    public const string Listening = "Listening on ";
    public const int WalkPage = 200;

    // Deleting the largest account is one request.
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
    {
        BaseAddress = address,
        Timeout = TimeSpan.FromMinutes(30),
    };

    public string Name => name;

    public Child Process => process;

    public Uri Address => address;

    /// <summary>Returns at the headers, and only for a 2xx answer.</summary>
    public async Task<HttpResponseMessage> OpenAsync(Request request, CancellationToken ct)
    {
        using var message = new HttpRequestMessage(new(request.Method), request.Path);
        message.Headers.Authorization = request.Token is null ? null : new("Bearer", request.Token);
        if (request.Encoding is { } encoding)
        {
            message.Headers.AcceptEncoding.ParseAdd(encoding);
        }

        var answer = await client.SendAsync(message, HttpCompletionOption.ResponseHeadersRead, ct);
        if (!answer.IsSuccessStatusCode)
        {
            var body = await answer.Content.ReadAsStringAsync(ct);
            throw new BenchmarkException(
                $"{name} answered {request.Method} {request.Path} with {(int)answer.StatusCode}: {body}\n"
                    + process.Output
            );
        }

        return answer;
    }

    public async Task<byte[]> SendAsync(Request request, CancellationToken ct)
    {
        using var answer = await OpenAsync(request, ct);
        return await answer.Content.ReadAsByteArrayAsync(ct);
    }

    public ValueTask<byte[][]> SendAllAsync(IEnumerable<Request> requests, CancellationToken ct) =>
        requests
            .ToAsyncEnumerable()
            .Select(async (Request request, CancellationToken token) => await SendAsync(request, token))
            .ToArrayAsync(ct);

    public async Task<Page> PageAsync(Request request, CancellationToken ct) =>
        new(JsonNode.Parse(await SendAsync(request, ct))!);

    /// <summary>Reads a follower list from its start, in the largest pages, and returns how many rows it saw.</summary>
    public async Task<int> WalkAsync(int account, int atLeast, CancellationToken ct)
    {
        var rows = 0;
        for (var query = $"?limit={WalkPage}"; query is not null && rows < atLeast; )
        {
            var page = await PageAsync(Request.Followers(account, query), ct);
            rows += page.Items.Count;
            query = page.NextCursor is { } next ? $"?limit={WalkPage}&cursor={next}" : null;
        }

        return rows;
    }

    public ValueTask DisposeAsync()
    {
        client.Dispose();
        return process.DisposeAsync();
    }
}
