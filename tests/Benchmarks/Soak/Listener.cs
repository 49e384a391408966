using System.Collections.Concurrent;
using System.Text.Json;
using Social.Domain.Entities;
using Social.Support;

namespace Social.Benchmarks.Soak;

/// <summary>A row of the change log. It has its time, since a new primary may hand out a lost row's id again.</summary>
internal readonly record struct Logged(long Id, DateTime At, Entry Entry)
{
    public override string ToString() => $"{Entry} with id {Id}, of {At:HH:mm:ss.ffffff}";
}

/// <summary>Follows one stream for the whole soak. It hangs up every few seconds, and resumes on any node.</summary>
/// <param name="owner">Null for everyone's events.</param>
internal sealed class Listener(string? owner, Node[] nodes, Findings findings, int seed)
{
    private const string IdField = "id: ";
    private const string DataField = "data: ";
    private const int LongestStayMilliseconds = 6000;

    private readonly Random dice = new(seed);
    private volatile string? position;

    public string? Owner => owner;

    public bool HasPosition => position is not null;

    /// <summary>Each event, with when it first came.</summary>
    public ConcurrentDictionary<Logged, TimeSpan> Heard { get; } = new();

    private Call Call =>
        owner is null
            ? new(HttpMethod.Get, "events/stream?type=all", TestTokens.Admin)
            : new(HttpMethod.Get, $"users/{owner}/events/stream", Users.TokenOf(owner));

    public async Task ListenAsync(CancellationToken ct)
    {
        while (true)
        {
            var node = dice.Pick(nodes);
            var stay = TimeSpan.FromMilliseconds(dice.Next(LongestStayMilliseconds));
            using var response = await node.OpenAsync(Call, position, HttpCompletionOption.ResponseHeadersRead, ct);
            if (response is null)
            {
                continue;
            }

            Check.That(response.IsSuccessStatusCode, $"{node} refused {this} at {position}: {response.StatusCode}");
            findings.Resumptions.Add(HasPosition ? 1 : 0);
            using var hangUp = CancellationTokenSource.CreateLinkedTokenSource(ct);
            hangUp.CancelAfter(stay);
            try
            {
                await ReadAsync(response, node, hangUp.Token);
            }
            catch (Exception error) when (error is IOException or OperationCanceledException)
            {
                ct.ThrowIfCancellationRequested();
            }
        }
    }

    public override string ToString() => $"the stream of {owner ?? "everyone"}";

    private async Task ReadAsync(HttpResponseMessage response, Node node, CancellationToken ct)
    {
        using var lines = new StreamReader(await response.Content.ReadAsStreamAsync(ct));
        var id = position;
        string? data = null;
        while (await lines.ReadLineAsync(ct) is { } line)
        {
            if (line.StartsWith(IdField, StringComparison.Ordinal))
            {
                id = line[IdField.Length..];
            }
            else if (line.StartsWith(DataField, StringComparison.Ordinal))
            {
                data = line[DataField.Length..];
            }
            else if (line.Length == 0)
            {
                // Only a whole message counts.
                Hear(data, node);
                position = id;
                data = null;
            }
        }
    }

    private void Hear(string? data, Node node)
    {
        if (data is null)
        {
            return;
        }

        var heard = Parse(data);
        if (!Heard.TryAdd(heard, Clock.Now))
        {
            findings.Streams.Break(
                $"At {Clock.Show(Clock.Now)}, {node} sent {heard} to {this}, after {position}. "
                    + $"It has had that since {Clock.Show(Heard[heard])}."
            );
        }
    }

    private Logged Parse(string data)
    {
        using var document = JsonDocument.Parse(data);
        var json = document.RootElement;
        string IdOf(JsonElement item) => string.Intern(item.GetProperty("id").GetString()!);

        var kind = Enum.Parse<ChangeKind>(json.GetProperty("type").GetString()!, ignoreCase: true);
        var entry = new Entry(kind, owner ?? IdOf(json.GetProperty("owner")), IdOf(json.GetProperty("user")));
        var id = long.Parse(json.GetProperty("id").GetString()!, provider: null);
        return new(id, json.GetProperty("at").GetDateTime(), entry);
    }
}
