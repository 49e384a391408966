using System.Text.Json.Nodes;

namespace Social.Api.Tests.Upgrades;

public sealed class ReleasedDocumentTests : ApiTest
{
    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public async Task The_served_document_has_all_that_a_released_one_had(string release)
    {
        var text = await File.ReadAllTextAsync(Releases.PathOf(release, "openapi.json"));
        var released = release == "0.1.0" ? Corrected(text) : JsonNode.Parse(text);
        var served = (await Api.GetAsync("/swagger/v1/swagger.json")).Expect(200).Json;

        var lost = DocumentLosses.Find(released, served).ToList();

        Assert.True(lost is [], $"Release {release} had these:\n{string.Join('\n', lost)}");
    }

    /// <summary>Rewords what tools could not use in 0.1.0. None of it shows in a request or an answer.</summary>
    private static JsonNode Corrected(string released)
    {
        var text = released.Replace("\"anyOf\"", "\"oneOf\"").Replace("\"Imports\"", "\"Import and export\"");
        var document = JsonNode.Parse(text)!;
        var paths = document["paths"]!.AsObject();
        if (paths.Remove("/api/v1/users/{id}", out var clashing))
        {
            var put = clashing!["put"]!.DeepClone();
            put["parameters"]![0]!["name"] = "user";
            paths["/api/v1/users/{user}"]!["put"] = put;
        }

        return document;
    }
}

public sealed class DocumentLossTests
{
    private static readonly string Released = File.ReadAllText(Releases.PathOf("0.1.0", "openapi.json"));

    [Theory]
    [InlineData("/{user}/mutes\":", "/{user}/muted\":", "/paths//api/v1/users/{user}/mutes")]
    [InlineData("\"listMutes\"", "\"getMutes\"", "/get/operationId")]
    [InlineData("\"name\": \"known\"", "\"name\": \"familiar\"", "/parameters/known")]
    [InlineData("\"parameters\": [", "\"parameters\": [{\"name\": \"first\"},", "/parameters/order")]
    [InlineData("\"maximum\": 200", "\"maximum\": 100", "/parameters/limit/schema/maximum")]
    [InlineData("\"oldest\",", "", "/parameters/sort/schema/enum/oldest")]
    [InlineData("\"409\":", "\"410\":", "/responses/409")]
    [InlineData("`self_follow`:", "`selfish`:", "/responses/400/self_follow")]
    [InlineData("\"totalCapped\":", "\"capped\":", "/properties/totalCapped")]
    [InlineData("\"null\",", "", "/type")]
    [InlineData("schemas/ListVisibility", "schemas/Nothing", "")]
    [InlineData("schemas/FollowItem\"", "schemas/BlockItem\"", "/followedAt")]
    public void A_lost_route_parameter_value_status_code_or_member_is_named(string text, string becomes, string loss)
    {
        var losses = DocumentLosses
            .Find(JsonNode.Parse(Released), JsonNode.Parse(Released.Replace(text, becomes)))
            .ToList();

        Assert.NotEmpty(losses);
        Assert.All(losses, path => Assert.EndsWith(loss, path));
    }

    [Theory]
    [InlineData("\"oldest\",", "\"oldest\", \"random\",")]
    [InlineData("\"totalCapped\":", "\"extra\": {}, \"totalCapped\":")]
    [InlineData("Rows in a page", "How many rows")]
    public void An_addition_or_new_wording_is_no_loss(string text, string becomes)
    {
        Assert.Contains(text, Released);
        Assert.Empty(DocumentLosses.Find(JsonNode.Parse(Released), JsonNode.Parse(Released.Replace(text, becomes))));
    }
}
