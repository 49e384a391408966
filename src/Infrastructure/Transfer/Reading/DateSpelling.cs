using System.Globalization;
using System.Text.RegularExpressions;

namespace Social.Infrastructure.Transfer.Reading;

/// <summary>Reads one date as it may be spelled, into UTC. A time without a zone is taken as UTC.</summary>
internal static partial class DateSpelling
{
    private const DateTimeStyles Utc =
        DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;

    // Smaller numbers are weights, years or a spreadsheet's day numbers far more often than moments before March 1973.
    private const decimal LeastUnixTime = 100_000_000;

    private static readonly string[] CompactForms = ["yyyyMMdd", "yyyyMMddHHmmss", "yyyyMMdd'T'HHmmssK"];

    // Picked from those installed: a slim container has none.
    private static readonly CultureInfo[] Languages =
    [
        CultureInfo.InvariantCulture,
        .. CultureInfo
            .GetCultures(CultureTypes.NeutralCultures)
            .Where(culture =>
                culture.Name is "de" or "fr" or "es" or "it" or "pt" or "nl" or "sv" or "pl" or "ru" or "tr"
            ),
    ];

    /// <summary>
    /// Both readings of a date. They differ, or one is null, only for a date such as 01/02/2024. Both are null for no
    /// date.
    /// </summary>
    public static (DateTime? DayFirst, DateTime? MonthFirst) Read(string text)
    {
        if (text.Length > 80)
        {
            return default;
        }

        // Most large files have this form, and trying the others first takes longer than reading it.
        if (StartsAsIso(text))
        {
            var iso = Parse(text);
            return (iso, iso);
        }

        if (YearLast().Match(text) is { Success: true } date)
        {
            var first = date.Groups[1].Value;
            var second = date.Groups[2].Value;
            var year = date.Groups[3].Value;
            var time = date.Groups[4].Value;
            year = year.Length == 4 ? year : (year[0] >= '7' ? "19" : "20") + year;
            return (Parse($"{year}-{second}-{first} {time}"), Parse($"{year}-{first}-{second} {time}"));
        }

        // No exponent: a Unix time such as 1.70669E+12 has lost its last digits.
        var only = Compact(text)
            ?? text switch
            {
                _ when IsNumber(text, NumberStyles.AllowDecimalPoint, out var number) => Unix(number),
                _ when YearFirst().IsMatch(text) => Parse(text),
                _ => WithMonthName(text),
            };
        return (only, only);
    }

    /// <summary>Reads only ISO 8601, which has one meaning. Null for anything else.</summary>
    public static DateTime? ReadIso(string text)
    {
        // The framework's parser passes over a NUL at the end.
        if (text.Contains('\0'))
        {
            return null;
        }

        return StartsAsIso(text) ? Parse(text) : Compact(text);
    }

    public static bool IsDate(string text) => Read(text) != default;

    public static bool IsSmallNumber(string text) =>
        IsNumber(text, NumberStyles.Float, out var number) && number < LeastUnixTime && Compact(text) is null;

    private static bool StartsAsIso(string text) =>
        text is [_, _, _, _, '-', _, _, '-', ..] && YearFirst().IsMatch(text);

    private static bool IsNumber(string text, NumberStyles styles, out decimal number) =>
        decimal.TryParse(text.Replace(',', '.'), styles, CultureInfo.InvariantCulture, out number);

    private static DateTime? Compact(string text) =>
        text.Length is 8 or 14 or >= 15
        && text is ['1', '9', ..] or ['2', '0', ..]
        && DateTime.TryParseExact(text, CompactForms, CultureInfo.InvariantCulture, Utc, out var at)
            ? at
            : null;

    // Seconds, milliseconds, microseconds or nanoseconds: for any date from 1973 on, the size tells which.
    private static DateTime? Unix(decimal number)
    {
        if (number is < LeastUnixTime or >= 1e20m)
        {
            return null;
        }

        var ticksPerUnit = number switch
        {
            < 1e11m => 1e7m,
            < 1e14m => 1e4m,
            < 1e17m => 10m,
            _ => 0.01m,
        };
        return DateTime.UnixEpoch.AddTicks((long)(number * ticksPerUnit));
    }

    // The framework would fill in a missing day or year, so both must be there.
    private static DateTime? WithMonthName(string text)
    {
        text = Ordinal().Replace(ZoneBeforeYear().Replace(text, "$3 $1 $2"), "");
        var date = Time().Replace(text, "");
        return date.Any(char.IsLetter) && DayAndYear().IsMatch(date)
            ? Languages.Select(language => Parse(text, language)).FirstOrDefault(at => at is not null)
            : null;
    }

    private static DateTime? Parse(string text, CultureInfo? language = null) =>
        DateTimeOffset.TryParse(
            text.Replace("UTC", "GMT", StringComparison.OrdinalIgnoreCase),
            language ?? CultureInfo.InvariantCulture,
            Utc,
            out var at
        )
            ? at.UtcDateTime
            : null;

    [GeneratedRegex(@"\A([0-9]{1,2})[/.-] ?([0-9]{1,2})[/.-] ?([0-9]{4}|[0-9]{2})(?:[\s,T]+(.*:.*))?\z")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"\A[0-9]{4}[/.年-] ?[0-9]{1,2}[/.月-] ?[0-9]")]
    private static partial Regex YearFirst();

    // Twitter's form: Wed Oct 10 20:19:24 +0000 2018.
    [GeneratedRegex(@"([0-9:]{8}) ([+-][0-9]{4}|UTC|GMT) ([0-9]{4})\z")]
    private static partial Regex ZoneBeforeYear();

    [GeneratedRegex(@"(?<=[0-9])(st|nd|rd|th|er)\b| at\b")]
    private static partial Regex Ordinal();

    [GeneratedRegex("[0-9]{1,2}:[0-9].*")]
    private static partial Regex Time();

    [GeneratedRegex("[0-9][^0-9]+[0-9]")]
    private static partial Regex DayAndYear();
}
