using System.Diagnostics;

namespace Social.Infrastructure.EmbeddedPostgres;

/// <summary>
/// A shell that outlives this process, to stop a cluster and remove its folder if this process could not. It waits on a
/// pipe, which the operating system closes however the process ends.
/// </summary>
internal sealed class Undertaker(Process launcher) : IDisposable
{
    // It looks again after each removal, since the initdb or pg_ctl of a killed process may still be writing. It asks
    // for the program's name because a killed server leaves its process id behind, and ids get reused.
    private const string Script = """
        read -r _
        pids=$1/data/postmaster.pid
        for round in 1 2 3 4 5 6 7 8 9 10; do
          [ -d "$1" ] || exit
          read -r pid <"$pids" && case $(cat "/proc/$pid/comm" || ps -p "$pid" -o comm=) in
            *postgres) kill -QUIT "$pid" ;;
          esac
          waits=0
          while [ -f "$pids" ] && [ $((waits += 1)) -le 50 ]; do sleep 0.1; done
          rm -rf "$1"
          sleep 1
        done
        """;

    // Test runners also kill whole process trees and groups, so the shell leaves both. macOS has no setsid, but its
    // job control gives a group too.
    private const string Launch = """
        exec 3<&0 >/dev/null 2>&1
        detach=$(command -v setsid) || set -m
        $detach /bin/sh -c "$1" social-undertaker "$2" <&3 &
        """;

    /// <returns>Null on Windows, which has no such shell.</returns>
    public static Undertaker? Watch(string folder)
    {
        if (OperatingSystem.IsWindows())
        {
            return null;
        }

        var start = ChildProcess.Describe("/bin/sh", "-c", Launch, "sh", Script, folder);
        return new(Process.Start(start) ?? throw new IOException("/bin/sh did not start."));
    }

    /// <summary>Lets it remove whatever is left, and end.</summary>
    public void Dispose()
    {
        launcher.StandardInput.Close();
        launcher.Dispose();
    }
}
