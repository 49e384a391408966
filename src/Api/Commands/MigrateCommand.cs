using System.CommandLine;
using Social.Infrastructure.Changes;

namespace Social.Api.Commands;

internal static class MigrateCommand
{
    public static Command Create(CommandHost host)
    {
        var command = new Command("migrate", "Brings the database's schema up to date.");
        command.SetAction((_, ct) => RunAsync(host, ct));
        return command;
    }

    private static async Task RunAsync(CommandHost host, CancellationToken ct)
    {
        await using var store = await host.OpenStoreAsync(host.Settings with { Migrate = true }, ct);
        await host.Terminal.Out.WriteLineAsync(
            $"The schema is up to date. Migrations applied now: {store.MigrationsApplied}."
        );
        if (await store.Get<Respelling>().RunOnceAsync(ct) is > 0 and var names)
        {
            await host.Terminal.Out.WriteLineAsync($"Names spelled anew for search: {names}.");
        }
    }
}
