using System.Net;
using System.Text.Json;

namespace Social.Client;

/// <summary>Sends one caller's requests, and sends them again when that may help. Every write is idempotent.</summary>
internal sealed class Connection(HttpClient http, SocialClientOptions options, TokenSource tokens)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);

    public SocialClientOptions Options => options;

    private Uri Root => field ??= new($"{options.Url!.AbsoluteUri.TrimEnd('/')}/api/v1/");

    public static HttpMessageHandler CreateHandler() =>
        new SocketsHttpHandler
        {
            AutomaticDecompression = DecompressionMethods.All,

            // A redirect drops the token, so its answer would be an anonymous caller's.
            AllowAutoRedirect = false,

            // All callers share the handler.
            UseCookies = false,

            // So that a name which moves to another server is followed.
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        };

    public static bool MayPass(Exception error) =>
        error
            is HttpRequestException
                or TimeoutException
                or SocialException
                {
                    StatusCode: HttpStatusCode.TooManyRequests
                        or HttpStatusCode.BadGateway
                        or HttpStatusCode.ServiceUnavailable
                        or HttpStatusCode.GatewayTimeout
                };

    public Connection With(TokenSource otherTokens) => new(http, options, otherTokens);

    /// <summary>For a write that Social answers without a body.</summary>
    public async Task SendAsync(Call call, CancellationToken ct)
    {
        using var response = await RetryAsync(call, HttpCompletionOption.ResponseContentRead, ct).ConfigureAwait(false);
        var isPromised = response.StatusCode is HttpStatusCode.Accepted && call.Header == Call.RespondAsync;
        if (response.StatusCode is not HttpStatusCode.NoContent && !isPromised)
        {
            throw Answers.Foreign(response);
        }
    }

    /// <param name="read">It must fail on an object that lacks what Social always sends.</param>
    public async Task<T> ReadAsync<T>(Call call, Func<JsonElement, T> read, CancellationToken ct)
    {
        using var response = await RetryAsync(call, HttpCompletionOption.ResponseContentRead, ct).ConfigureAwait(false);
        var answer = await Answers.ReadObjectAsync(response, ct).ConfigureAwait(false);
        try
        {
            return read(answer ?? throw Answers.Foreign(response));
        }
        catch (Exception error) when (Json.IsWrongShape(error))
        {
            throw Answers.Foreign(response);
        }
    }

    /// <summary>Returns once the headers are in. Disposing the stream ends the request.</summary>
    public async Task<Stream> DownloadAsync(Call call, string mediaType, CancellationToken ct)
    {
        var response = await OpenAsync(call, mediaType, ct).ConfigureAwait(false);

        // Any program may answer with JSON, but hardly as a file.
        if (response.Content.Headers.ContentDisposition is null)
        {
            response.Dispose();
            throw Answers.Foreign(response);
        }

        return await response.Content.ReadAsStreamAsync(ct).ConfigureAwait(false);
    }

    /// <summary>Returns once the headers are in.</summary>
    public async Task<HttpResponseMessage> OpenAsync(Call call, string mediaType, CancellationToken ct)
    {
        var response = await RetryAsync(call, HttpCompletionOption.ResponseHeadersRead, ct).ConfigureAwait(false);
        if (response.Content.Headers.ContentType?.MediaType != mediaType)
        {
            response.Dispose();
            throw Answers.Foreign(response);
        }

        return response;
    }

    /// <summary>What the server asked for, or else a wait that doubles, with jitter to keep callers apart.</summary>
    /// <param name="failures">How many came before this one.</param>
    public Task PauseAsync(Exception? error, int failures, CancellationToken ct)
    {
        // Never none, or a stream would spin on a server that is down.
        var longest = Math.Max(options.MaxRetryDelay.TotalSeconds, FirstPause.TotalSeconds);
        var doubled = Math.Min(FirstPause.TotalSeconds * Math.Pow(2, failures), longest);
        var jittered = TimeSpan.FromSeconds(doubled * (1 + Random.Shared.NextDouble()) / 2);
        var asked = (error as SocialException)?.RetryAfter;
        return Task.Delay(asked > jittered ? asked.Value : jittered, options.TimeProvider, ct);
    }

    private async Task<HttpResponseMessage> RetryAsync(Call call, HttpCompletionOption until, CancellationToken ct)
    {
        for (var failures = 0; ; failures++)
        {
            try
            {
                return await TryAsync(call, until, ct).ConfigureAwait(false);
            }
            catch (Exception error) when (call.CanRepeat && failures < options.MaxRetries && IsWorthWaiting(error))
            {
                await PauseAsync(error, failures, ct).ConfigureAwait(false);
            }
        }
    }

    private bool IsWorthWaiting(Exception error)
    {
        var asked = (error as SocialException)?.RetryAfter ?? TimeSpan.Zero;
        return MayPass(error) && asked <= options.MaxRetryDelay;
    }

    private async Task<HttpResponseMessage> TryAsync(Call call, HttpCompletionOption until, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();

        // Not disposed, since that would close the caller's file.
        var request = call.ToRequest(Root);
        if (await tokens(ct).ConfigureAwait(false) is { } token)
        {
            request.Headers.Authorization = new("Bearer", token);
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(ct);
        deadline.CancelAfter(call.IsLong ? Timeout.InfiniteTimeSpan : options.Timeout);
        try
        {
            var response = await http.SendAsync(request, until, deadline.Token).ConfigureAwait(false);
            if (response.IsSuccessStatusCode)
            {
                return response;
            }

            using (response)
            {
                throw await Answers
                    .ReadErrorAsync(response, options.TimeProvider, deadline.Token)
                    .ConfigureAwait(false);
            }
        }
        catch (OperationCanceledException error)
        {
            ct.ThrowIfCancellationRequested();
            throw new TimeoutException($"Social did not answer {call.Method} {call.Path} in time.", error);
        }
    }
}
