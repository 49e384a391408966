using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Social.Browser.Tests.Hosts;

/// <param name="Bytes">Of the answer's headers and body, as they travel.</param>
internal sealed record Passed(string Method, string Path, int Status, int Bytes);

/// <summary>A proxy that serves nodes under <c>/social/</c>, and notes all that really leaves the browser.</summary>
internal sealed class Balancer : IAsyncDisposable
{
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false }
    );

    private WebApplication app = null!;

    public Uri Address => new($"{app.Urls.First()}/social/");

    public ConcurrentQueue<Passed> Log { get; } = [];

    /// <summary>Picks the node for a request.</summary>
    public Func<HttpRequest, Task<Uri>> Choose { get; set; } = null!;

    public static async Task<Balancer> StartAsync(Uri node)
    {
        var balancer = new Balancer { Choose = _ => Task.FromResult(node) };
        balancer.app = await LoopbackServer.StartAsync(app => app.Map("/social/{**path}", balancer.ForwardAsync));
        return balancer;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task ForwardAsync(HttpRequest asked, HttpResponse response, string? path)
    {
        var target = new Uri($"{await Choose(asked)}{path}{asked.QueryString}");
        using var request = new HttpRequestMessage(new(asked.Method), target);
        foreach (var (name, values) in asked.Headers)
        {
            request.Headers.TryAddWithoutValidation(name, values.ToString());
        }

        using var answer = await Http.SendAsync(request);
        var body = await answer.Content.ReadAsByteArrayAsync();
        var headers = answer.Headers.NonValidated.Concat(answer.Content.Headers.NonValidated).ToList();
        var headerBytes = headers.Sum(header => $"{header.Key}: {header.Value}\r\n".Length);
        Log.Enqueue(new(asked.Method, path ?? "", (int)answer.StatusCode, headerBytes + body.Length));

        response.StatusCode = (int)answer.StatusCode;
        foreach (var (name, values) in headers.Where(header => header.Key != "Transfer-Encoding"))
        {
            response.Headers[name] = values.ToString();
        }

        if (body.Length > 0)
        {
            await response.Body.WriteAsync(body);
        }
    }
}
