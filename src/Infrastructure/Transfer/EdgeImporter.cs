using Social.Infrastructure.Data;
using Social.Infrastructure.Transfer.Importing;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Transfer;

/// <summary>Imports a file of edges of one kind. It is registered under the name of each.</summary>
internal sealed class EdgeImporter(
    EdgeImport import,
    Writer writer,
    Database database,
    UserRemover remover,
    TimeProvider time
) : Importer(writer, database, remover, TablesOf(import))
{
    public static string[] TablesOf(EdgeImport import) => ["users", import.Kind.Table, "counters"];

    public static async Task<ImportReport> RunAsync(
        EdgeImport import,
        TimeProvider time,
        Write write,
        Stream stream,
        ImportOptions options,
        IProgress<TransferProgress>? progress,
        CancellationToken ct
    )
    {
        var staged = new StagedEdges(new EdgeReader(import, options, time.GetUtcNow().UtcDateTime), options);
        await staged.LoadAsync(write, stream, progress, ct);
        if (options.DryRun)
        {
            progress?.Report(new($"Counting {import.Name}"));
            return (await new EdgeForecast(write, import).CountAsync(ct)).Report(import, staged);
        }

        progress?.Report(new("Creating users"));
        await write.TakeBulkTurnAsync(ct);
        await RefuseAbsentAsync(write, "import_ids", ct);
        var counts = await TryLockEmptyStoreAsync(write, ct)
            ? await FirstEdges.WriteAsync(write, import, staged, progress, ct)
            : await new LiveEdges(write, import, staged, progress).WriteAsync(ct);
        return counts.Report(import, staged);
    }

    protected override Task<ImportReport> RunAsync(
        Write write,
        Stream stream,
        ImportOptions options,
        IProgress<TransferProgress>? progress,
        CancellationToken ct
    ) => RunAsync(import, time, write, stream, options, progress, ct);

    private static async Task<bool> TryLockEmptyStoreAsync(Write write, CancellationToken ct)
    {
        const string IsEmpty = "SELECT NOT EXISTS (SELECT FROM users)";
        if (!await write.ScalarAsync<bool>(IsEmpty, ct))
        {
            return false;
        }

        await write.ExecuteAsync("SAVEPOINT before_lock", ct);
        await write.LockAsync([Locks.WholeGraph], ct);
        var isEmpty = await write.ScalarAsync<bool>(IsEmpty, ct);
        await write.ExecuteAsync(isEmpty ? "RELEASE before_lock" : "ROLLBACK TO before_lock", ct);
        return isEmpty;
    }
}
