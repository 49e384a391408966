using System.IO.Compression;

namespace Social.Api.Tests.Http;

public sealed class CompressionTests : ApiTest
{
    private const string List = "users/ann/followers";

    private static readonly (string, string) AsksForGzip = ("Accept-Encoding", "gzip");

    protected override string[] Settings => ["Social:TrustedProxies=127.0.0.1"];

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Cast.AddAsync("ann");
        await Cast.AddFollowersAsync("ann", "f", 8);
    }

    [Fact]
    public async Task Callers_that_ask_get_the_same_answer_in_fewer_bytes_over_https_too()
    {
        string[] paths =
        [
            List,
            $"{List}/export",
            $"{List}/export?format=ndjson",
            "users/ann/export",
            "/social-followers.js",
        ];
        (string Asked, string? Given)[] encodings =
        [
            ("gzip", "gzip"),
            ("gzip, deflate, br, zstd", "br"),
            ("br;q=0, gzip", "gzip"),
            ("identity", null),
        ];
        foreach (var path in paths)
        {
            var plain = await Admin.GetAsync(path);
            Assert.DoesNotContain("Content-Encoding", plain.Headers.Keys);
            foreach (var (asked, given) in encodings)
            {
                (string, string)[] headers = [("Accept-Encoding", asked), ("X-Forwarded-Proto", "https")];
                using var response = await Admin.OpenAsync(HttpMethod.Get, path, null, headers);
                var body = await response.Content.ReadAsByteArrayAsync();

                Assert.Equal((path, given), (path, response.Content.Headers.ContentEncoding.SingleOrDefault()));
                Assert.Equal(plain.Text, Decode(body, given));
                Assert.Equal(given is not null, body.Length < plain.Text.Length);
                Assert.Single(response.Headers.Vary, "Accept-Encoding");
            }
        }

        var switchedOff = (await StartNodeAsync(["Social:Compression=false"])).Api;
        Assert.DoesNotContain("Content-Encoding", (await switchedOff.GetAsync(List, AsksForGzip)).Headers.Keys);
        Assert.DoesNotContain("Content-Encoding", (await Api.GetAsync("users/ann", AsksForGzip)).Headers.Keys);
    }

    [Fact]
    public async Task A_compressed_answer_has_a_weak_tag_that_holds_in_any_encoding()
    {
        foreach (var path in new[] { List, "/social-followers.js" })
        {
            var plain = await Api.GetAsync(path);
            var tag = (await Api.GetAsync(path, AsksForGzip)).Headers["ETag"];
            var unchanged = await Api.GetAsync(path, AsksForGzip, ("If-None-Match", tag));

            Assert.Equal($"W/{plain.Headers["ETag"]}", tag);
            Assert.Equal((304, tag), (unchanged.Status, unchanged.Headers["ETag"]));
            Assert.Contains("Accept-Encoding", plain.Headers["Vary"]);
            Assert.Equal(plain.Headers["Vary"], unchanged.Headers["Vary"]);
            Assert.Equal(304, (await Api.GetAsync(path, ("If-None-Match", tag))).Status);
        }
    }

    [Fact]
    public async Task An_event_stream_is_not_compressed_or_held_back()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        using var response = await Admin.OpenAsync(HttpMethod.Get, "events/stream", null, AsksForGzip);
        using var lines = new StreamReader(await response.Content.ReadAsStreamAsync());

        Assert.Empty(response.Content.Headers.ContentEncoding);
        Assert.StartsWith("retry: ", await lines.ReadLineAsync(patience.Token));
    }

    [Fact]
    public async Task An_export_that_fails_half_way_is_cut_off_and_an_early_refusal_can_be_read()
    {
        Node.Statements.AfterQuery = sql =>
            sql.Contains("ORDER BY") && sql.Contains("FROM mutes") && sql.Contains("display_name")
                ? throw new InvalidOperationException("A fault.")
                : Task.CompletedTask;

        await Assert.ThrowsAsync<HttpRequestException>(() => Admin.GetAsync("users/ann/export", AsksForGzip));

        using var refusal = await Api.OpenAsync(HttpMethod.Get, "users/ann/export", null, AsksForGzip);
        Assert.Contains("unauthenticated", Decode(await refusal.Content.ReadAsByteArrayAsync(), "gzip"));
    }

    private static string Decode(byte[] body, string? encoding)
    {
        var bytes = new MemoryStream(body);
        Stream plain = encoding switch
        {
            "br" => new BrotliStream(bytes, CompressionMode.Decompress),
            "gzip" => new GZipStream(bytes, CompressionMode.Decompress),
            _ => bytes,
        };
        using var text = new StreamReader(plain);
        return text.ReadToEnd();
    }
}
