using System.Collections.Concurrent;
using System.Net;
using System.Text;

namespace Social.Api.Tests.Client;

/// <summary>Records a client's requests. A test may answer the next ones in the server's place.</summary>
public sealed class Wire() : DelegatingHandler(new SocketsHttpHandler { UseProxy = false })
{
    private readonly ConcurrentQueue<string> requests = [];
    private readonly ConcurrentQueue<Func<CancellationToken, Task<HttpResponseMessage>>> script = [];

    public int Count => requests.Count;

    public HttpRequestMessage? Last { get; private set; }

    public static HttpResponseMessage Answer(int status, string body, string type = "application/json") =>
        new((HttpStatusCode)status) { Content = new StringContent(body, Encoding.UTF8, type) };

    public static HttpResponseMessage Problem(int status, string code, string? retryAfter = null)
    {
        var answer = Answer(status, $$"""{"code": "{{code}}", "detail": "As the test said."}""");
        answer.Headers.TryAddWithoutValidation("Retry-After", retryAfter);
        return answer;
    }

    /// <summary>The requests since the last time, each as its method, path and query.</summary>
    public string[] Drain()
    {
        string[] seen = [.. requests];
        requests.Clear();
        return seen;
    }

    public void Next(HttpResponseMessage answer) => script.Enqueue(_ => Task.FromResult(answer));

    public void NextFails() => script.Enqueue(_ => throw new HttpRequestException("The connection was lost."));

    /// <returns>Ends when the client gives that request up.</returns>
    public Task NextHangs()
    {
        var givenUp = new TaskCompletionSource();
        script.Enqueue(ct =>
        {
            ct.Register(givenUp.SetResult);
            return new TaskCompletionSource<HttpResponseMessage>().Task.WaitAsync(ct);
        });
        return givenUp.Task.WaitAsync(TimeSpan.FromSeconds(30));
    }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken ct)
    {
        var isScripted = script.TryDequeue(out var answer);
        Last = request;
        requests.Enqueue($"{request.Method} {request.RequestUri!.PathAndQuery.Replace("/api/v1/", "")}");
        if (!isScripted)
        {
            return await base.SendAsync(request, ct);
        }

        // As a server would, so that a file which is sent again has been read before.
        if (request.Content is { } body)
        {
            await body.CopyToAsync(Stream.Null, ct);
        }

        return await answer!(ct);
    }
}
