using Social.Domain;

namespace Social.Infrastructure.EmbeddedPostgres;

/// <summary>A new cluster in the system's temporary folder, which ends with this process.</summary>
internal sealed class TemporaryCluster : IAsyncDisposable
{
    private readonly DirectoryInfo folder = CreateFolder();
    private Undertaker? undertaker;
    private EmbeddedCluster? cluster;

    /// <returns>Its connection string.</returns>
    public async Task<string> StartAsync(string? mavenRepo, Action<string> progress, CancellationToken ct)
    {
        undertaker = Undertaker.Watch(folder.FullName);
        var options = new EmbeddedClusterOptions
        {
            Directory = folder.FullName,
            MavenRepo = mavenRepo,
            Progress = progress,
            Durable = false,
        };
        cluster = await EmbeddedCluster.OpenAsync(options, ct);
        return cluster.ConnectionString;
    }

    public async ValueTask DisposeAsync()
    {
        using (undertaker)
        {
            await (cluster?.DisposeAsync() ?? default);
            if (Directory.Exists(folder.FullName))
            {
                folder.Delete(recursive: true);
            }
        }
    }

    private static DirectoryInfo CreateFolder()
    {
        try
        {
            return Directory.CreateTempSubdirectory("social-temporary-");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new SetupException(
                $"No folder can be made in {Path.GetTempPath()}: set TMPDIR to one that you can write to.",
                error
            );
        }
    }
}
