namespace Social.Client;

public sealed partial class SocialClient
{
    /// <summary>For admins. Loads a file of users or edges, all or nothing.</summary>
    /// <param name="file">It is left open. Only a stream that can seek is sent again after a failure.</param>
    public Task<ImportReport> ImportAsync(
        ImportKind kind,
        Stream file,
        ImportOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var call = Upload(Call.Post("imports", Json.NameOf(kind)), file, options);
        return connection.ReadAsync(call, report => report.ReadWith<ImportReport>("rows"), cancellationToken);
    }

    /// <summary>Makes one user follow, block or mute the accounts in a file.</summary>
    /// <param name="kind">Follows, blocks or mutes.</param>
    /// <param name="file">It is left open. Only a stream that can seek is sent again after a failure.</param>
    /// <param name="options">Only its columns and conditions apply.</param>
    public Task<ListImportReport> ImportListAsync(
        string user,
        ImportKind kind,
        Stream file,
        ImportOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var list = kind switch
        {
            ImportKind.Follows => "following",
            ImportKind.Blocks => "blocks",
            ImportKind.Mutes => "mutes",
            _ => throw new ArgumentOutOfRangeException(nameof(kind), "A user imports follows, blocks or mutes."),
        };
        var call = Upload(Call.Post("users", user, list, "import"), file, options);
        return connection.ReadAsync(call, report => report.ReadWith<ListImportReport>("items"), cancellationToken);
    }

    /// <summary>Everything stored about a user, as one JSON object. Dispose the stream when you have read it.</summary>
    public Task<Stream> ExportUserAsync(string user, CancellationToken cancellationToken = default) =>
        connection.DownloadAsync(Call.Get("users", user, "export"), "application/json", cancellationToken);

    private static Call Upload(Call call, Stream file, ImportOptions? options)
    {
        ArgumentNullException.ThrowIfNull(file);
        return (options?.AddTo(call) ?? call).WithFile(file);
    }
}
