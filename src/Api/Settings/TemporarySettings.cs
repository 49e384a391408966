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

    // Each group in these is another system, which the server would call.
    private static readonly string[] Receivers = [WebhookSettings.Section, RemoteSectionSettings.Section];

    private static readonly Dictionary<string, string?> Defaults = new() { ["Social:RateLimit:Enabled"] = "false" };

    /// <param name="given">From every source, <paramref name="arguments"/> among them.</param>
    public static IConfiguration Isolate(IConfiguration given, string[] arguments, Action<string> warn)
    {
        var inherited = InheritedReceivers(given, arguments);
        foreach (var group in inherited)
        {
            warn($"{RefusedException.Quote(group)} is ignored, since its Url is not an argument.");
        }

        string[] ignored = [.. Ignored, .. inherited];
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

    // A real app, on loopback too, would act on a test's signed events, such as that user 42 was deleted.
    private static List<string> InheritedReceivers(IConfiguration given, string[] arguments)
    {
        var named = new ConfigurationBuilder().AddCommandLine(arguments).Build();
        return
        [
            .. Receivers
                .SelectMany(section => given.GetSection(section).GetChildren())
                .Select(group => group.Path)
                .Where(group => named[$"{group}:Url"] is null),
        ];
    }

    private static bool IsWithin(string key, string section) =>
        $"{key}:".StartsWith($"{section}:", StringComparison.OrdinalIgnoreCase);
}
