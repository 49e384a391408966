using System.Text;
using System.Text.Json;
using Npgsql;

namespace Social.Benchmarks.Scenarios;

/// <summary>Each contender is timed until all its bytes have arrived. They are compared afterwards.</summary>
internal sealed record FollowerIds() : Scenario(92, "ids", "All follower ids of the largest list")
{
    private const int LargestPage = 10_000;
    private const string NewestFirst = "ORDER BY at DESC, from_key DESC";

    public override async Task RunAsync(Lab lab)
    {
        var graph = await lab.GraphAsync();
        var social = await lab.SocialAsync(graph);
        await using var connection = await graph.Database.OpenAsync(lab.Ct);

        // So that neither the join nor the sort spills to disk.
        await using var setup = new NpgsqlCommand("SET work_mem = '256MB'", connection);
        await setup.ExecuteNonQueryAsync(lab.Ct);

        // The first pass also compiles the code, maps the buffers and caches the ids.
        List<byte[]> pages = [];
        var cold = await SecondsAsync(async () => pages = await WalkAsync(social, lab.Ct));
        var walked = pages.SelectMany(IdsOfPage).ToArray();
        Check.Count(walked.Length, graph.Users - 1, "follower ids");
        var copied = Lines(await CopyAsync(connection, NewestFirst, lab.Ct));
        Check.That(walked.SequenceEqual(copied), "Social and COPY give different ids.");
        Check.Count(Lines(await CopyAsync(connection, order: "", lab.Ct)).Length, walked.Length, "copied ids");

        List<double> walks = [];
        List<double> ordered = [];
        List<double> unordered = [];
        for (var round = 0; round < lab.Size.Rounds; round++)
        {
            walks.Add(await SecondsAsync(() => WalkAsync(social, lab.Ct)));
            ordered.Add(await SecondsAsync(() => CopyAsync(connection, NewestFirst, lab.Ct)));
            unordered.Add(await SecondsAsync(() => CopyAsync(connection, order: "", lab.Ct)));
        }

        var walk = Median($"Social, {walked.Length:N0} ids in pages of {LargestPage:N0}", walks);
        lab.Report(
            walk,
            Median("Bare `COPY` in the same order", ordered).AsYardstickFor(walk, Target.AtMost(3)),
            Median("Bare `COPY` in no order", unordered).AsYardstickFor(walk, Target.AtMost(3)),
            new("Social, the first time on a new node", cold, "s")
        );
    }

    private static Figure Median(string label, List<double> seconds) =>
        new(label, seconds.Median(), "s") { Rounds = [.. seconds] };

    private static async Task<double> SecondsAsync(Func<Task> work) => (await Samples.TimeAsync(work)).TotalSeconds;

    private static async Task<List<byte[]>> WalkAsync(Server social, CancellationToken ct)
    {
        var pages = new List<byte[]>();
        Request? request = Request.Followers(Graph.FollowedByAll, $"/ids?limit={LargestPage}");
        while (request is not null)
        {
            using var answer = await social.OpenAsync(request, ct);
            pages.Add(await answer.Content.ReadAsByteArrayAsync(ct));
            var hasNext = answer.Headers.TryGetValues("Link", out var link);
            request = hasNext ? request with { Path = link!.Single().Split('<', '>')[1] } : null;
        }

        return pages;
    }

    private static async Task<MemoryStream> CopyAsync(NpgsqlConnection connection, string order, CancellationToken ct)
    {
        var ids = $"SELECT id FROM follows JOIN users ON key = from_key WHERE to_key = {Graph.FollowedByAll} {order}";
        using var text = await connection.BeginTextExportAsync($"COPY ({ids}) TO STDOUT", ct);
        var bytes = new MemoryStream();
        await ((StreamReader)text).BaseStream.CopyToAsync(bytes, ct);
        return bytes;
    }

    private static string[] IdsOfPage(byte[] page) =>
        JsonElement.Parse(page).GetProperty("ids").Deserialize<string[]>()!;

    private static string[] Lines(MemoryStream copied) =>
        Encoding.UTF8.GetString(copied.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
}
