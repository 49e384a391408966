using System.CommandLine;
using Social.Api.Auth;
using Social.Api.Hosting;
using Social.Api.Settings;

namespace Social.Api.Commands;

internal static class ServeCommand
{
    public static Command Create(CommandHost host)
    {
        var urls = UrlsOption();
        var temporary = new Option<bool>("--temporary")
        {
            Description =
                "For tests: a new empty store and key on a free loopback port, removed at exit. "
                + "When ready it prints one line of JSON, with url, signingKey and adminToken.",
            Arity = ArgumentArity.Zero,
        };
        var command = new Command("serve", "Serves the API, Swagger UI and the web page. This is the default command.")
        {
            urls,
            temporary,
        };
        command.SetAction(
            (args, ct) =>
                args.GetValue(temporary)
                    ? TemporaryServer.RunAsync(host.Isolated(), args.GetValue(urls), ct)
                    : RunAsync(host, args.GetValue(urls), ct)
        );
        return command;
    }

    public static Option<string?> UrlsOption() =>
        new("--urls")
        {
            Description = $"Where to listen, separated by semicolons. [default: {ListenAddresses.Default}]",
        };

    /// <returns>The first address that it listens on.</returns>
    public static async Task<string> StartAsync(
        WebApplication app,
        ListenAddresses addresses,
        Terminal terminal,
        CancellationToken ct
    )
    {
        await app.Services.GetRequiredService<WarmUp>().AfterAsync(() => addresses.StartAsync(app, ct), ct);
        foreach (var url in app.Urls)
        {
            await terminal.Out.WriteLineAsync($"Listening on {url}");
        }

        var address = app.Urls.First();
        await terminal.Out.WriteLineAsync($"  Web page     {address}/");
        await terminal.Out.WriteLineAsync($"  Swagger UI   {address}/swagger");
        return address;
    }

    private static async Task RunAsync(CommandHost host, string? urls, CancellationToken ct)
    {
        var addresses = ListenAddresses.Parse(urls ?? host.Configuration["urls"]);
        var settings = host.Settings with { Auth = SigningKey.Resolve(host.Settings) };
        await using var store = await host.WaitForStoreAsync(ct);
        settings = settings with { ConnectionString = store.ConnectionString };
        await using var app = SocialApp.Build(host.Configuration, settings);
        await StartAsync(app, addresses, host.Terminal, ct);
        await app.WaitForShutdownAsync(ct);
    }
}
