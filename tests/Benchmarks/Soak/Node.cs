using System.Text;
using Social.Support;

namespace Social.Benchmarks.Soak;

/// <param name="Path">Under <c>/api/v1/</c>.</param>
internal sealed record Call(HttpMethod Method, string Path, string Token, string? Json = null)
{
    public override string ToString() => $"{Method} {Path} {Json}".TrimEnd();
}

internal sealed record Answer(int Status, string Body)
{
    public override string ToString() => $"{Status} {Body}";
}

/// <summary>One of the nodes, with a link of its own to each database server. It keeps those across restarts.</summary>
internal sealed class Node(string name, ServerPair servers, Findings findings) : IAsyncDisposable
{
    public static readonly TimeSpan PauseAfterFailure = TimeSpan.FromMilliseconds(100);

    // Longer than all of a node's own time-outs in a row.
    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(60);

    private readonly HttpClient client = new(
        new SocketsHttpHandler
        {
            UseProxy = false,
            UseCookies = false,
            AllowAutoRedirect = false,
            MaxResponseDrainSize = 0,
        }
    )
    {
        Timeout = Hang,
    };

    private Child? process;
    private volatile Uri? api;

    /// <summary>By the port of the server that each leads to.</summary>
    public Dictionary<int, Link> Links { get; } =
        servers.Ports.ToDictionary(port => port, port => new Link(ServerPair.Loopback, port));

    public bool IsUp => api is not null;

    /// <summary>When the write that it acknowledged last was sent.</summary>
    public TimeSpan LastWriteSent { get; set; }

    public string Output => process?.Output ?? "";

    public async Task StartAsync(CancellationToken ct)
    {
        process = Programs.StartSocial(
            servers.Through(Links.Values),
            ["serve", "--urls", Programs.AnyLoopbackPort, Programs.NoRateLimit]
        );
        var address = new Uri(await process.LineAsync(Server.Listening, ct));
        Check.That(address.IsLoopback, $"{name} listens on {address}, which is not loopback.");
        api = new(address, "/api/v1/");
    }

    public async Task KillAsync()
    {
        api = null;
        await (process?.DisposeAsync() ?? default);
        process = null;
    }

    /// <returns>Null, after a pause, when the outcome is unknown.</returns>
    public async Task<Answer?> SendAsync(Call call, CancellationToken ct)
    {
        using var response = await OpenAsync(call, lastEventId: null, HttpCompletionOption.ResponseContentRead, ct);
        return response is null ? null : new((int)response.StatusCode, await response.Content.ReadAsStringAsync(ct));
    }

    /// <returns>Null, after a pause, when the node is down, or answers 500 or above.</returns>
    public async Task<HttpResponseMessage?> OpenAsync(
        Call call,
        string? lastEventId,
        HttpCompletionOption completion,
        CancellationToken ct
    )
    {
        var response = await TrySendAsync(call, lastEventId, completion, ct);
        if (response is not null && await IsDefiniteAsync(call, response, ct))
        {
            return response;
        }

        response?.Dispose();
        await Task.Delay(PauseAfterFailure, ct);
        return null;
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        client.Dispose();
        foreach (var link in Links.Values)
        {
            await link.DisposeAsync();
        }
    }

    public override string ToString() => name;

    private async Task<HttpResponseMessage?> TrySendAsync(
        Call call,
        string? lastEventId,
        HttpCompletionOption completion,
        CancellationToken ct
    )
    {
        if (api is not { } root)
        {
            return null;
        }

        using var request = new HttpRequestMessage(call.Method, new Uri(root, call.Path));
        request.Headers.Authorization = new("Bearer", call.Token);
        request.Content = call.Json is null ? null : new StringContent(call.Json, Encoding.UTF8, "application/json");
        if (lastEventId is not null)
        {
            request.Headers.Add("Last-Event-ID", lastEventId);
        }

        try
        {
            return await client.SendAsync(request, completion, ct);
        }
        catch (HttpRequestException)
        {
            findings.Cut.Add();
            return null;
        }
        catch (OperationCanceledException) when (!ct.IsCancellationRequested)
        {
            throw new BenchmarkException($"{name} did not answer {call} in {Hang.TotalSeconds} s:\n{Output}");
        }
    }

    private async ValueTask<bool> IsDefiniteAsync(Call call, HttpResponseMessage response, CancellationToken ct)
    {
        var status = (int)response.StatusCode;
        findings.Answers.Add();
        if (status == StatusCodes.Status503ServiceUnavailable)
        {
            findings.Unavailable.Add();
        }
        else if (status >= StatusCodes.Status500InternalServerError)
        {
            // The node writes its log in the background.
            await Task.Delay(PauseAfterFailure, ct);
            var error = Output.Split('\n').LastOrDefault(line => line.Contains("\"Error\"", StringComparison.Ordinal));
            findings.NoErrors.Break($"At {Clock.Show(Clock.Now)}, {name} answered {call} with {status}: {error}");
        }

        return status < StatusCodes.Status500InternalServerError;
    }
}
