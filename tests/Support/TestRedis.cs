using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Garnet;
using StackExchange.Redis;

namespace Social.Support;

/// <summary>A throwaway server on loopback: redis-server where it is installed, else Garnet in this process.</summary>
public sealed class TestRedis : IAsyncDisposable
{
    private Process? process;
    private GarnetServer? garnet;
    private ConnectionMultiplexer client = null!;

    public int Port { get; } = LoopbackServer.FreePort();

    public static async Task<TestRedis> StartAsync(string? password = null)
    {
        var redis = new TestRedis();
        string[] address = ["--bind", "127.0.0.1", "--port", $"{redis.Port}"];
        string[] options = ["--save", "", "--loglevel", "warning", "--requirepass", password ?? ""];
        try
        {
            redis.process = Process.Start(
                new ProcessStartInfo("redis-server", [.. address, .. options]) { RedirectStandardOutput = true }
            );
        }
        catch (Win32Exception)
        {
            string[] auth = password is null ? [] : ["--auth", "Password", "--password", password];
            redis.garnet = new([.. address, "--memory", "64m", "--index", "1m", .. auth]);
            redis.garnet.Start();
        }

        // The client would wait out its time-out, once for each retry.
        await Eventually.TrueAsync(redis.IsListeningAsync);
        redis.client = await ConnectionMultiplexer.ConnectAsync(
            $"127.0.0.1:{redis.Port},abortConnect=false,connectRetry=10,allowAdmin=true,password={password}"
        );
        await Eventually.TrueAsync(() => Task.FromResult(redis.client.IsConnected));
        return redis;
    }

    public Task<long> CountAsync() => client.GetServers()[0].DatabaseSizeAsync();

    public async ValueTask DisposeAsync()
    {
        await client.DisposeAsync();
        process?.Kill();
        await (process?.WaitForExitAsync() ?? Task.CompletedTask);
        process?.Dispose();
        garnet?.Dispose();
        process = null;
        garnet = null;
    }

    private async Task<bool> IsListeningAsync()
    {
        using var probe = new TcpClient();
        try
        {
            await probe.ConnectAsync(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
