using System.Collections.Concurrent;
using System.Diagnostics;

namespace Social.Support;

/// <summary>The program as a process of its own, for what only a process shows: start-up, signals and kills.</summary>
public sealed class SocialProcess : IAsyncDisposable
{
    public const string NoGracefulStop = "Windows has no signal that asks one process to stop.";

    private const string Listening = "Listening on ";
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly ConcurrentQueue<string> output = new();
    private readonly ConcurrentQueue<string> errors = new();

    public SocialProcess(params string[] args)
        : this([], args) { }

    public SocialProcess(Dictionary<string, string> environment, string[] args)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Social.Api.dll"), .. args])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // It lives for seconds, too few to earn back compiling everything optimized.
        start.Environment["DOTNET_TC_QuickJit"] = "1";
        environment.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => output.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => errors.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public Stream Input => process.StandardInput.BaseStream;

    public string Errors => string.Join('\n', errors);

    /// <summary>Serves a test database on a free port, with the tests' signing key.</summary>
    /// <param name="settings">Each as <c>Section:Key=value</c>.</param>
    public static SocialProcess Serve(string connectionString, params string[] settings) =>
        new(ServeArguments(connectionString, settings));

    public static string[] ServeArguments(string connectionString, params string[] settings) =>
        [
            "serve",
            "--urls",
            "http://127.0.0.1:0",
            $"--ConnectionStrings:Social={connectionString}",
            $"--Social:Auth:SigningKey={TestTokens.Key}",
            "--Social:RateLimit:Enabled=false",
            .. settings.Select(setting => $"--{setting}"),
        ];

    /// <summary>An anonymous caller, once the server listens.</summary>
    public async Task<ApiClient> ApiAsync() =>
        new(new((await LineAsync(line => line.StartsWith(Listening, StringComparison.Ordinal)))[Listening.Length..]));

    /// <summary>The first line of standard output that matches, once there is one.</summary>
    public async Task<string> LineAsync(Func<string, bool> match)
    {
        await Eventually.TrueAsync(() => Task.FromResult(output.Any(match) || process.HasExited), Patience);
        return output.FirstOrDefault(match) ?? throw new InvalidOperationException($"The program ended: {Errors}");
    }

    public async Task<CommandResult> ExitAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Patience);
        return new(process.ExitCode, string.Join('\n', output), Errors);
    }

    /// <summary>
    /// Asks it to stop, as a service manager would. Windows has no such signal, so there it is killed.
    /// </summary>
    public async Task<CommandResult> StopAsync()
    {
        if (OperatingSystem.IsWindows())
        {
            return await KillAsync();
        }

        using var signal = Process.Start("/bin/sh", ["-c", $"kill -TERM {process.Id}"]);
        await signal.WaitForExitAsync();
        return await ExitAsync();
    }

    public Task<CommandResult> KillAsync(bool wholeTree = false)
    {
        process.Kill(wholeTree);
        return ExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (!process.HasExited)
        {
            await StopAsync();
        }

        process.Dispose();
    }
}
