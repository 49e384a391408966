using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using Social.Api.Auth;
using Social.Api.Users;
using Social.Domain;
using Social.Domain.Entities;
using Social.Infrastructure;
using Social.Infrastructure.Events;
using Social.Infrastructure.Profiles;

namespace Social.Api.Events;

/// <summary>
/// Writes a stream as server-sent events. Not through the framework's formatter, which cannot send an id or a comment
/// without an event.
/// </summary>
internal sealed class EventSender(
    EventHub hub,
    EventLog log,
    SectionRegistry sections,
    TokenChecker tokens,
    IHostApplicationLifetime host,
    TimeProvider time
)
{
    public const string ContentType = "text/event-stream";

    private const int ReconnectMilliseconds = 1000;

    // Shorter than the idle time-out of common proxies.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LongestLife = TimeSpan.FromDays(30);
    private static readonly TimeSpan BetweenChecks = TimeSpan.FromMinutes(1);

    public async Task SendAsync(HttpContext context, EventQuery query)
    {
        var includes = sections.Parse(UserParameters.Sections.Read(context.Request));
        var resumed = ReadPosition(context.Request);
        using var stream = await EventFeed.OpenAsync(hub, log, query, context.RequestAborted);
        using var expiry = new CancellationTokenSource(TimeLeft(Caller.Of(context)), time);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(
            context.RequestAborted,
            host.ApplicationStopping,
            stream.Dropped,
            expiry.Token
        );
        var from = resumed ?? stream.Start;
        var response = context.Response;
        response.ContentType = ContentType;
        response.Headers.CacheControl = "no-store";
        response.Headers["X-Accel-Buffering"] = "no";
        var watch = EndOnceDistrustedAsync(context.Request.Headers.Authorization.ToString(), end);
        try
        {
            // An id from the start, so that a reader who is cut off before the first event can resume too.
            var opening = $"retry: {ReconnectMilliseconds}\nid: {from}\n\n";
            await response.BodyWriter.WriteAsync(Encoding.UTF8.GetBytes(opening), end.Token);
            await PumpAsync(
                stream.ReadAsync(from, end.Token),
                response.BodyWriter,
                includes,
                withOwners: query.Owner is null,
                end.Token
            );
        }
        catch (OperationCanceledException) when (end.IsCancellationRequested)
        {
            if (stream.Dropped.IsCancellationRequested)
            {
                // An orderly end would wait for the very reader who is too slow.
                context.Abort();
            }
        }
        finally
        {
            await end.CancelAsync();
            await watch.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static StreamPosition? ReadPosition(HttpRequest request)
    {
        var text = request.Headers["Last-Event-ID"].ToString().Trim();
        if (text.Length == 0)
        {
            return null;
        }

        if (StreamPosition.Parse(text) is not { } position)
        {
            throw new RefusedException(
                Refusal.InvalidParameter,
                "Last-Event-ID must be an id that a stream sent, or the id of an event."
            );
        }

        return position;
    }

    private static void WriteEvent(PipeWriter output, StreamPosition position, ChangeKind kind, object item)
    {
        Encoding.UTF8.GetBytes($"id: {position}\nevent: {Option.Name(kind)}\ndata: ", output);
        output.Write(PublicJson.Serialize(item));
        output.Write("\n\n"u8);
    }

    // A provider may withdraw a key long before the tokens that it signed expire.
    private async Task EndOnceDistrustedAsync(string header, CancellationTokenSource end)
    {
        using var timer = new PeriodicTimer(BetweenChecks, time);
        try
        {
            while (await timer.WaitForNextTickAsync(end.Token))
            {
                await tokens.CheckAsync(header, end.Token);
            }
        }
        catch (RefusedException)
        {
            await end.CancelAsync();
        }
    }

    private TimeSpan TimeLeft(Caller caller)
    {
        var untilExpiry = caller.Expires - time.GetUtcNow();
        return TimeSpan.FromTicks(Math.Clamp(untilExpiry.Ticks, 0, LongestLife.Ticks));
    }

    private async Task PumpAsync(
        IAsyncEnumerable<EventBatch> stream,
        PipeWriter output,
        IReadOnlyList<Include> includes,
        bool withOwners,
        CancellationToken ct
    )
    {
        await using var batches = stream.GetAsyncEnumerator(ct);
        while (await WaitWithHeartbeatsAsync(batches.MoveNextAsync().AsTask(), output))
        {
            var batch = batches.Current;
            IEnumerable<object> items = withOwners
                ? await EventPresenter.ForAdminAsync(batch.Events, includes, ct)
                : await EventPresenter.ForOwnerAsync(batch.Events, includes, ct);
            foreach (var (seen, item) in batch.Events.Zip(items))
            {
                WriteEvent(
                    output,
                    new StreamPosition(seen.Change.Id, batch.Before, batch.Upto),
                    seen.Change.Kind,
                    item
                );
            }

            await output.FlushAsync(ct);
        }
    }

    private async Task<bool> WaitWithHeartbeatsAsync(Task<bool> next, PipeWriter output)
    {
        while (true)
        {
            Task nextOrTimeout = next.WaitAsync(Heartbeat, time);
            await nextOrTimeout.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (next.IsCompleted)
            {
                return await next;
            }

            await output.WriteAsync(":\n\n"u8.ToArray());
        }
    }
}
