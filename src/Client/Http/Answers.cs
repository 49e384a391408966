using System.Text.Json;

namespace Social.Client;

/// <summary>Reads what came back, which may be a proxy's page or another program's answer.</summary>
internal static class Answers
{
    /// <returns>Null unless the body is a JSON object.</returns>
    public static async Task<JsonElement?> ReadObjectAsync(HttpResponseMessage response, CancellationToken ct)
    {
        var body = await response.Content.ReadAsByteArrayAsync(ct).ConfigureAwait(false);
        try
        {
            return JsonElement.Parse(body) is { ValueKind: JsonValueKind.Object } json ? json : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static async Task<SocialException> ReadErrorAsync(
        HttpResponseMessage response,
        TimeProvider time,
        CancellationToken ct
    )
    {
        var header = response.Headers.RetryAfter;
        var wait = header?.Delta ?? header?.Date - time.GetUtcNow();
        var problem = await ReadObjectAsync(response, ct).ConfigureAwait(false);
        if (
            problem?.Find("code") is { ValueKind: JsonValueKind.String } code
            && problem?.Find("detail") is { ValueKind: JsonValueKind.String } detail
        )
        {
            return new(response.StatusCode, code.GetString()!, detail.GetString()!) { RetryAfter = wait };
        }

        return Foreign(response, wait);
    }

    public static SocialException Foreign(HttpResponseMessage response, TimeSpan? retryAfter = null)
    {
        var path = response.RequestMessage?.RequestUri?.AbsolutePath;
        var message = $"The answer {(int)response.StatusCode} to {path} is not Social's: check Url, and any proxy.";
        return new(response.StatusCode, ErrorCodes.UnexpectedAnswer, message) { RetryAfter = retryAfter };
    }
}
