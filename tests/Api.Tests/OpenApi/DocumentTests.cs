using System.Text.Json;
using System.Text.Json.Nodes;

namespace Social.Api.Tests.OpenApi;

public sealed class DocumentTests : ApiTest
{
    private const string Rewrite = "UPDATE_OPENAPI";
    private static readonly string[] Anywhere = ["401", "413", "429", "503"];

    [Fact]
    public async Task The_served_document_is_the_one_checked_in()
    {
        var served = (await Api.GetAsync("/swagger/v1/swagger.json")).Expect(200);
        var path = Checkout.PathOf(Contract.File);
        if (Environment.GetEnvironmentVariable(Rewrite) == "1")
        {
            await File.WriteAllTextAsync(path, served.Text + "\n");
        }

        // The generator writes the line breaks of comments in the platform's way.
        Assert.True(
            JsonNode.DeepEquals(
                JsonNode.Parse(served.Text.Replace(@"\r\n", @"\n")),
                JsonNode.Parse((await File.ReadAllTextAsync(path)).Replace(@"\r\n", @"\n"))
            ),
            $"The served document differs from {Contract.File}. "
                + $"If that is meant, run this test with {Rewrite}=1 and commit the file."
        );
    }

    [Fact]
    public void Every_operation_has_an_id_a_summary_its_errors_and_valid_examples()
    {
        var contract = new Contract();

        Assert.Distinct(contract.Operations.Select(operation => operation.Id));
        Assert.All(contract.Operations, operation =>
        {
            Assert.NotEmpty(operation.Id);
            Assert.Contains(operation.Group, contract.Groups);
            Assert.NotEmpty((string)operation.Json["summary"]!);
            Assert.All(Anywhere, status => Assert.NotNull(operation.Responses[status]));
            foreach (
                var (_, media) in operation
                    .Responses.SelectMany(response => response.Value!["content"]?.AsObject() ?? [])
                    .Concat(operation.Bodies)
            )
            {
                var example = Assert.IsAssignableFrom<JsonNode>(media!["example"]);
                Assert.Empty(
                    contract.Faults(
                        media,
                        example.GetValueKind() == JsonValueKind.String ? (string)example! : example.ToJsonString()
                    )
                );
            }
        });
    }

    [Fact]
    public void Generated_clients_get_named_choices_streams_for_files_and_a_type_for_patches()
    {
        var contract = new Contract();
        var parameters = contract.Operations.SelectMany(operation => operation.Parameters);
        var files = contract
            .Operations.SelectMany(operation => operation.Responses["200"]?["content"]?.AsObject() ?? [])
            .Where(media => media.Key != "application/json")
            .Select(media => media.Value)
            .Concat(contract.Operations.Select(operation => operation.Bodies["application/octet-stream"]))
            .OfType<JsonNode>();
        var patch = contract.Operations.Single(operation => operation.Id == "patchUser").Bodies["application/json"]!;

        Assert.All(parameters, parameter => Assert.Null(parameter["schema"]!["enum"]));
        Assert.Equal(["binary"], files.Select(media => (string?)media["schema"]!["format"]).Distinct());
        Assert.Equal("#/components/schemas/UserPatch", (string?)patch["schema"]!["$ref"]);
        Assert.DoesNotContain("anyOf", File.ReadAllText(Checkout.PathOf(Contract.File)));
    }

    [Theory]
    [InlineData("follow", 200, """{"state": "following", "extra": 1}""")]
    [InlineData("follow", 200, """{"state": null}""")]
    [InlineData("follow", 200, "{}")]
    [InlineData("findUsers", 200, """{"items": null}""")]
    [InlineData("follow", 202, """{"state": "following"}""")]
    public void An_undocumented_member_value_or_status_is_a_fault(string id, int status, string body)
    {
        var contract = new Contract();
        var reply = new Reply(status, body, new Dictionary<string, string> { ["Content-Type"] = "application/json" });

        Assert.NotEmpty(contract.Faults(contract.Operations.Single(operation => operation.Id == id), reply));
    }

    [Fact]
    public void A_patch_may_reset_any_field_with_null()
    {
        var contract = new Contract();
        var media = contract.Operations.Single(operation => operation.Id == "patchUser").Bodies["application/json"]!;

        Assert.Empty(
            contract.Faults(
                media,
                """
                {"displayName": null, "private": null, "listVisibility": null,
                 "about": null, "links": null, "attributes": null}
                """
            )
        );
    }
}
