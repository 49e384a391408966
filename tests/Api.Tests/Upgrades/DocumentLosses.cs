using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Social.Api.Tests.Upgrades;

/// <summary>Finds what a released OpenAPI document had and a later one lacks. Only the prose may change.</summary>
internal static partial class DocumentLosses
{
    private static readonly string[] Prose = ["description", "summary", "example"];

    /// <returns>The path of each loss.</returns>
    public static IEnumerable<string> Find(JsonNode? released, JsonNode? current, string path = "") =>
        (released, current) switch
        {
            // A schema may gain a name, or another one, as long as it still has all that it had.
            (JsonObject had, JsonObject has) when ReferenceOf(had) != ReferenceOf(has) => Find(
                Resolve(had),
                Resolve(has),
                path
            ),
            (JsonObject had, JsonObject has) => InObject(had, has, path),
            (JsonArray had, JsonArray has) when !path.EndsWith("/type", StringComparison.Ordinal) => InArray(
                had,
                has,
                path
            ),
            _ => JsonNode.DeepEquals(released, current) ? [] : [path],
        };

    private static IEnumerable<string> InObject(JsonObject released, JsonObject current, string path)
    {
        // Under "properties" the keys are the names of members, and a member may well be called "description".
        var hasProse = !path.EndsWith("/properties", StringComparison.Ordinal);
        var lostMembers = released
            .Where(member => !(hasProse && Prose.Contains(member.Key)))
            .SelectMany(member => Find(member.Value, current[member.Key], $"{path}/{member.Key}"));
        var lostCodes = ErrorCodes(released).Except(ErrorCodes(current)).Select(code => $"{path}/{code}");
        return lostMembers.Concat(lostCodes);
    }

    // A parameter is known by its name. Any other item, such as a value of an enum, may be anywhere in the array.
    private static List<string> InArray(JsonArray released, JsonArray current, string path)
    {
        var losses = new List<string>();
        foreach (var item in released)
        {
            if (NameOf(item) is { } name)
            {
                losses.AddRange(Find(item, current.FirstOrDefault(other => NameOf(other) == name), $"{path}/{name}"));
            }
            else if (current.All(other => Find(item, other).Any()))
            {
                losses.Add($"{path}/{item}");
            }
        }

        // Generated clients take parameters by position, so a new one comes last.
        var names = released.Select(NameOf).OfType<string>().ToList();
        if (
            path.EndsWith("/parameters", StringComparison.Ordinal)
            && losses is []
            && !names.SequenceEqual(current.Select(NameOf).Take(names.Count))
        )
        {
            losses.Add($"{path}/order");
        }

        return losses;
    }

    private static string? ReferenceOf(JsonObject schema) => (string?)schema["$ref"];

    private static JsonNode? Resolve(JsonObject schema) =>
        ReferenceOf(schema) is { } reference
            ? schema.Root["components"]?["schemas"]?[reference.Split('/')[^1]]
            : schema;

    private static string? NameOf(JsonNode? item) => (string?)(item as JsonObject)?["name"];

    // A response lists its error codes in its description.
    private static IEnumerable<string> ErrorCodes(JsonObject node)
    {
        var description = (string?)(node["description"] as JsonValue) ?? "";
        return ErrorCode().Matches(description).Select(match => match.Groups["code"].Value);
    }

    [GeneratedRegex("^`(?<code>[a-z_]+)`: ", RegexOptions.Multiline)]
    private static partial Regex ErrorCode();
}
