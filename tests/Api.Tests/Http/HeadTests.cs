using System.Net.Sockets;
using System.Text;
using Social.Api.Tests.Privacy;

namespace Social.Api.Tests.Http;

public sealed class HeadTests : ApiTest
{
    private static readonly string[] OutsideTheApi =
    [
        "/",
        "/social-followers.js",
        "/page/settings.json",
        "/page/caller",
        "/health/live",
        "/swagger/index.html",
        "/swagger/v1/swagger.json",
    ];

    private static readonly string[] Compared = ["Content-Type", "Content-Disposition", "ETag", "Link", "Vary"];

    [Fact]
    public async Task Head_has_the_status_and_headers_of_get_everywhere_but_on_streams()
    {
        await Cast.AddAsync("ann", "hub");
        await Cast.AddFollowersAsync("ann", "f", 2);
        var paths = ReadRoutes.All.Select(route => string.Format(null, route.Path, "ann")).Concat(OutsideTheApi);
        foreach (var path in paths.Append("users/nobody"))
        {
            var head = await Admin.SendAsync(HttpMethod.Head, path, null);
            if (path.EndsWith("/stream", StringComparison.Ordinal))
            {
                Assert.Equal((405, "GET"), (head.Status, head.Headers["Allow"]));
                continue;
            }

            Assert.Equal($"{path} {Describe(await Admin.GetAsync(path))}", $"{path} {Describe(head)}");
        }

        Assert.Equal(304, (await Api.SendAsync(HttpMethod.Head, "users/ann", null, ("If-None-Match", "*"))).Status);
        Assert.Equal(401, (await Api.SendAsync(HttpMethod.Head, "users/ann/export", null)).Status);
    }

    [Fact]
    public async Task Head_sends_no_body_and_reads_no_list_for_an_export()
    {
        await Cast.AddAsync("ann");
        var node = await ColdNodeAsync();
        await node.Api.Admin.GetAsync("users/ann?include=about,links,attributes,settings");
        string[] paths = ["ann", "nobody", "ann/followers/export", "ann/export"];
        var answers = "";

        var statements = await node.Statements.DuringAsync(async () =>
        {
            foreach (var path in paths)
            {
                answers += await HeadBySocketAsync(node.Api.Server, $"/api/v1/users/{path}", "identity");
                answers += await HeadBySocketAsync(node.Api.Server, $"/api/v1/users/{path}", "gzip");
            }
        });

        Assert.Matches(@"\A(HTTP/1.1 (200|404) (.+\r\n)+\r\n){8}\z", answers);

        // The one that looks for "nobody".
        Assert.Single(statements);
    }

    private static string Describe(Reply reply) =>
        $"{reply.Status} {string.Join(" | ", Compared.Select(reply.Headers.GetValueOrDefault))}".Replace("; ", ";");

    // An HTTP client would not read a body that should not be there.
    private static async Task<string> HeadBySocketAsync(Uri server, string path, string encoding)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(server.Host, server.Port);
        var request =
            $"HEAD {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nAccept-Encoding: {encoding}\r\n"
            + $"Authorization: Bearer {TestTokens.Admin}\r\n\r\n";
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(request));
        return await new StreamReader(client.GetStream()).ReadToEndAsync();
    }
}
