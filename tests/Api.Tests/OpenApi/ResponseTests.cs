using System.Text.RegularExpressions;
using Social.Api.Limits;

namespace Social.Api.Tests.OpenApi;

/// <summary>Calls every operation in the document, with the document's own example as the body.</summary>
public sealed partial class ResponseTests : ApiTest
{
    private const string Everything = "include=about,links,attributes,counts,knownFollowers,insights,settings";

    private readonly Contract contract = new();
    private readonly List<(string Id, int Status)> seen = [];

    [Fact]
    public async Task Real_responses_of_every_operation_match_the_document()
    {
        var remote = Own(await LoopbackServer.StartAsync(_ => { }));
        var api = (await StartNodeAsync([$"Social:RemoteSections:karma:Url={remote.Urls.First()}"])).Api;
        await AddGraphAsync(new(api));

        // Reads while the lists are full, and the owner's suspension and deletion last.
        foreach (
            var operation in contract.Operations.OrderBy(one =>
                (
                    one.Id == "deleteUser",
                    one.Id == "suspendUser",
                    one.Method == HttpMethod.Delete,
                    one.Method != HttpMethod.Get
                )
            )
        )
        {
            await CallAsync(api.With("damaged"), operation);
            await CallAsync(api.Admin, operation, query: $"q={new string('x', RequestLimits.MostQueryBytes)}");
            await CallAsync(api.As("stranger"), operation, query: Everything);
            await CallAsync(api.Admin, operation, user: "nobody", query: "cursor=damaged", body: "{");
            await (operation.Method == HttpMethod.Get ? ReadAsync(api, operation) : CallAsync(api.Admin, operation));
        }

        await CallAsync(api.Admin, Find("putUser"), user: "newcomer", body: """{"handle": "newcomer"}""");
        await CallAsync(api.Admin, Find("putUser"), body: """{"handle": "stranger"}""");
        await CallAsync(api.Admin, Find("follow"), user: "3");
        await CallAsync(api.Admin, Find("follow"), user: "4");
        await CallAsync(api.Admin, Find("acceptRequest"), user: "stranger");
        await CallAsync(api.Admin, Find("findUsers"), query: "q=e&limit=1");
        await CallAsync(api.Admin, Find("getUser"), user: "3", query: "include=about.bio,counts.followers");

        Assert.Empty(
            contract
                .Operations.Select(operation => operation.Id)
                .Except(seen.Where(call => call.Status < 300).Select(call => call.Id))
        );
        Assert.Equal(
            [200, 201, 204, 304, 400, 401, 403, 404, 409, 413],
            seen.Select(call => call.Status).Distinct().Order()
        );
    }

    [Fact]
    public async Task The_rate_limit_answers_as_documented()
    {
        var api = (
            await StartNodeAsync([
                "Social:RateLimit:Enabled=true",
                "Social:RateLimit:PerSecond=1",
                "Social:RateLimit:Burst=1",
            ])
        ).Api;

        await Eventually.TrueAsync(async () => await CallAsync(api, Find("getUser")) == 429);
    }

    [Fact]
    public async Task An_outage_answers_as_documented()
    {
        var api = (
            await StartNodeAsync([$"ConnectionStrings:Social={Database.ConnectionString};Command Timeout=1"])
        ).Api;
        await using var holder = await Database.OpenAsync();
        await using var hold = new Npgsql.NpgsqlCommand("BEGIN; LOCK TABLE users", holder);
        await hold.ExecuteNonQueryAsync();

        Assert.Equal(503, await CallAsync(api, Find("getUser")));
    }

    private static async Task AddGraphAsync(Cast cast)
    {
        await cast.AddAsync(
            "1",
            new
            {
                about = new { bio = "Wading." },
                links = new[] { new { label = "Blog", url = "https://example.org" } },
                attributes = new { level = 7 },
            }
        );
        await cast.AddAsync("3", "4", "asker", "pest", "stranger");
        await cast.AddAsync("guarded", new { @private = true });
        await cast.FollowAsync("3", "1", "4");
        await cast.FollowAsync("4", "1");
        await cast.FollowAsync("1", "4", "guarded");
        await cast.EditAsync("1", new { @private = true });
        await cast.FollowAsync("asker", "1");
        await cast.BlockAsync("1", "pest");
        await cast.MuteAsync("1", "4");
    }

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex PathParameter();

    // An event stream has no end, so it is read up to its first event.
    private static async Task<string> TextAsync(HttpResponseMessage response)
    {
        if (response.Content.Headers.ContentType?.MediaType != "text/event-stream")
        {
            return await response.Content.ReadAsStringAsync();
        }

        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        using var lines = new StreamReader(await response.Content.ReadAsStreamAsync());
        while (await lines.ReadLineAsync(patience.Token) is { } line)
        {
            if (Contract.ItemsOf(line).Any())
            {
                return line;
            }
        }

        return "";
    }

    private Operation Find(string id) => contract.Operations.Single(operation => operation.Id == id);

    private async Task ReadAsync(ApiClient api, Operation operation)
    {
        var query = $"{Everything}&total=true&ids=1,@nobody";
        await CallAsync(api.Admin, operation, query: "limit=0&format=xml&include=unknown");
        await CallAsync(api.As("3"), operation, query: query);
        await CallAsync(api.Admin, operation, query: $"{query}&format=ndjson&limit=1");
        await CallAsync(api.Admin, operation, query: query, known: "*");
    }

    /// <returns>The status, once the response is found to match.</returns>
    private async Task<int> CallAsync(
        ApiClient caller,
        Operation operation,
        string user = "1",
        string query = "",
        string? body = null,
        string known = "\"none\""
    )
    {
        var path = PathParameter()
            .Replace(operation.Path, name => name.Groups[1].Value switch
                {
                    "user" when user == "1" && operation.Id == "putUser" => "otter",
                    "user" => user,
                    "name" => "karma",
                    "from" => "asker",
                    _ => "3",
                });
        var (type, media) = operation.Bodies.FirstOrDefault();
        var content = media is null ? null : new StringContent(body ?? media["example"]!.ToString(), null, type);
        using var response = await caller.OpenAsync(
            operation.Method,
            $"{path}?{query}",
            content,
            ("Last-Event-ID", "0"),
            ("If-None-Match", known)
        );
        var headers = response.Content.Headers.ToDictionary(header => header.Key, header => header.Value.First());
        var reply = new Reply((int)response.StatusCode, await TextAsync(response), headers);
        var faults = contract.Faults(operation, reply);
        Assert.True(faults is [], $"{operation.Id} answered {reply.Status} {reply.Text}\n{string.Join('\n', faults)}");
        seen.Add((operation.Id, reply.Status));
        return reply.Status;
    }
}
