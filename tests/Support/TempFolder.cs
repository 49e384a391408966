namespace Social.Support;

/// <summary>A folder that is deleted with all it holds. Its path has a space, as users' paths do.</summary>
public sealed class TempFolder : IAsyncDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("social test ").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public ValueTask DisposeAsync()
    {
        Directory.Delete(Path, recursive: true);
        return default;
    }
}
