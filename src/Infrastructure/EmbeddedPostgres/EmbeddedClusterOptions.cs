namespace Social.Infrastructure.EmbeddedPostgres;

public sealed record EmbeddedClusterOptions
{
    /// <summary>A folder for the cluster alone, inside the data folder. Created if missing.</summary>
    public required string Directory { get; init; }

    /// <summary>A mirror of Maven Central, used when no PostgreSQL is installed.</summary>
    public string? MavenRepo { get; init; }

    /// <summary>Told of each step that may take a while.</summary>
    public Action<string>? Progress { get; init; }

    /// <summary>False turns fsync off, for throwaway data. The process that starts the server decides.</summary>
    public bool Durable { get; init; } = true;

    /// <summary>Where to look for installed binaries, in place of PATH and the usual folders.</summary>
    public IReadOnlyList<string>? SearchFolders { get; init; }
}
