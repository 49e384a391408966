using System.Globalization;
using Microsoft.OpenApi;
using Social.Domain;
using Social.Infrastructure.Transfer.Reading;

namespace Social.Api.Http;

/// <summary>A query parameter. One declaration both reads it and describes it in the OpenAPI document.</summary>
internal abstract record QueryParameter(string Name, string Description, OpenApiSchema Schema)
{
    private const string DateFormat = "yyyy-MM-dd";

    /// <summary>What Swagger UI fills in, for a parameter without which the call would fail.</summary>
    public string? Example { get; init; }

    /// <summary>The name of its schema in the document, if that is a set of choices.</summary>
    public string? SchemaName { get; init; }

    public static QueryParameter<string?> Text(string name, string description, int? most = null) =>
        new(
            name,
            description,
            new() { Type = JsonSchemaType.String, MaxLength = most },
            $"text without a NUL character{(most is null ? "" : $", at most {most} long")}",
            text => text.Contains('\0') || text.Length > most ? null : text
        );

    /// <summary>Values separated by commas. The parameter may also be repeated.</summary>
    public static QueryParameter<string?> List(string name, string description) =>
        Text(name, description) with
        {
            MayRepeat = true,
        };

    public static QueryParameter<bool?> Flag(string name, string description) =>
        new(name, description, new() { Type = JsonSchemaType.Boolean }, "true or false", ParseFlag);

    public static QueryParameter<int?> Number(string name, int least, int most, string description) =>
        new(
            name,
            description,
            new()
            {
                Type = JsonSchemaType.Integer,
                Minimum = $"{least}",
                Maximum = $"{most}",
            },
            $"a whole number from {least} to {most}",
            text => ParseNumber(text, least, most)
        );

    public static QueryParameter<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        new(
            name,
            description,
            new() { Type = JsonSchemaType.String, Enum = [.. Enum.GetValues<T>().Select(Option.Name)] },
            $"one of: {Option.List<T>()}",
            Option.Parse<T>
        )
        {
            SchemaName = typeof(T).Name,
        };

    public static QueryParameter<DateTime?> Time(string name, string description) =>
        new(
            name,
            description,
            new() { Type = JsonSchemaType.String },
            "a date or a time in ISO 8601, such as 2026-03-01 or 2026-03-01T12:00:00Z",
            ParseTime
        );

    // The framework's parser passes over a NUL at the end.
    private static bool? ParseFlag(string text) =>
        bool.TryParse(text, out var flag) && !text.Contains('\0') ? flag : null;

    private static int? ParseNumber(string text, int least, int most)
    {
        if (!text.All(char.IsAsciiDigit) || !int.TryParse(text, CultureInfo.InvariantCulture, out var number))
        {
            return null;
        }

        return number >= least && number <= most ? number : null;
    }

    private static DateTime? ParseTime(string text)
    {
        if (text.Length > DateFormat.Length && text[DateFormat.Length] == ' ')
        {
            text = $"{text[..DateFormat.Length]}T{text[(DateFormat.Length + 1)..]}";
        }

        // The + of an offset arrives as a space when the caller has not escaped it.
        if (DateSpelling.ReadIso(text.Replace(' ', '+').ToUpperInvariant()) is not { } time)
        {
            return null;
        }

        // Stored times are whole microseconds. Rounding up keeps both "at or after" and "before" exact.
        var microseconds = (time.Ticks + TimeSpan.TicksPerMicrosecond - 1) / TimeSpan.TicksPerMicrosecond;
        var ticks = microseconds * TimeSpan.TicksPerMicrosecond;
        return new DateTime(Math.Min(ticks, DateTime.MaxValue.Ticks), DateTimeKind.Utc);
    }
}

/// <param name="Expected">What a valid value is, for the refusal.</param>
/// <param name="Parse">Gets trimmed text that is not empty; returns null when it is not valid.</param>
internal sealed record QueryParameter<T>(
    string Name,
    string Description,
    OpenApiSchema Schema,
    string Expected,
    Func<string, T> Parse
) : QueryParameter(Name, Description, Schema)
{
    public bool MayRepeat { get; init; }

    /// <summary>Null when the parameter is absent or empty, as a form sends a field that was not filled in.</summary>
    public T? Read(HttpRequest request)
    {
        var values = request.Query[Name];
        if (values.Count > 1 && !MayRepeat)
        {
            throw new RefusedException(Refusal.InvalidParameter, $"'{Name}' is given more than once.");
        }

        var text = values.ToString().Trim();
        if (text.Length == 0)
        {
            return default;
        }

        var value = Parse(text);
        if (value is null)
        {
            throw new RefusedException(
                Refusal.InvalidParameter,
                $"'{Name}' must be {Expected}, not {RefusedException.Quote(text)}."
            );
        }

        return value;
    }
}
