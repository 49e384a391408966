using System.Net;
using System.Net.Sockets;

namespace Social.Support;

/// <summary>
/// A loopback relay to one of the test's servers that can stop passing bytes without closing anything, as a failed
/// network does.
/// </summary>
public sealed class Link : IAsyncDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();
    private volatile TaskCompletionSource? stall;
    private volatile int serverPort;

    public Link(string host, int port)
    {
        serverPort = port;
        listener.Start();
        _ = AcceptAsync(host);
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>Like a name that moves to another server: only new connections go there.</summary>
    public void MoveTo(int port) => serverPort = port;

    /// <summary>New connections are accepted, and hear nothing either.</summary>
    public void Stall() => stall = new();

    public void Resume() => stall?.TrySetResult();

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        listener.Dispose();
        stop.Dispose();
    }

    private async Task AcceptAsync(string host)
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync(stop.Token), host, serverPort, stop.Token);
        }
    }

    // A stalled link also keeps it from the node that the server has refused or reset the connection.
    private async Task RelayAsync(TcpClient node, string host, int port, CancellationToken ct)
    {
        using (node)
        using (var server = new TcpClient { NoDelay = true })
        {
            try
            {
                node.NoDelay = true;
                await server.ConnectAsync(host, port, ct);
                await Task.WhenAny(
                    CopyAsync(node.GetStream(), server.GetStream(), ct),
                    CopyAsync(server.GetStream(), node.GetStream(), ct)
                );
            }
            finally
            {
                await WaitOutStallAsync(ct);
            }
        }
    }

    private Task WaitOutStallAsync(CancellationToken ct) => stall?.Task.WaitAsync(ct) ?? Task.CompletedTask;

    private async Task CopyAsync(Stream from, Stream to, CancellationToken ct)
    {
        var buffer = new byte[16 * 1024];
        for (var count = 1; count > 0; )
        {
            count = await from.ReadAsync(buffer, ct);
            await WaitOutStallAsync(ct);
            await to.WriteAsync(buffer.AsMemory(0, count), ct);
        }
    }
}
