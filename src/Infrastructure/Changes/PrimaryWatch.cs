using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Changes;

/// <summary>
/// Looks for a new primary while the change log cannot be read. Each host is asked in a loop of its own, so a silent
/// one delays neither a request, nor the poll, nor the question to another.
/// </summary>
internal sealed partial class PrimaryWatch(Database database, Freshness freshness, ILogger<PrimaryWatch> logger)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    protected override Task ExecuteAsync(CancellationToken ct) =>
        Task.WhenAll(database.Hosts.Several.Select(host => WatchAsync(host, ct)));

    private async Task WatchAsync(DatabaseHost host, CancellationToken ct)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(ct))
        {
            try
            {
                if (!freshness.IsKept && await database.Hosts.ProbeAsync(host, ct))
                {
                    LogFound(host.Name);
                }
            }
            catch (Exception error) when (!ct.IsCancellationRequested)
            {
                LogUnanswered(host.Name, error.Message);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Host} is the primary now.")]
    private partial void LogFound(string host);

    [LoggerMessage(LogLevel.Debug, "{Host} did not say whether it is the primary: {Cause}")]
    private partial void LogUnanswered(string host, string cause);
}
