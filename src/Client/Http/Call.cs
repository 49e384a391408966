using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;

namespace Social.Client;

/// <summary>A request as a value, so that it can be built on and sent any number of times.</summary>
/// <param name="Path">Escaped, and relative to the API's root.</param>
internal sealed record Call(HttpMethod Method, string Path)
{
    public static (string Name, string Value) RespondAsync => ("Prefer", "respond-async");

    public (string Name, string Value)? Header { get; init; }

    /// <summary>Whether its time grows with the data, so that no time-out fits.</summary>
    public bool IsLong { get; init; }

    public bool CanRepeat { get; init; } = true;

    private ImmutableList<(string Name, string Value)> Query { get; init; } = [];

    private Func<HttpContent>? Body { get; init; }

    public static Call Get(params string[] segments) => new(HttpMethod.Get, PathOf(segments));

    public static Call Put(params string[] segments) => new(HttpMethod.Put, PathOf(segments));

    public static Call Post(params string[] segments) => new(HttpMethod.Post, PathOf(segments));

    public static Call Patch(params string[] segments) => new(HttpMethod.Patch, PathOf(segments));

    public static Call Delete(params string[] segments) => new(HttpMethod.Delete, PathOf(segments));

    /// <summary>Replaces a parameter, or with null removes it.</summary>
    public Call With(string name, object? value)
    {
        var others = this with { Query = Query.RemoveAll(parameter => parameter.Name == name) };
        return value is null ? others : others.Adding(name, Format(value));
    }

    /// <summary>Adds values to a parameter that takes several, with commas between them.</summary>
    public Call WithList(string name, IEnumerable<string>? values) =>
        string.Join(',', values ?? []) is { Length: > 0 } list ? Adding(name, list) : this;

    /// <summary>Adds whole sections. A profile would take a part of one for all of it, and keep it.</summary>
    public Call Including(IEnumerable<string>? sections)
    {
        string[] names = [.. sections ?? []];
        if (Array.Find(names, name => name.Contains('.')) is { } path)
        {
            throw new ArgumentException($"'{path}' is a part of a section. Include the whole one.", nameof(sections));
        }

        return WithList("include", names);
    }

    public Call Adding(string name, string value) => this with { Query = Query.Add((name, value)) };

    public Call WithJson(object body, string mediaType = "application/json")
    {
        var bytes = JsonSerializer.SerializeToUtf8Bytes(body, Json.Options);
        return this with { Body = () => new ByteArrayContent(bytes) { Headers = { ContentType = new(mediaType) } } };
    }

    public Call WithFile(Stream file)
    {
        var start = file.CanSeek ? file.Position : 0;
        HttpContent Rewind()
        {
            if (file.CanSeek)
            {
                file.Position = start;
            }

            return new StreamContent(file) { Headers = { ContentType = new("application/octet-stream") } };
        }

        // A refusal should come before the file is sent, and not cut it off.
        return this with
        {
            Body = Rewind,
            Header = ("Expect", "100-continue"),
            CanRepeat = file.CanSeek,
            IsLong = true,
        };
    }

    public HttpRequestMessage ToRequest(Uri root)
    {
        var query = string.Join('&', Query.Select(parameter => $"{parameter.Name}={Escape(parameter.Value)}"));
        var address = new Uri(root, query.Length == 0 ? Path : $"{Path}?{query}");
        var request = new HttpRequestMessage(Method, address) { Content = Body?.Invoke() };
        if (Header is var (name, value))
        {
            request.Headers.Add(name, value);
        }

        return request;
    }

    // A query may hold bare commas, and a list of ids is much shorter with them.
    private static string Escape(string value) => Uri.EscapeDataString(value).Replace("%2C", ",");

    private static string Format(object value) =>
        value switch
        {
            bool flag => flag ? "true" : "false",
            Enum choice => Json.NameOf(choice),
            DateTimeOffset time => time.UtcDateTime.ToString("O"),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private static string PathOf(string[] segments)
    {
        foreach (var segment in segments)
        {
            // No escaping keeps these from leading to another route: unfollowing '..' would delete the user.
            if (string.IsNullOrWhiteSpace(segment) || segment is "." or ".." || segment.ContainsAny('/', '\\'))
            {
                throw new ArgumentException($"'{segment}' cannot be an id, a handle or a section's name.");
            }
        }

        return string.Join('/', segments.Select(Uri.EscapeDataString));
    }
}
