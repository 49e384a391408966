namespace Social.Client;

/// <summary>
/// Reads one connection of server-sent events. Not through the framework's parser, which shows neither a heartbeat nor
/// the id without an event that a stream starts with.
/// </summary>
internal sealed class EventReader(HttpResponseMessage response, StreamReader lines, TimeProvider time) : IDisposable
{
    // Three of the server's heartbeats.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(45);

    public static async Task<EventReader> OpenAsync(
        Connection connection,
        Call call,
        string? position,
        CancellationToken ct
    )
    {
        var resumed = string.IsNullOrEmpty(position) ? call : call with { Header = ("Last-Event-ID", position) };
        var response = await connection.OpenAsync(resumed, "text/event-stream", ct).ConfigureAwait(false);
        var body = await response.Content.ReadAsStreamAsync(ct).ConfigureAwait(false);
        return new(response, new StreamReader(body), connection.Options.TimeProvider);
    }

    /// <returns>The next whole message, or null once the connection has ended, broken or gone silent.</returns>
    public async Task<(string? Id, string? Data)?> ReadAsync(CancellationToken ct)
    {
        string? id = null;
        string? data = null;
        while (await ReadLineAsync(ct).ConfigureAwait(false) is { } line)
        {
            switch (line.Split(':', 2))
            {
                case [""]:
                    return (id, data);
                case ["id", var value]:
                    id = value.Trim();
                    break;
                case ["data", var value]:
                    data = data is null ? value : $"{data}\n{value}";
                    break;
            }
        }

        return null;
    }

    /// <summary>The error for a message that is none of Social's events.</summary>
    public SocialException Foreign() => Answers.Foreign(response);

    public void Dispose()
    {
        lines.Dispose();
        response.Dispose();
    }

    private async Task<string?> ReadLineAsync(CancellationToken ct)
    {
        using var silence = new CancellationTokenSource(LongestSilence, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(ct, silence.Token);
        try
        {
            return await lines.ReadLineAsync(either.Token).ConfigureAwait(false);
        }
        catch (Exception error) when (error is IOException or HttpRequestException or OperationCanceledException)
        {
            ct.ThrowIfCancellationRequested();
            return null;
        }
    }
}
