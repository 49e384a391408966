using System.Buffers.Text;
using System.Text;
using Social.Domain;
using Social.Domain.Entities;
using static Social.Api.Settings.NamedSettings;

namespace Social.Api.Settings;

/// <summary>
/// One group of <c>Social:Webhooks</c>. Any part of its URL may be a secret, so no message quotes a value. Nor is it a
/// record, which would print itself.
/// </summary>
internal sealed class WebhookSettings
{
    public const string Section = "Social:Webhooks";

    private const string SecretPrefix = "whsec_";

    // In bytes, by the Standard Webhooks specification.
    private const int ShortestSecret = 24;

    public static readonly string[] Keys = ["Url", "Secret", "Types"];

    private WebhookSettings(IConfigurationSection group)
    {
        Check(group, "a webhook", Keys);
        Name = group.Key;
        var url = ReadUrl(group.GetSection("Url"));
        Url = new UriBuilder(url) { UserName = "", Password = "" }.Uri;
        Credentials = url.UserInfo is "" ? null : ToBasic(url.UserInfo);
        Secrets = ReadSecrets(group.GetSection("Secret"));
        Kinds = ReadKinds(group.GetSection("Types"));
    }

    public string Name { get; }

    public Uri Url { get; }

    /// <summary>The user and password that the URL had, for Basic authentication.</summary>
    public string? Credentials { get; }

    /// <summary>Each signs every message. There are two while one replaces the other.</summary>
    public byte[][] Secrets { get; }

    public ChangeKind[] Kinds { get; }

    /// <exception cref="SetupException">A setting is wrong. The message names it.</exception>
    public static WebhookSettings[] Read(IConfiguration configuration)
    {
        // An empty variable, as Compose passes for one that is unset, is no setting.
        var groups = configuration.GetSection(Section).GetChildren().Where(group => ValuesOf(group).Any());
        return [.. groups.Select(group => new WebhookSettings(group))];
    }

    // One value, or the items of an array.
    private static IEnumerable<string> ValuesOf(IConfigurationSection setting) =>
        setting.AsEnumerable().Select(entry => entry.Value?.Trim() ?? "").Where(value => value != "");

    private static Uri ReadUrl(IConfigurationSection setting)
    {
        Uri.TryCreate(setting.Value?.Trim(), UriKind.Absolute, out var url);
        if (url is not { Scheme: "http" or "https" })
        {
            throw Wrong(setting, "must be an http or https URL");
        }

        return url;
    }

    private static string ToBasic(string userInfo)
    {
        var userAndPassword = userInfo.Contains(':') ? userInfo : $"{userInfo}:";
        return Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(userAndPassword)));
    }

    private static byte[][] ReadSecrets(IConfigurationSection setting)
    {
        var secrets = string.Join(',', ValuesOf(setting)).Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (secrets is [] || !Array.TrueForAll(secrets, IsSecret))
        {
            throw Wrong(
                setting,
                $"must be {SecretPrefix} and then at least {ShortestSecret} bytes in base64, "
                    + $"as from: echo {SecretPrefix}$(openssl rand -base64 32)"
            );
        }

        return Array.ConvertAll(secrets, secret => Convert.FromBase64String(secret[SecretPrefix.Length..]));
    }

    private static bool IsSecret(string text) =>
        text.StartsWith(SecretPrefix, StringComparison.Ordinal)
        && Base64.IsValid(text.AsSpan(SecretPrefix.Length), out var bytes)
        && bytes >= ShortestSecret;

    private static ChangeKind[] ReadKinds(IConfigurationSection setting)
    {
        var names = string.Join(',', ValuesOf(setting));
        if (names is "")
        {
            return EventKinds.ForOwners;
        }

        return EventKinds.Parse(names, EventKinds.All)
            ?? throw Wrong(setting, $"must be any of these, with commas: {EventKinds.List(EventKinds.All)}");
    }
}
