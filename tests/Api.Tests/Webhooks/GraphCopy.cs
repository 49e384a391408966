using System.Text.Json.Nodes;

namespace Social.Api.Tests.Webhooks;

/// <summary>The copy that an app would keep, by the rules in docs/events.md.</summary>
internal sealed class GraphCopy
{
    // Each with its end, which only a mute may have.
    private readonly Dictionary<(string Kind, string From, string To), string?> edges = [];
    private readonly HashSet<string> suspended = [];

    public IEnumerable<string> Lines =>
        edges
            .Select(edge => Line(edge.Key.Kind, edge.Key.From, edge.Key.To, edge.Value))
            .Concat(suspended.Select(id => $"suspended {id}"))
            .Order();

    /// <summary>The same lines, from an export folder.</summary>
    public static IEnumerable<string> LinesOf(string folder)
    {
        IEnumerable<JsonNode> Rows(string name)
        {
            var path = Path.Combine(folder, $"{name}.ndjson");
            return File.Exists(path) ? File.ReadLines(path).Select(line => JsonNode.Parse(line)!) : [];
        }

        string[] kinds = ["follows", "requests", "blocks", "mutes"];
        return kinds
            .SelectMany(kind =>
                Rows(kind).Select(row => Line(kind, $"{row["from"]}", $"{row["to"]}", (string?)row["until"]))
            )
            .Concat(Rows("suspensions").Select(row => $"suspended {row["id"]}"))
            .Order();
    }

    public void Apply(JsonNode one)
    {
        var user = $"{one["user"]?["id"]}";
        var owner = $"{one["owner"]!["id"]}";
        switch ((string?)one["type"])
        {
            case "followed":
                edges[("follows", user, owner)] = null;
                edges.Remove(("requests", user, owner));
                break;
            case "unfollowed":
                edges.Remove(("follows", user, owner));
                break;
            case "removed":
                edges.Remove(("follows", owner, user));
                break;
            case "requested":
                edges[("requests", user, owner)] = null;
                break;
            case "withdrawn":
                edges.Remove(("requests", user, owner));
                break;
            case "accepted" or "rejected":
                edges.Remove(("requests", owner, user));
                break;
            case "blocked":
                edges[("blocks", user, owner)] = null;
                edges.Remove(("follows", user, owner));
                edges.Remove(("follows", owner, user));
                edges.Remove(("requests", user, owner));
                edges.Remove(("requests", owner, user));
                break;
            case "unblocked":
                edges.Remove(("blocks", user, owner));
                break;
            case "muted":
                edges[("mutes", user, owner)] = (string?)one["mutedUntil"];
                break;
            case "unmuted":
                edges.Remove(("mutes", user, owner));
                break;
            case "suspended":
                suspended.Add(owner);
                break;
            case "unsuspended":
                suspended.Remove(owner);
                break;
            case "deleted":
                suspended.Remove(owner);
                edges
                    .Keys.Where(edge => edge.From == owner || edge.To == owner)
                    .ToList()
                    .ForEach(edge => edges.Remove(edge));
                break;
            default:
                throw new ArgumentException($"No rule for {one}.", nameof(one));
        }
    }

    private static string Line(string kind, string from, string to, string? until) => $"{kind} {from}>{to} {until}";
}
