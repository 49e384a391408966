using System.Text.Json;

namespace Social.Benchmarks.Load;

/// <summary>One run of wrk. Latencies are in milliseconds.</summary>
/// <param name="Seconds">Zero if an answer never came.</param>
internal sealed record Round(long Answers, double Seconds, double P50, double P99, long BadStatuses, long SocketErrors)
{
    public double Rate => Answers / Seconds;
}

/// <summary>Drives one server with the requests in a file.</summary>
internal sealed record Wrk(Server Server, string RequestFile, int OpenConnections, double Seconds)
{
    public const int Connections = 16;

    private const int PatienceSeconds = 20;

    public static string Script { get; } = Path.Combine(AppContext.BaseDirectory, "Load", "replay.lua");

    /// <summary>How many requests to pass over at the start.</summary>
    public long Skip { get; init; }

    public bool Once { get; init; }

    /// <summary>Also fails on a status below 400 that is not 2xx, at a cost to the rate.</summary>
    public bool Strict { get; init; }

    public static async Task<string> VersionAsync(CancellationToken ct)
    {
        await using var wrk = new Child(new("wrk", ["--version"]));
        return (await wrk.LineAsync("wrk ", ct)).Split(' ')[0];
    }

    public static Task WriteAsync(string file, Request[] requests, CancellationToken ct)
    {
        Check.That(requests.Length > 0, "The graph is too small to give a round any requests.");
        return File.WriteAllLinesAsync(
            file,
            requests.Select(request => $"{request.Method}\t{request.Path}\t{request.Token}\t{request.Encoding}"),
            ct
        );
    }

    public async Task<Round> RunAsync(CancellationToken ct)
    {
        // The script ends the round, so wrk's own duration only bounds the wait for a server that hangs.
        await using var wrk = new Child(
            new(
                "wrk",
                [
                    "-t1",
                    $"-c{OpenConnections}",
                    $"-d{(int)Seconds + PatienceSeconds}",
                    "--timeout",
                    $"{PatienceSeconds}",
                    "-s",
                    Script,
                    $"{Server.Address}",
                    "--",
                    RequestFile,
                    $"{Seconds}",
                    $"{OpenConnections}",
                    $"{Skip}",
                    Once ? "once" : "cycle",
                    Strict ? "strict" : "fast",
                ]
            )
        );
        await wrk.SucceedAsync(ct);
        var round = JsonSerializer.Deserialize<Round>(await wrk.LineAsync("result ", ct), JsonSerializerOptions.Web)!;
        Check.That(
            round is { BadStatuses: 0, SocketErrors: 0, Answers: > 0, Seconds: > 0 },
            $"{Server.Name} gave {round.Answers:N0} answers, {round.BadStatuses:N0} of them not 2xx, "
                + $"with {round.SocketErrors:N0} socket errors"
                + $"{(round.Seconds > 0 ? "" : ", and left some unanswered")}.\n{Server.Process.Output}"
        );
        return round;
    }
}
