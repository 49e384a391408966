using System.Collections.Concurrent;
using Social.Support;

namespace Social.Benchmarks.Soak;

/// <summary>
/// The soak's users: a host for each caller, and guests, who are always public and whom the hosts share. An id is also
/// the handle, and none is part of another.
/// </summary>
internal static class Users
{
    public const int Guests = 128;
    public const string Bio = "Seen only with permission";

    private static readonly ConcurrentDictionary<string, string> Tokens = new();

    /// <summary>
    /// A block hides events from their owner, so only these guests' own streams can be checked exactly.
    /// </summary>
    public static string[] NeverBlocked { get; } = [.. Enumerable.Range(0, 6).Select(Guest)];

    public static string Host(int number) => $"host{number:D2}";

    public static string Guest(int number) => $"guest{number:D3}";

    public static string TokenOf(string user) => Tokens.GetOrAdd(user, TestTokens.For);

    public static Task CreateAsync(Node[] nodes, Circle[] circles, CancellationToken ct)
    {
        var users = Enumerable.Range(0, Guests).Select(Guest).Concat(circles.Select(circle => circle.Host));
        return Parallel.ForEachAsync(
            users.Index(),
            new ParallelOptions { MaxDegreeOfParallelism = nodes.Length, CancellationToken = ct },
            (user, token) => CreateAsync(nodes[user.Index % nodes.Length], user.Item, token)
        );
    }

    private static async ValueTask CreateAsync(Node node, string user, CancellationToken ct)
    {
        var body = $$$"""{"handle":"{{{user}}}","about":{"bio":"{{{Bio}}}"}}""";
        var call = new Call(HttpMethod.Put, $"users/{user}", TestTokens.Admin, body);
        Answer? answer;
        do
        {
            answer = await node.SendAsync(call, ct);
        } while (answer is null);
        Check.That(answer.Status is 200 or 201, $"{call} got {answer}");
    }
}
