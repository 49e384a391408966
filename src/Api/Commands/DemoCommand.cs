using System.CommandLine;
using Microsoft.EntityFrameworkCore;
using Social.Api.Auth;
using Social.Api.Hosting;
using Social.Domain;
using Social.Infrastructure.Data;
using Social.Infrastructure.Transfer;

namespace Social.Api.Commands;

internal static class DemoCommand
{
    private const int Users = 20_000;
    private const int Follows = 200_000;
    private const string Visitor = "2";

    public static Command Create(CommandHost host)
    {
        var urls = ServeCommand.UrlsOption();
        var command = new Command("demo", "Serves a generated graph on this machine only, from a store and a key of its own.") { urls };
        command.SetAction((args, ct) => RunAsync(host, ListenAddresses.Parse(args.GetValue(urls)), ct));
        return command;
    }

    private static async Task RunAsync(CommandHost host, ListenAddresses addresses, CancellationToken ct)
    {
        if (!addresses.AreLoopback)
        {
            throw new SetupException("The demo lets anyone sign in as anyone, so it listens only on localhost, 127.0.0.1 or [::1].");
        }

        // The real database, key and identity provider are never touched.
        var settings = host.Settings with
        {
            DataDirectory = Path.Combine(host.Settings.DataDirectory, "demo"),
            ConnectionString = null,
            Migrate = true,
            Diagnostics = true,
            Auth = new() { RequireSignIn = host.Settings.Auth.RequireSignIn },
        };
        await using var store = await host.OpenStoreAsync(settings, ct);
        settings = settings with { Auth = SigningKey.Resolve(settings), ConnectionString = store.ConnectionString };
        if (await IsEmptyAsync(store, ct))
        {
            await host.Terminal.Error.WriteLineAsync($"Generating {Users:N0} users and {Follows:N0} follows. This happens once.");
            await ProgressDisplay.RunAsync(host.Terminal, progress => store.Get<GraphGenerator>().GenerateAsync(Users, Follows, seed: 1, progress, ct));
        }

        await using var app = SocialApp.Build(host.Configuration, settings);
        var address = await ServeCommand.StartAsync(app, addresses, host.Terminal, ct);
        await host.Terminal.Out.WriteLineAsync(
            $"""
              A long list  {address}/api/v1/users/1/followers

            To act as user {Visitor}, paste this token into Authorize in Swagger UI:
            {new TokenIssuer(settings.Auth).Issue(Visitor, admin: false, TimeSpan.FromDays(7))}

            Press Ctrl+C to stop.
            """);
        await app.WaitForShutdownAsync(ct);
    }

    private static async Task<bool> IsEmptyAsync(Store store, CancellationToken ct)
    {
        await using var db = store.Get<Database>().OnPrimary();
        return !await db.Users.AnyAsync(ct);
    }
}
