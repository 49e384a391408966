using System.Globalization;
using System.Text.RegularExpressions;
using Social.Domain;
using Social.Infrastructure.Profiles.Remote;
using static Social.Api.Settings.NamedSettings;

namespace Social.Api.Settings;

/// <summary>
/// Reads <c>Social:RemoteSections</c>. No message quotes a URL or a header's value, which may hold a secret.
/// </summary>
internal static partial class RemoteSectionSettings
{
    public const string Section = "Social:RemoteSections";

    public static readonly string[] Keys = ["Url", "Ttl", "Timeout", "Headers"];

    private static readonly TimeSpan DefaultLife = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(2);

    /// <exception cref="SetupException">A setting is wrong. The message names it.</exception>
    public static RemoteSettings[] Read(IConfiguration configuration) =>
        [.. configuration.GetSection(Section).GetChildren().Select(ReadOne)];

    private static RemoteSettings ReadOne(IConfigurationSection section)
    {
        Check(section, "a section", Keys);
        return new RemoteSettings(
            section.Key,
            ReadUrl(section.GetSection("Url")),
            ReadDuration(section.GetSection("Ttl"), least: "10ms", most: "365d") ?? DefaultLife,
            ReadDuration(section.GetSection("Timeout"), least: "10ms", most: "1m") ?? DefaultTimeout,
            ReadHeaders(section.GetSection("Headers"))
        );
    }

    private static Uri ReadUrl(IConfigurationSection setting)
    {
        Uri.TryCreate(setting.Value?.Trim(), UriKind.Absolute, out var url);
        if (url is not { Scheme: "http" or "https", UserInfo: "" })
        {
            throw Wrong(setting, "must be an http or https URL, with any credentials in Headers");
        }

        return url;
    }

    /// <summary>Null when the setting is not given.</summary>
    private static TimeSpan? ReadDuration(IConfigurationSection setting, string least, string most)
    {
        if (string.IsNullOrWhiteSpace(setting.Value))
        {
            return null;
        }

        var duration = ParseDuration(setting.Value.Trim());
        if (duration is null || duration < ParseDuration(least) || duration > ParseDuration(most))
        {
            throw Wrong(setting, $"must be a duration from {least} to {most}, such as 30s or 00:00:30");
        }

        return duration;
    }

    private static TimeSpan? ParseDuration(string text)
    {
        var match = ShortDuration().Match(text);
        if (match.Success)
        {
            var number = int.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture);
            return TimeSpan.FromMilliseconds(number * MillisecondsIn(match.Groups["unit"].Value));
        }

        // A bare number is refused, since .NET would read "30" as 30 days.
        var isClockTime = text.Split(':') is [_, _, _];
        return isClockTime && TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var parsed) ? parsed : null;
    }

    private static long MillisecondsIn(string unit) =>
        unit.ToLowerInvariant() switch
        {
            "ms" => 1,
            "s" => TimeSpan.MillisecondsPerSecond,
            "m" => TimeSpan.MillisecondsPerMinute,
            "h" => TimeSpan.MillisecondsPerHour,
            "d" => TimeSpan.MillisecondsPerDay,
            _ => throw new ArgumentOutOfRangeException(nameof(unit)),
        };

    private static Dictionary<string, string> ReadHeaders(IConfigurationSection headers)
    {
        if (!string.IsNullOrEmpty(headers.Value))
        {
            throw Wrong(headers, "must be followed by a header's name, as in Headers:Authorization");
        }

        return headers.GetChildren().ToDictionary(header => header.Key, ReadHeaderValue);
    }

    private static string ReadHeaderValue(IConfigurationSection header)
    {
        using var trial = new HttpRequestMessage();
        var value = header.Value?.Trim();
        if (value is null || !value.All(IsPrintableAscii) || !trial.Headers.TryAddWithoutValidation(header.Key, value))
        {
            throw Wrong(header, "must be a request header with a value of printable ASCII");
        }

        return value;
    }

    private static bool IsPrintableAscii(char letter) => letter is >= ' ' and <= '~';

    [GeneratedRegex(@"\A(?<number>[0-9]{1,6}) ?(?<unit>ms|s|m|h|d)\z", RegexOptions.IgnoreCase)]
    private static partial Regex ShortDuration();
}
