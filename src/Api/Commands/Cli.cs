using System.CommandLine;
using System.CommandLine.Help;
using Social.Api.Settings;
using Social.Domain;
using Social.Domain.Users;
using Social.Infrastructure.Data;

namespace Social.Api.Commands;

/// <summary>The command line: picks the command, and turns any failure into a plain message and an exit code.</summary>
internal static class Cli
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken ct = default)
    {
        var (settings, rest) = SettingSources.Split(args);
        var host = new CommandHost(terminal, settings);
        var root = new Command(
            "social",
            "Social, a follower-graph and profile service. Any setting can be given as --Section:Key=value."
        )
        {
            // Not a RootCommand, which would take its name from the assembly.
            new HelpOption(),
            new VersionOption(),
            ServeCommand.Create(host),
            DemoCommand.Create(host),
            ImportCommand.Create(host),
            FolderCommands.Export(host),
            GenerateCommand.Create(host),
            TokenCommand.Create(host),
            MigrateCommand.Create(host),
            CheckCommand.Create(host),
        };
        var invocation = new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,

            // Long enough for requests to end and for the embedded database to stop.
            ProcessTerminationTimeout = TimeSpan.FromMinutes(1),
        };

        try
        {
            // No response files: @ann is a handle.
            var parsed = root.Parse(
                NamesNoCommand(rest) ? ["serve", .. rest] : rest,
                new() { ResponseFileTokenReplacer = null }
            );
            if (parsed.Errors.Count > 0)
            {
                await terminal.Error.WriteLineAsync($"{parsed.Errors[0].Message} Add --help to see the usage.");
                return ExitCodes.WrongUsage;
            }

            SearchText.RequireUnicodeData();
            return await parsed.InvokeAsync(invocation, ct);
        }
        catch (Exception error)
        {
            await terminal.Error.WriteLineAsync(Describe(error));
            return error is OperationCanceledException ? ExitCodes.Interrupted : ExitCodes.Failure;
        }
    }

    private static bool NamesNoCommand(string[] args) =>
        args is [] or ["--temporary", ..] || args[0].StartsWith("--urls", StringComparison.Ordinal);

    private static string Describe(Exception error) =>
        error switch
        {
            SetupException or RefusedException => error.Message,
            OperationCanceledException => "Stopped.",
            _ when DatabaseFaults.Find(error) is { } fault => DatabaseFaults.Describe(fault),
            _ => error.Message.ReplaceLineEndings(" "),
        };
}
