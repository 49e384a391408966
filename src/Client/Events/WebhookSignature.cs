using System.Buffers.Text;
using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Social.Client;

/// <summary>Checks a request by the Standard Webhooks specification.</summary>
internal static class WebhookSignature
{
    private const string SecretPrefix = "whsec_";
    private const long ToleranceSeconds = 5 * 60;

    /// <param name="setting">One secret, or several with commas while one replaces another.</param>
    /// <returns>Null when it has another form.</returns>
    public static byte[][]? KeysOf(string setting)
    {
        var secrets = setting.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (secrets is [] || !Array.TrueForAll(secrets, IsSecret))
        {
            return null;
        }

        return Array.ConvertAll(secrets, secret => Convert.FromBase64String(secret[SecretPrefix.Length..]));
    }

    /// <returns>The body, which is parsed only once it is known to be the server's.</returns>
    public static async Task<JsonElement> VerifyAsync(
        SocialClientOptions options,
        Stream body,
        Func<string, string?> header,
        CancellationToken ct
    )
    {
        if (KeysOf(options.WebhookSecret ?? "") is not { } keys)
        {
            throw new InvalidOperationException("Reading a webhook needs SocialClientOptions.WebhookSecret.");
        }

        var id = Require(header, "webhook-id");
        var timestamp = Require(header, "webhook-timestamp");
        var signatures = Require(header, "webhook-signature");
        if (!IsRecent(timestamp, options.TimeProvider))
        {
            throw Refuse("its webhook-timestamp is not within five minutes of this machine's clock");
        }

        using var signed = new MemoryStream();
        var prefix = Encoding.UTF8.GetBytes($"{id}.{timestamp}.");
        signed.Write(prefix);
        await body.CopyToAsync(signed, ct).ConfigureAwait(false);
        var content = signed.ToArray();

        // A sender that is changing its secret signs with both, with a space between.
        var given = signatures.Split(' ').Select(Encoding.UTF8.GetBytes);
        var expected = keys.Select(key => Sign(key, content));
        if (!expected.Any(ours => given.Any(theirs => CryptographicOperations.FixedTimeEquals(theirs, ours))))
        {
            throw Refuse("it was changed on the way, or signed with another secret");
        }

        return JsonElement.Parse(content.AsSpan(prefix.Length));
    }

    private static bool IsSecret(string text) =>
        text.StartsWith(SecretPrefix, StringComparison.Ordinal)
        && Base64.IsValid(text.AsSpan(SecretPrefix.Length), out var length)
        && length > 0;

    private static byte[] Sign(byte[] key, byte[] content) =>
        Encoding.UTF8.GetBytes($"v1,{Convert.ToBase64String(HMACSHA256.HashData(key, content))}");

    private static string Require(Func<string, string?> header, string name) =>
        header(name) is { Length: > 0 } value ? value : throw Refuse($"it has no {name} header");

    private static bool IsRecent(string timestamp, TimeProvider time) =>
        long.TryParse(timestamp, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds)
        && Math.Abs(seconds - time.GetUtcNow().ToUnixTimeSeconds()) <= ToleranceSeconds;

    private static SocialException Refuse(string cause) =>
        new(HttpStatusCode.Unauthorized, ErrorCodes.InvalidSignature, $"The webhook is refused: {cause}.");
}
