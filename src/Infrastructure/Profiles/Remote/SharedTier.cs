using System.Globalization;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Social.Domain;
using StackExchange.Redis;

namespace Social.Infrastructure.Profiles.Remote;

/// <summary>
/// Redis, where it is configured. It only ever saves a call: when it is down or slow, it has nothing and takes nothing.
/// </summary>
public sealed partial class SharedTier(StoreSettings settings, TimeProvider time, ILogger<SharedTier> logger)
    : IHostedService,
        IAsyncDisposable
{
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(2);

    private ConnectionMultiplexer? redis;
    private long restingUntilTicks;

    internal bool IsUsable =>
        redis is { IsConnected: true } && time.GetUtcNow().UtcTicks >= Volatile.Read(ref restingUntilTicks);

    /// <exception cref="SetupException">The connection string is not valid.</exception>
    public static ConfigurationOptions Parse(string connectionString)
    {
        var options = TryParse(connectionString);
        if (options is null || options.EndPoints.Count == 0)
        {
            throw new SetupException(
                "ConnectionStrings:Redis must have the form host:port,password=…, "
                    + "with options that StackExchange.Redis knows, or redis://user:password@host:port/database."
            );
        }

        options.AbortOnConnectFail = false;
        options.BacklogPolicy = BacklogPolicy.FailFast;
        options.ConnectRetry = 1;
        return options;
    }

    public async Task StartAsync(CancellationToken ct)
    {
        if (settings.Redis is null || settings.RemoteSections.Count == 0)
        {
            return;
        }

        redis = await ConnectionMultiplexer.ConnectAsync(Parse(settings.Redis));
        try
        {
            await ProbeAsync(redis.GetDatabase(), ct);
        }
        catch (Exception error)
        {
            PassOver(error);
        }
    }

    public Task StopAsync(CancellationToken ct) => Task.CompletedTask;

    public ValueTask DisposeAsync() => redis?.DisposeAsync() ?? default;

    /// <summary>One multi-key read. Null for each value that is not there in time.</summary>
    internal async Task<byte[]?[]> ReadAsync(string section, string[] ids, TimeSpan patience)
    {
        try
        {
            var keys = Array.ConvertAll(ids, id => Key(section, id));
            var values = await redis!.GetDatabase().StringGetAsync(keys).WaitAsync(patience, time);
            return Array.ConvertAll(values, value => (byte[]?)value);
        }
        catch (Exception error)
        {
            PassOver(error);
            return new byte[ids.Length][];
        }
    }

    /// <summary>Pipelined, and not waited for.</summary>
    internal void Write(string section, IEnumerable<(string Id, byte[] Value)> values, TimeSpan life)
    {
        if (!IsUsable || life.TotalMilliseconds < 1)
        {
            return;
        }

        Send(database =>
        {
            foreach (var (id, value) in values)
            {
                _ = database.StringSetAsync(Key(section, id), value, life, When.Always, CommandFlags.FireAndForget);
            }
        });
    }

    /// <summary>Frees the space. Should it fail, the value's stamp still keeps it from being used.</summary>
    /// <param name="section">Null for all.</param>
    internal void Forget(string id, string? section)
    {
        if (redis is not { IsConnected: true })
        {
            return;
        }

        foreach (var remote in settings.RemoteSections.Where(remote => section is null || remote.Name == section))
        {
            Send(database => _ = database.KeyDeleteAsync(Key(remote.Name, id), CommandFlags.FireAndForget));
        }
    }

    /// <summary>A wrong password or database shows only in a command.</summary>
    private static async Task ProbeAsync(IDatabase database, CancellationToken ct)
    {
        const int MostTries = 10;
        for (var tries = 1; ; tries++)
        {
            try
            {
                await database.KeyExistsAsync(Key(section: "", id: ""));
                return;
            }
            catch (RedisConnectionException error) when (error.InnerException is null && tries < MostTries)
            {
                // The client may give up connecting a moment before it notes why.
                await Task.Delay(TimeSpan.FromMilliseconds(50), ct);
            }
        }
    }

    private static ConfigurationOptions? TryParse(string connectionString)
    {
        // The parser would take a URL for the name of a host.
        if (connectionString.Contains("://", StringComparison.Ordinal))
        {
            return TryParseUrl(connectionString);
        }

        try
        {
            return ConfigurationOptions.Parse(connectionString);
        }
        catch (ArgumentException)
        {
            // The parser's own message may quote the password.
            return null;
        }
    }

    private static ConfigurationOptions? TryParseUrl(string text)
    {
        const int UsualPort = 6379;
        if (
            !Uri.TryCreate(text, UriKind.Absolute, out var url) || url is not { Scheme: "redis" or "rediss", Query: "" }
        )
        {
            return null;
        }

        var options = new ConfigurationOptions { Ssl = url.Scheme == "rediss" };
        options.EndPoints.Add(url.IdnHost, url.Port < 0 ? UsualPort : url.Port);
        if (url.UserInfo != "")
        {
            // One word alone is the password, as redis-cli reads it.
            var words = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
            options.User = words is [not "" and var user, _] ? user : null;
            options.Password = words[^1];
        }

        var path = url.AbsolutePath.Trim('/');
        if (path == "")
        {
            return options;
        }

        if (!int.TryParse(path, NumberStyles.None, CultureInfo.InvariantCulture, out var database))
        {
            return null;
        }

        options.DefaultDatabase = database;
        return options;
    }

    // The braces put a section's keys in one slot of a Redis cluster, which a multi-key read needs.
    private static RedisKey Key(string section, string id) => $"social:{{{section}}}:{id}";

    // The client refuses some commands before it sends them, such as those for a database that the server lacks.
    private void Send(Action<IDatabase> commands)
    {
        try
        {
            commands(redis!.GetDatabase());
        }
        catch (Exception error)
        {
            PassOver(error);
        }
    }

    private void PassOver(Exception error)
    {
        Volatile.Write(ref restingUntilTicks, (time.GetUtcNow() + Rest).UtcTicks);
        LogUnused(
            error is TimeoutException
                ? "it is slow"
                : error.GetBaseException().Message.ReplaceLineEndings(" ").TrimEnd('.')
        );
    }

    [LoggerMessage(LogLevel.Warning, "Redis is passed over for now: {Cause}.")]
    private partial void LogUnused(string cause);
}
