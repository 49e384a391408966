using System.Security.Cryptography;
using Social.Domain;

namespace Social.Api.Settings;

/// <summary>
/// The configuration of <c>serve --temporary</c>. Tests inherit their environment, which may be a real server's, so
/// whatever could lead to real data is taken out.
/// </summary>
internal static class TemporarySettings
{
    private const int KeyLength = 64;

    private static readonly string[] Ignored = ["ConnectionStrings", "Kestrel:Endpoints", "Social:DataDirectory"];

    private static readonly Dictionary<string, string?> Defaults = new() { ["Social:RateLimit:Enabled"] = "false" };

    /// <param name="given">From every source, <paramref name="arguments"/> among them.</param>
    public static IConfiguration Isolate(IConfiguration given, string[] arguments, Action<string> warn)
    {
        var webhooks = InheritedRemoteWebhooks(given, arguments);
        foreach (var webhook in webhooks)
        {
            warn($"{RefusedException.Quote(webhook)} is ignored, since it is not on loopback. Give it as arguments.");
        }

        string[] ignored = [.. Ignored, .. webhooks];
        var kept = given
            .AsEnumerable()
            .Where(setting => setting.Value is not null && !ignored.Any(section => IsWithin(setting.Key, section)));
        var forced = new Dictionary<string, string?>
        {
            ["Social:Auth:SigningKey"] = RandomNumberGenerator.GetHexString(KeyLength),
            ["Social:Migrate"] = "true",

            // Standard output is for the one line.
            ["Logging:Console:LogToStandardErrorThreshold"] = "Trace",
        };
        return new ConfigurationBuilder()
            .AddInMemoryCollection(Defaults)
            .AddInMemoryCollection(kept)
            .AddInMemoryCollection(forced)
            .Build();
    }

    // A real receiver would act on a test's events, such as that user 42 was deleted.
    private static List<string> InheritedRemoteWebhooks(IConfiguration given, string[] arguments)
    {
        var named = new ConfigurationBuilder().AddCommandLine(arguments).Build();
        return
        [
            .. given
                .GetSection(WebhookSettings.Section)
                .GetChildren()
                .Where(webhook => named[$"{webhook.Path}:Url"] is null && IsRemote(webhook["Url"]))
                .Select(webhook => webhook.Path),
        ];
    }

    private static bool IsRemote(string? url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var address) && !address.IsLoopback;

    private static bool IsWithin(string key, string section) =>
        $"{key}:".StartsWith($"{section}:", StringComparison.OrdinalIgnoreCase);
}
