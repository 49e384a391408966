using System.Net;
using System.Security.Cryptography;
using System.Text;
using Social.Api.Events;
using Social.Api.Settings;
using Social.Infrastructure;

namespace Social.Api.Webhooks;

/// <summary>What a failed attempt says about its event.</summary>
internal enum FailureKind
{
    /// <summary>Nothing: the receiver asks for patience.</summary>
    Busy,

    /// <summary>There was no answer, or only a proxy's. The receiver is down, unless this event brings it down.</summary>
    Silent,

    /// <summary>The receiver failed, over this event or over all that make it do the same work.</summary>
    Failed,

    /// <summary>The receiver objects to the request: to this event, or to every one.</summary>
    Refused,
}

/// <summary>Why an attempt failed.</summary>
/// <param name="Cause">In our own words. A library's may quote the address, and a reply may echo our headers.</param>
/// <param name="RetryAfter">How long the receiver asked to be left alone.</param>
internal sealed record Failure(FailureKind Kind, string Cause, TimeSpan? RetryAfter = null);

/// <summary>Sends events to one webhook's address, as the Standard Webhooks specification says.</summary>
internal sealed class Receiver(WebhookSettings settings, WebhookPolicy policy, TimeProvider time) : IDisposable
{
    // A redirect would take events to an address that nobody configured. Without a propagator the handler makes no
    // trace, which would have the URL.
    private readonly HttpClient http = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            ActivityHeadersPropagator = null,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        }
    )
    {
        Timeout = policy.Timeout,
    };

    public string Name => settings.Name;

    /// <returns>Null if it was accepted.</returns>
    public async Task<Failure?> SendAsync(AdminEvent item, CancellationToken ct)
    {
        using var request = Sign(item);
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, ct);
            return response.IsSuccessStatusCode ? null : Explain(response);
        }
        catch (OperationCanceledException) when (!ct.IsCancellationRequested)
        {
            return new(FailureKind.Silent, "The receiver did not answer in time.");
        }
        catch (HttpRequestException error)
        {
            return new(FailureKind.Silent, $"The call failed ({error.HttpRequestError}).");
        }
    }

    public void Dispose() => http.Dispose();

    // With the time, since a restored backup or a promoted standby may hand out an event's id again.
    private static string IdOf(AdminEvent item) =>
        $"evt_{item.Id}_{(item.At - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond}";

    private static FailureKind KindOf(HttpStatusCode status) =>
        status switch
        {
            HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable => FailureKind.Busy,
            HttpStatusCode.RequestTimeout or HttpStatusCode.BadGateway or HttpStatusCode.GatewayTimeout =>
                FailureKind.Silent,
            >= HttpStatusCode.InternalServerError => FailureKind.Failed,
            _ => FailureKind.Refused,
        };

    private HttpRequestMessage Sign(AdminEvent item)
    {
        var id = IdOf(item);
        var timestamp = $"{time.GetUtcNow().ToUnixTimeSeconds()}";
        var body = PublicJson.Serialize(new WebhookBody(item.Type, item.At, item));
        byte[] signed = [.. Encoding.ASCII.GetBytes($"{id}.{timestamp}."), .. body];
        var signatures = settings.Secrets.Select(key =>
            $"v1,{Convert.ToBase64String(HMACSHA256.HashData(key, signed))}"
        );

        var request = new HttpRequestMessage(HttpMethod.Post, settings.Url) { Content = new ByteArrayContent(body) };
        request.Content.Headers.ContentType = new("application/json");
        request.Headers.Add("User-Agent", "Social");
        request.Headers.Add("webhook-id", id);
        request.Headers.Add("webhook-timestamp", timestamp);
        request.Headers.Add("webhook-signature", string.Join(' ', signatures));
        request.Headers.Authorization = settings.Credentials is { } credentials ? new("Basic", credentials) : null;
        return request;
    }

    private Failure Explain(HttpResponseMessage response)
    {
        var status = response.StatusCode;
        var asked = response.Headers.RetryAfter;
        var retryAfter = asked?.Delta ?? (asked?.Date - time.GetUtcNow());
        if (status == HttpStatusCode.Gone)
        {
            // It wants no more. Only the settings can end a webhook, so it is asked as seldom as any is.
            retryAfter ??= WebhookPolicy.LongestRetryAfter;
        }

        var kind = retryAfter is null ? KindOf(status) : FailureKind.Busy;
        return new(kind, $"The receiver answered {(int)status}.", retryAfter);
    }
}
