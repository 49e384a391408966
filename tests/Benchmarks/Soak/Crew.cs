namespace Social.Benchmarks.Soak;

/// <summary>Tasks that end together. The first to fail cancels the rest, and disposing throws its error.</summary>
internal sealed class Crew(CancellationToken ct) : IAsyncDisposable
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(20);

    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(ct);
    private readonly List<Task> tasks = [];

    public CancellationToken Token => stop.Token;

    public Task Completion => Task.WhenAll(tasks);

    public void Start(Func<CancellationToken, Task> work) => tasks.Add(Task.Run(() => RunAsync(work)));

    public async Task WaitUntilAsync(Func<bool> holds)
    {
        while (!holds())
        {
            await Task.Delay(BetweenLooks, Token);
        }
    }

    public async ValueTask DisposeAsync()
    {
        using (stop)
        {
            await stop.CancelAsync();
            await Completion;
        }
    }

    private async Task RunAsync(Func<CancellationToken, Task> work)
    {
        try
        {
            await work(Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Whoever cancelled has the reason.
        }
        catch
        {
            await stop.CancelAsync();
            throw;
        }
    }
}
