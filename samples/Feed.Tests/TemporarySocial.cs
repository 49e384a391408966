using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Social.Feed.Tests;

/// <summary>A real Social with an empty store, for as long as this is held.</summary>
public sealed class TemporarySocial(Process process, string url, string signingKey) : IDisposable
{
    public string Url => url;

    public string SigningKey => signingKey;

    public static async Task<TemporarySocial> StartAsync(params string[] settings)
    {
        var command = AppContext.GetData("SocialCommand") as string ?? "social";
        var start = new ProcessStartInfo(command, ["serve", "--temporary", .. settings])
        {
            RedirectStandardOutput = true,

            // Trades top speed for a quicker start.
            Environment = { ["DOTNET_TC_QuickJit"] = "1" },
        };
        var process = Process.Start(start)!;
        var line = await process.StandardOutput.ReadLineAsync();
        var ready = JsonNode.Parse(line ?? throw new InvalidOperationException("Social did not start."))!;
        return new(process, (string)ready["url"]!, (string)ready["signingKey"]!);
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
