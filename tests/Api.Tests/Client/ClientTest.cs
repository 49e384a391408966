using Social.Client;

namespace Social.Api.Tests.Client;

[CollectionDefinition]
public sealed class SharedClientServer : ICollectionFixture<ClientServer>;

/// <summary>Gives each test an admin's client, and the wire that its requests pass.</summary>
[Collection<SharedClientServer>]
public abstract class ClientTest(ClientServer server) : IDisposable
{
    protected ClientServer Server { get; } = server;

    protected Wire Wire { get; } = new();

    protected SocialClient Social => field ??= Connect(_ => { });

    public void Dispose()
    {
        Wire.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static async Task<SocialException> RefusedAsync(string code, Task call)
    {
        var error = await Assert.ThrowsAsync<SocialException>(() => call);
        Assert.Equal(code, error.Code);
        return error;
    }

    protected SocialClient Connect(Action<SocialClientOptions> configure)
    {
        var options = new SocialClientOptions
        {
            Url = Server.Url,
            SigningKey = TestTokens.Key,
            WebhookSecret = ClientServer.WebhookSecret,
        };
        configure(options);
        return new(options, new HttpClient(Wire));
    }

    /// <summary>Creates users whose handles are their ids, and forgets the requests that it took.</summary>
    protected async Task AddAsync(params string[] ids)
    {
        foreach (var id in ids)
        {
            await Social.PutUserAsync(id, new() { Handle = id });
        }

        Wire.Drain();
    }
}
