using System.Text.Json.Nodes;

namespace Social.Support;

/// <summary>A whole response.</summary>
public sealed record Reply(int Status, string Text, IReadOnlyDictionary<string, string> Headers)
{
    public JsonNode Json => field ??= JsonNode.Parse(Text)!;

    /// <summary>The status and the problem's code, to compare in one step.</summary>
    public (int Status, string? Code) Outcome => (Status, Status >= 400 ? (string?)Json["code"] : null);

    public string Detail => (string)Json["detail"]!;

    public JsonNode[] Items => [.. Json["items"]!.AsArray().Select(item => item!)];

    /// <summary>Of the items, or of a page of ids.</summary>
    public string[] Ids => [.. (Json["ids"]?.AsArray() ?? Items.Select(item => item["id"])).Select(id => (string)id!)];

    public string? NextCursor => (string?)Json["nextCursor"];

    /// <summary>The compact JSON at a dotted path, or null when nothing is there.</summary>
    public string? this[string path] =>
        path.Split('.')
            .Aggregate((JsonNode?)Json, (node, step) =>
                node is JsonArray items ? items[int.Parse(step, null)] : node?[step]
            )
            ?.ToJsonString();

    public Reply Expect(params int[] statuses)
    {
        if (!statuses.Contains(Status))
        {
            throw new InvalidOperationException($"Expected {string.Join(" or ", statuses)}, got {Status}: {Text}");
        }

        return this;
    }
}
