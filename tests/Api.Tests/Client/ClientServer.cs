using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Social.Api.Tests.Remote;
using Social.Client;

namespace Social.Api.Tests.Client;

/// <summary>
/// The one server of the client's tests. User 42 has the followers f001 to f300, in that order, and follows the first
/// 250 back. No test changes those users.
/// </summary>
public sealed class ClientServer(TestDatabases databases) : IAsyncLifetime
{
    public const string WebhookSecret = "whsec_YSBzZWNyZXQgZm9yIHRoZSBjbGllbnQncyB0ZXN0cw==";

    private TestDatabase database = null!;
    private WebApplication receiver = null!;
    private TestNode node = null!;

    public Uri Url => node.Api.Server;

    /// <summary>The requests of a webhook for mutes and deletions.</summary>
    public ConcurrentQueue<(Dictionary<string, string> Headers, byte[] Body)> Deliveries { get; } = [];

    internal OtherSystem Karma { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        database = await databases.CreateAsync();
        Karma = await OtherSystem.StartAsync();
        receiver = await LoopbackServer.StartAsync(app =>
            app.Run(async context =>
            {
                using var body = new MemoryStream();
                await context.Request.Body.CopyToAsync(body);
                var headers = context.Request.Headers.ToDictionary(header => header.Key, header => $"{header.Value}");
                Deliveries.Enqueue((headers, body.ToArray()));
            })
        );
        string[] settings =
        [
            .. Karma.Section("karma"),
            $"Social:Webhooks:app:Url={receiver.Urls.First()}",
            $"Social:Webhooks:app:Secret={WebhookSecret}",
            "Social:Webhooks:app:Types=muted,deleted",
        ];
        node = await TestNode.StartAsync(database, settings);

        var fans = Cast.Names("f", 300);
        var rows = fans.Select((fan, index) => $"{fan},42,{new DateTime(2024, 1, 1).AddDays(index):yyyy-MM-dd}")
            .Concat(fans.Take(250).Select(fan => $"42,{fan},2025-01-01"))
            .Prepend("follower,followee,created_at");
        var admin = new SocialClient(new() { Url = Url, SigningKey = TestTokens.Key });
        await admin.ImportAsync(ImportKind.Follows, FileOf(string.Join('\n', rows)));
        await admin.PatchUserAsync("42", new() { Bio = "Mostly underwater." });
    }

    public static MemoryStream FileOf(string text) => new(Encoding.UTF8.GetBytes(text));

    public async ValueTask DisposeAsync()
    {
        await node.DisposeAsync();
        await receiver.DisposeAsync();
        await Karma.DisposeAsync();
        await database.DisposeAsync();
    }
}
