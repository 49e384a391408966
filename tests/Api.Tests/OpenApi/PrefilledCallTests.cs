using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Social.Api.Demo;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;

namespace Social.Api.Tests.OpenApi;

[Trait("Category", "Extended")]
public sealed class PrefilledCallTests : ApiTest
{
    [Fact]
    public async Task Each_call_works_on_the_demo_graph_as_swagger_ui_fills_it_in()
    {
        await DemoGraph.OpenAsync(
            Node.Services.GetRequiredService<Database>(),
            Node.Services.GetRequiredService<PairWriter>(),
            () => RunAsync("generate", "--users", $"{DemoGraph.Users}", "--follows", $"{DemoGraph.Follows}"),
            TestContext.Current.CancellationToken
        );

        var karma = Own(await LoopbackServer.StartAsync(_ => { }));
        var api = (await StartNodeAsync([$"Social:RemoteSections:karma:Url={karma.Urls.First()}"])).Api;

        // From the top of the page down, but with the visitor's deletion last.
        var contract = new Contract();
        var operations = contract.Operations.OrderBy(one =>
            (one.Id == "deleteUser", contract.Groups.IndexOf(one.Group))
        );
        var failures = new List<string>();
        foreach (var operation in operations)
        {
            var isForAdmins = ((string)operation.Json["description"]!).Contains(
                "for admins",
                StringComparison.OrdinalIgnoreCase
            );
            using var response = await SendAsync(isForAdmins ? api.Admin : api.As(DemoGraph.Visitor), operation);
            if (!response.IsSuccessStatusCode)
            {
                failures.Add($"{operation.Id}: {await response.Content.ReadAsStringAsync()}");
            }
        }

        Assert.True(failures is [], string.Join('\n', failures));
    }

    private static Task<HttpResponseMessage> SendAsync(ApiClient caller, Operation operation)
    {
        var path = operation.Path;
        var query = "";
        foreach (var parameter in operation.Parameters.Where(parameter => parameter["example"] is JsonValue))
        {
            if ((string?)parameter["in"] == "path")
            {
                path = path.Replace($"{{{parameter["name"]}}}", $"{parameter["example"]}");
            }
            else
            {
                query += $"&{parameter["name"]}={parameter["example"]}";
            }
        }

        var (type, media) = operation.Bodies.FirstOrDefault();
        var body = media is null ? null : new StringContent(media["example"]!.ToString(), null, type);
        return caller.OpenAsync(operation.Method, $"{path}?{query}", body);
    }
}
