using System.Text.Json.Nodes;
using Social.Api.Auth;
using Social.Api.Hosting;
using Social.Api.Settings;
using Social.Infrastructure.Data;
using Social.Infrastructure.EmbeddedPostgres;

namespace Social.Api.Commands;

/// <summary><c>serve --temporary</c>: a throwaway server for an app's integration tests.</summary>
internal static class TemporaryServer
{
    private const string FreePort = "http://127.0.0.1:0";

    // Its key ends with the process, so the token need not end sooner.
    private static readonly TimeSpan TokenLife = TimeSpan.FromDays(365);

    public static async Task RunAsync(CommandHost host, string? urls, CancellationToken ct)
    {
        // Most of a first migration is compiling, which can go on while the cluster is created.
        var rehearsal = Task.Run(Schema.Rehearse, ct);
        var addresses = ListenAddresses.Parse(string.IsNullOrWhiteSpace(urls) ? FreePort : urls);
        var settings = host.Settings;

        await using var cluster = new TemporaryCluster();
        var connectionString = await cluster.StartAsync(settings.PostgresMirror, host.Terminal.Error.WriteLine, ct);
        settings = settings with { ConnectionString = connectionString };
        await using var app = SocialApp.Build(host.Configuration, settings);
        await rehearsal;
        await app.Services.GetRequiredService<Schema>().EnsureAsync(migrate: true, ct);

        // No warm-up: an empty store has nobody to read.
        await addresses.StartAsync(app, ct);
        var ready = new JsonObject
        {
            ["url"] = app.Urls.First(),
            ["signingKey"] = settings.Auth.SigningKey,
            ["adminToken"] = new TokenIssuer(settings.Auth).Issue(user: null, admin: true, TokenLife),
        };
        await host.Terminal.Out.WriteLineAsync(ready.ToJsonString());
        await app.WaitForShutdownAsync(ct);
    }
}
