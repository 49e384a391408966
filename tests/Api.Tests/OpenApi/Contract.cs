using System.Text.Json.Nodes;
using Json.Schema;

namespace Social.Api.Tests.OpenApi;

internal sealed record Operation(HttpMethod Method, string Path, JsonNode Json)
{
    public string Id => (string)Json["operationId"]!;

    public string Group => (string)Json["tags"]!.AsArray().Single()!;

    public IEnumerable<JsonNode> Parameters => Json["parameters"]?.AsArray().OfType<JsonNode>() ?? [];

    public JsonObject Responses => Json["responses"]!.AsObject();

    /// <summary>The request's body in each media type.</summary>
    public JsonObject Bodies => Json["requestBody"]?["content"]?.AsObject() ?? [];
}

/// <summary>The checked-in OpenAPI document, as a judge of JSON.</summary>
internal sealed class Contract
{
    public const string File = "docs/openapi.json";

    private static readonly EvaluationOptions Options = new()
    {
        OutputFormat = OutputFormat.List,
        RequireFormatValidation = true,
    };

    private readonly JsonNode document = JsonNode.Parse(System.IO.File.ReadAllText(Checkout.PathOf(File)))!;
    private readonly Dictionary<string, JsonSchema> schemas = [];

    public string[] Groups => [.. document["tags"]!.AsArray().Select(tag => (string)tag!["name"]!)];

    public Operation[] Operations =>
        [
            .. document["paths"]!
                .AsObject()
                .SelectMany(path =>
                    path.Value!.AsObject()
                        .Select(method => new Operation(new(method.Key.ToUpperInvariant()), path.Key, method.Value!))
                ),
        ];

    /// <summary>The entry for what a webhook is sent.</summary>
    public JsonNode WebhookBody =>
        document["webhooks"]!["event"]!["post"]!["requestBody"]!["content"]!["application/json"]!;

    /// <summary>The JSON values in a stream of events or of lines.</summary>
    public static IEnumerable<string> ItemsOf(string stream) =>
        stream.Split('\n').Select(line => line.Replace("data: {", "{")).Where(line => line.StartsWith('{'));

    /// <summary>What the document does not allow in a body, given its entry for the media type.</summary>
    public string[] Faults(JsonNode media, string body) =>
        media["x-item-schema"] is { } item
            ?
            [
                .. ItemsOf(body)
                    .SelectMany(one => Faults(item, JsonNode.Parse(one)))
                    .Concat(ItemsOf(body).Any() ? [] : ["The stream has no item to check."]),
            ]
            : Faults(media["schema"]!, (string?)media["schema"]!["type"] == "string" ? body : JsonNode.Parse(body));

    /// <summary>What the document does not allow in a response.</summary>
    public string[] Faults(Operation operation, Reply reply) =>
        (operation.Responses[$"{reply.Status}"], reply.Headers.GetValueOrDefault("Content-Type")?.Split(';')[0]) switch
        {
            (null, _) => ["The status is not documented."],
            ({ } response, null) => response["content"] is null ? [] : ["The body is missing."],
            ({ } response, { } type) when response["content"]?[type] is { } media => reply.Outcome.Code is { } code
            && !((string)response["description"]!).Contains($"`{code}`")
                ? [$"The code {code} is not documented."]
                : Faults(media, reply.Text),
            (_, var type) => [$"{type} is not documented."],
        };

    private string[] Faults(JsonNode schema, JsonNode? value)
    {
        var key = schema.ToJsonString();
        var result = (schemas.GetValueOrDefault(key) ?? (schemas[key] = Closed(schema))).Evaluate(value, Options);
        return result.IsValid
            ? []
            :
            [
                "Invalid.",
                .. result
                    .Details.Where(detail => detail.HasErrors)
                    .Select(detail => $"{detail.InstanceLocation}: {detail.Errors!.Values.First()}"),
            ];
    }

    // The document lets later versions add members. This version must send none that it does not name.
    private JsonSchema Closed(JsonNode schema)
    {
        var shapes = document["components"]!["schemas"]!.DeepClone().AsObject();
        foreach (var (_, shape) in shapes.Where(shape => shape.Value!["properties"] is not null))
        {
            shape!["additionalProperties"] = false;
        }

        var whole = schema.DeepClone();
        whole["$schema"] = "https://json-schema.org/draft/2020-12/schema";
        whole["$defs"] = shapes;
        return JsonSchema.FromText(whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/"));
    }
}
