using System.Diagnostics;

namespace Social.Infrastructure.EmbeddedPostgres;

/// <summary>Runs a program to its end, on pipes of its own.</summary>
internal static class ChildProcess
{
    private static readonly string[] InheritedVariables = ["PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"];

    public static ProcessStartInfo Describe(string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };
        if (!OperatingSystem.IsWindows())
        {
            // Our environment may hold secrets, and PG* variables meant for some other server.
            foreach (var name in start.Environment.Keys.Except(InheritedVariables).ToList())
            {
                start.Environment.Remove(name);
            }

            start.Environment.TryAdd("PATH", "/usr/bin:/bin");
            start.Environment["PATH"] += ":/usr/bin:/bin";
            start.Environment["LC_ALL"] = "C";
            start.WorkingDirectory = "/";
        }

        return start;
    }

    /// <summary>
    /// Runs one of the POSIX utilities, looked for first where the system keeps them, since PATH may be empty.
    /// </summary>
    public static Task<Outcome> RunUtilityAsync(string name, params IEnumerable<string> arguments)
    {
        string[] places = [$"/bin/{name}", $"/usr/bin/{name}", $"/usr/sbin/{name}"];
        return RunAsync(Describe(places.FirstOrDefault(File.Exists) ?? name, arguments), CancellationToken.None);
    }

    public static async Task<Outcome> RunAsync(ProcessStartInfo start, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        using var process = Process.Start(start) ?? throw new IOException($"{start.FileName} did not start.");
        var output = start.RedirectStandardOutput
            ? process.StandardOutput.ReadToEndAsync(CancellationToken.None)
            : Task.FromResult("");
        var errors = start.RedirectStandardError
            ? process.StandardError.ReadToEndAsync(CancellationToken.None)
            : Task.FromResult("");
        try
        {
            await process.WaitForExitAsync(ct);
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync(CancellationToken.None);
            throw;
        }

        return new Outcome(process.ExitCode, await output, await errors);
    }

    public sealed record Outcome(int ExitCode, string Output, string Errors)
    {
        // Windows' STATUS_DLL_NOT_FOUND. The program never ran, so it has said nothing.
        private const int LibraryNotFound = unchecked((int)0xC0000135);

        public bool Succeeded => ExitCode == 0;

        /// <summary>The first thing the program complained of, fit to end a sentence.</summary>
        public string Reason
        {
            get
            {
                if (ExitCode == LibraryNotFound)
                {
                    return "its programs need the Microsoft Visual C++ Redistributable, so install that";
                }

                var lines = Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
                return lines is [var first, ..] ? first.TrimEnd('.') : $"exit code {ExitCode}";
            }
        }
    }
}
