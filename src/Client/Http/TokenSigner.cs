using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Social.Client;

/// <summary>Signs HS256 tokens with the shared key. A null user stands for an admin.</summary>
internal sealed class TokenSigner(SocialClientOptions options)
{
    private const long StepSeconds = 30 * 60;

    private static readonly string Header = Base64Url.EncodeToString("""{"alg":"HS256","typ":"JWT"}"""u8);

    private readonly byte[] key = KeyOf(options);

    public string Sign(string? userId, TimeSpan lifetime)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(lifetime, TimeSpan.Zero);
        return Sign(userId, (options.TimeProvider.GetUtcNow() + lifetime).ToUnixTimeSeconds());
    }

    /// <summary>
    /// The same token for half an hour, since the server remembers those it has checked. It lasts another half.
    /// </summary>
    public string SignForRequest(string? userId)
    {
        var step = options.TimeProvider.GetUtcNow().ToUnixTimeSeconds() / StepSeconds;
        return Sign(userId, (step + 2) * StepSeconds);
    }

    private static byte[] KeyOf(SocialClientOptions options)
    {
        if (string.IsNullOrEmpty(options.SigningKey))
        {
            throw new InvalidOperationException("Signing a token needs SocialClientOptions.SigningKey.");
        }

        return Encoding.UTF8.GetBytes(options.SigningKey);
    }

    private string Sign(string? userId, long expires)
    {
        var claims = new
        {
            sub = userId,
            scope = userId is null ? "social:admin" : null,
            aud = string.IsNullOrEmpty(options.Audience) ? null : options.Audience,
            exp = expires,
        };
        var signed = $"{Header}.{Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(claims, Json.Options))}";
        return $"{signed}.{Base64Url.EncodeToString(HMACSHA256.HashData(key, Encoding.ASCII.GetBytes(signed)))}";
    }
}
