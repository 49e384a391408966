using System.Net;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Social.Client;

/// <summary>One endless sequence of events, out of as many connections as it takes.</summary>
internal static class EventFeed
{
    public static async IAsyncEnumerable<SocialEvent> ReadAsync(
        Connection connection,
        Call call,
        string? position,
        [EnumeratorCancellation] CancellationToken ct
    )
    {
        var sections = new SectionLoader(connection);

        // A server that was never reached may be a wrong address, so the first connection is not tried for ever.
        var reader = await EventReader.OpenAsync(connection, call, position, ct).ConfigureAwait(false);
        while (true)
        {
            using (reader)
            {
                while (await reader.ReadAsync(ct).ConfigureAwait(false) is var (id, data))
                {
                    position = id ?? position;
                    if (data is not null)
                    {
                        yield return Read(reader, data, sections, position);
                    }
                }
            }

            reader = await ReconnectAsync(connection, call, position, ct).ConfigureAwait(false);
        }
    }

    /// <summary>The id that a stream starts with.</summary>
    public static async Task<string> ReadPositionAsync(Connection connection, Call call, CancellationToken ct)
    {
        using var reader = await EventReader.OpenAsync(connection, call, position: null, ct).ConfigureAwait(false);
        var opening = await reader.ReadAsync(ct).ConfigureAwait(false);
        return opening?.Id ?? throw new HttpRequestException("The stream did not start with its position.");
    }

    private static SocialEvent Read(EventReader reader, string data, SectionLoader sections, string? position)
    {
        try
        {
            return new SocialEvent(JsonElement.Parse(data), sections) { Position = position };
        }
        catch (Exception error) when (Json.IsWrongShape(error))
        {
            throw reader.Foreign();
        }
    }

    // The address was right before, so whatever is not Social's own refusal is an outage.
    private static bool MayPass(Exception error) =>
        Connection.MayPass(error)
        || error is SocialException { StatusCode: >= HttpStatusCode.InternalServerError }
        || error is SocialException { Code: ErrorCodes.UnexpectedAnswer };

    private static async Task<EventReader> ReconnectAsync(
        Connection connection,
        Call call,
        string? position,
        CancellationToken ct
    )
    {
        Exception? failure = null;
        for (var failures = 0; ; failures++)
        {
            await connection.PauseAsync(failure, failures, ct).ConfigureAwait(false);
            try
            {
                var once = call with { CanRepeat = false };
                return await EventReader.OpenAsync(connection, once, position, ct).ConfigureAwait(false);
            }
            catch (Exception error) when (MayPass(error))
            {
                failure = error;
            }
        }
    }
}
