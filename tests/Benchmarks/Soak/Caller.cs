namespace Social.Benchmarks.Soak;

/// <summary>Writes to its own circle and reads any, through any node, until it is told to finish.</summary>
internal sealed class Caller(Circle own, Circle[] circles, Node[] nodes, Findings findings, int seed)
{
    private const double ShareOfWrites = 0.25;

    // Otherwise all callers would soon wait for one silent node, and nothing would be written behind its back.
    private static readonly TimeSpan PatienceWithRead = TimeSpan.FromMilliseconds(250);

    // Two, since the choice of a node depends on timing, and the actions must not.
    private readonly Random actionDice = new(seed);
    private readonly Random nodeDice = new(seed / 2);
    private readonly Dictionary<Node, Task> lastReads = nodes.ToDictionary(node => node, _ => Task.CompletedTask);
    private volatile bool isFinishing;

    public void Finish() => isFinishing = true;

    /// <param name="pause">After each action.</param>
    public async Task CallAsync(TimeSpan pause, CancellationToken ct)
    {
        var writes = new WriteMaker(own, actionDice);
        while (!isFinishing)
        {
            await (
                actionDice.Chance(ShareOfWrites)
                    ? WriteAsync(writes.Next(), ct)
                    : StartReadAsync(new(actionDice.Pick(circles), actionDice), ct)
            );
            await Task.Delay(pause, ct);
        }

        await Task.WhenAll(lastReads.Values);
    }

    // An attempt is never abandoned. So if it commits late, it has held its locks since before the repeat was sent,
    // and cannot undo a later write.
    private async Task WriteAsync(Step step, CancellationToken ct)
    {
        own.Begin(step);
        var answer = await TryWriteAsync(step, ct);
        findings.WritesInDoubt.Add(answer is null ? 1 : 0);
        while (answer is null)
        {
            answer = await TryWriteAsync(step, ct);
        }

        own.Acknowledge();
        findings.Writes.Add();
        if (answer.Status != step.Status)
        {
            findings.Durability.Break($"The earlier writes call for {step.Status} to {step}, which got {answer}");
        }
    }

    private async Task<Answer?> TryWriteAsync(Step step, CancellationToken ct)
    {
        var node = await ChooseNodeAsync(ct);
        var sent = Clock.Now;
        var answer = await node.SendAsync(step.Call, ct);
        if (answer is { Status: < 300 })
        {
            node.LastWriteSent = sent;
        }

        return answer;
    }

    private async Task StartReadAsync(Look look, CancellationToken ct)
    {
        var node = await ChooseNodeAsync(ct);
        lastReads[node] = ReadAsync(look, node, ct);
        await lastReads[node].WaitAsync(PatienceWithRead, ct).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task ReadAsync(Look look, Node node, CancellationToken ct)
    {
        var sent = Clock.Now;
        if (await node.SendAsync(look.Call, ct) is { } answer)
        {
            look.Judge(answer, sent, node, findings);
        }
    }

    /// <summary>Any that is up, and owes this caller no answer.</summary>
    private async Task<Node> ChooseNodeAsync(CancellationToken ct)
    {
        while (true)
        {
            ct.ThrowIfCancellationRequested();
            var free = Array.FindAll(nodes, node => node.IsUp && lastReads[node].IsCompleted);
            if (free.Length > 0)
            {
                var node = nodeDice.Pick(free);

                // For its error, if it had one.
                await lastReads[node];
                return node;
            }

            await Task.Delay(Node.PauseAfterFailure, ct);
        }
    }
}
