using Social.Domain;
using Social.Domain.Entities;
using Social.Infrastructure.Data;
using Social.Infrastructure.Transfer.Importing;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Transfer;

/// <summary>
/// Imports a file in one transaction. Reading the file holds up no other write, and reads never wait.
/// </summary>
/// <param name="tables">Those that the import may write.</param>
public abstract class Importer(Writer writer, Database database, UserRemover remover, string[] tables)
{
    // From here on the planner's statistics and the visibility map are too far off to wait for autovacuum.
    protected const int LargeImport = 10_000;

    /// <param name="stream">Only read forward and asynchronously, and left open.</param>
    /// <exception cref="RefusedException">The file is invalid or past a limit. Nothing was written.</exception>
    public async Task<ImportReport> ImportAsync(
        Stream stream,
        ImportOptions options,
        IProgress<TransferProgress>? progress,
        CancellationToken ct
    )
    {
        if (!options.DryRun)
        {
            await remover.ResumeAsync(ct);
        }

        var report = await writer.RunLongAsync(
            write => TransactAsync(write, stream, options, progress, ct),
            commit: !options.DryRun,
            ct
        );
        if (!options.DryRun && Written(report) > 0)
        {
            progress?.Report(new("Updating statistics"));
            await database.TidyAsync(tables, vacuum: Written(report) >= LargeImport, ct);
        }

        return report with
        {
            Notice = NoticeOf(report),
        };
    }

    /// <summary>Stops all other writes until the commit.</summary>
    /// <param name="named">A table of the ids that the file names.</param>
    protected static async Task LockAsync(Write write, string named, CancellationToken ct)
    {
        await write.TakeBulkTurnAsync(ct);
        await write.LockAsync([Locks.WholeGraph], ct);
        await RefuseAbsentAsync(write, named, ct);
    }

    /// <param name="named">A table of the ids that the file names.</param>
    private protected static async Task RefuseAbsentAsync(Write write, string named, CancellationToken ct)
    {
        var absent = $"SELECT id FROM users JOIN {named} USING (id) WHERE NOT {Presence.Sql()} LIMIT 1";
        if (await write.ScalarAsync<string>(absent, ct) is { } id)
        {
            var user = RefusedException.Quote(id);
            throw new RefusedException(
                Refusal.Unavailable,
                $"The file names user {user}, who is being deleted. Nothing was imported; try again."
            );
        }
    }

    /// <summary>Reads the file and, unless this is a dry run, locks and writes.</summary>
    protected abstract Task<ImportReport> RunAsync(
        Write write,
        Stream stream,
        ImportOptions options,
        IProgress<TransferProgress>? progress,
        CancellationToken ct
    );

    private static long Written(ImportReport report)
    {
        var otherEdges = report.RequestsCreated ?? report.BlocksCreated ?? report.MutesCreated ?? 0;
        return report.UsersCreated + report.UsersUpdated + report.FollowsCreated + otherEdges;
    }

    private static string? NoticeOf(ImportReport report)
    {
        if (report.Rows == 0)
        {
            return "The file was empty: it has no rows.";
        }

        return report.Filtered == report.Rows ? "No row matches --where." : report.Notice;
    }

    private async Task<ImportReport> TransactAsync(
        Write write,
        Stream stream,
        ImportOptions options,
        IProgress<TransferProgress>? progress,
        CancellationToken ct
    )
    {
        await write.PrepareForBulkAsync(ct);
        if (options.DryRun)
        {
            // A real run first finishes the deletions that were begun. The view hides the table until the rollback, so
            // that a dry run counts as if it had.
            await write.ExecuteAsync($"CREATE TEMP VIEW users AS SELECT * FROM users WHERE {Presence.Sql()}", ct);
        }

        var report = await RunAsync(write, stream, options, progress, ct);
        var everything = new Change { Kind = ChangeKind.Everything };
        if (Written(report) > 0)
        {
            write.Log(everything);
        }
        else
        {
            write.Confirm(everything);
        }

        return report;
    }
}
