using System.Diagnostics;
using System.Net.Sockets;
using Social.Api.Hosting;
using Social.Api.Settings;
using Social.Infrastructure;
using Social.Infrastructure.Data;

namespace Social.Api.Commands;

/// <summary>
/// What every command starts from. Settings are read at first use, so that <c>--help</c> works even when they are
/// wrong.
/// </summary>
internal sealed class CommandHost(Terminal terminal, string[] settingArguments)
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan BetweenTries = TimeSpan.FromSeconds(1);

    public Terminal Terminal { get; } = terminal;

    public IConfiguration Configuration
    {
        get => field ??= SettingSources.Read(settingArguments);
        private init;
    }

    public SocialSettings Settings => field ??= ReadSettings();

    /// <summary>The same with a new key, and without the settings that lead to real data.</summary>
    public CommandHost Isolated() =>
        new(Terminal, settingArguments)
        {
            Configuration = TemporarySettings.Isolate(Configuration, settingArguments, Warn),
        };

    /// <summary>The store that the settings name, with its schema up to date.</summary>
    public Task<Store> OpenStoreAsync(CancellationToken ct) => OpenStoreAsync(Settings, ct);

    /// <summary>For a server, which is often started together with its database.</summary>
    public async Task<Store> WaitForStoreAsync(CancellationToken ct)
    {
        var waited = Stopwatch.StartNew();
        for (var isFirst = true; ; isFirst = false)
        {
            try
            {
                return await OpenStoreAsync(ct);
            }
            catch (Exception error) when (waited.Elapsed < LongestWait && MayPass(error) && !ct.IsCancellationRequested)
            {
                if (isFirst)
                {
                    var cause = error.GetBaseException().Message.ReplaceLineEndings(" ").TrimEnd('.');
                    await Terminal.Error.WriteLineAsync($"Waiting up to a minute for PostgreSQL: {cause}.");
                }

                await Task.Delay(BetweenTries, ct);
            }
        }
    }

    public async Task<Store> OpenStoreAsync(SocialSettings settings, CancellationToken ct)
    {
        var server = await DatabaseServer.OpenAsync(settings, Terminal.Error.WriteLine, ct);
        var services = new ServiceCollection().AddSocialStore(settings.ForStore(server.ConnectionString));
        var store = new Store(server, services.BuildServiceProvider());
        try
        {
            store.MigrationsApplied = await store.Get<Schema>().EnsureAsync(settings.Migrate, ct);
            return store;
        }
        catch
        {
            await store.DisposeAsync();
            throw;
        }
    }

    // A name that does not resolve yet comes as a bare SocketException. A wrong password is not worth waiting for.
    private static bool MayPass(Exception error) =>
        error is SocketException || DatabaseFaults.Find(error) is { IsTransient: true };

    private SocialSettings ReadSettings()
    {
        var settings = SocialSettings.Read(Configuration);
        foreach (var warning in settings.Warnings)
        {
            Warn(warning);
        }

        return settings;
    }

    private void Warn(string warning) => Terminal.Error.WriteLine($"Warning: {warning}");
}
