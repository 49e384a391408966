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
                        yield return new SocialEvent(JsonElement.Parse(data), sections) { Position = position };
                    }
                }
            }

            reader = await ReconnectAsync(connection, call, position, ct).ConfigureAwait(false);
        }
    }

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
            catch (Exception error) when (Connection.MayPass(error))
            {
                failure = error;
            }
        }
    }
}
