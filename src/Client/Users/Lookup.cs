using System.Text.Json;

namespace Social.Client;

/// <summary>Asks a route that takes <c>ids</c> about any number of users, in as few requests as fit.</summary>
internal static class Lookup
{
    private const int MostUsers = 100;

    // Common proxies refuse a request line over 8 KiB.
    private const int LongestList = 7500;

    public static Task<Found<T>> UsersAsync<T>(
        Connection connection,
        IEnumerable<string> users,
        IEnumerable<string>? include,
        Func<JsonElement, T> read,
        CancellationToken ct
    ) => RunAsync(connection, Call.Get("users").Including(include), users, MostUsers, read, ct);

    /// <param name="most">How many the route takes at once.</param>
    public static async Task<Found<T>> RunAsync<T>(
        Connection connection,
        Call call,
        IEnumerable<string> users,
        int most,
        Func<JsonElement, T> read,
        CancellationToken ct
    )
    {
        Found<T> ReadPart(JsonElement answer) =>
            new(answer.Items(read), answer.Items(name => name.GetString()!, "missing"));

        List<T> items = [];
        List<string> missing = [];
        foreach (var part in Split(users, most))
        {
            var found = await connection.ReadAsync(call.WithList("ids", part), ReadPart, ct).ConfigureAwait(false);
            items.AddRange(found.Items);
            missing.AddRange(found.Missing);
        }

        return new(items, missing);
    }

    private static List<List<string>> Split(IEnumerable<string> users, int most)
    {
        List<List<string>> parts = [];
        var length = 0;
        foreach (var user in users)
        {
            // The server would read these as no user, or as several.
            if (string.IsNullOrWhiteSpace(user) || user.Contains(','))
            {
                throw new ArgumentException($"'{user}' cannot be an id or a handle.", nameof(users));
            }

            var added = Uri.EscapeDataString(user).Length + 1;
            if (parts is [] || parts[^1].Count == most || length + added > LongestList)
            {
                parts.Add([]);
                length = 0;
            }

            parts[^1].Add(user);
            length += added;
        }

        return parts;
    }
}
