using System.Diagnostics.CodeAnalysis;
using System.Net;

namespace Social.Client;

/// <summary>Fetches sections for the users of one answer, list or stream, gathering those asked for together.</summary>
internal sealed class SectionLoader(Connection connection)
{
    // Task.WhenAll does not say when it has all its tasks, so a batch waits this long for more.
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(5);

    private readonly Lock gate = new();

    // The batches that someone waits for. Only the last may still be gathering.
    private readonly List<Batch> batches = [];

    /// <summary>Returns once the profile has the section.</summary>
    public async Task LoadAsync(LazyProfile profile, string section, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        if (Join(new Ask(profile, section)) is not { } batch)
        {
            return;
        }

        IReadOnlyList<string> missing;
        try
        {
            missing = await batch.Missing.Value.WaitAsync(ct).ConfigureAwait(false);
        }
        finally
        {
            Leave(batch);
        }

        if (missing.Contains(profile.UserId))
        {
            throw new SocialException(
                HttpStatusCode.NotFound,
                ErrorCodes.UserNotFound,
                $"There is no user '{profile.UserId}'."
            );
        }

        if (!profile.Has(section))
        {
            throw new SocialException(
                HttpStatusCode.ServiceUnavailable,
                ErrorCodes.Unavailable,
                $"The section '{section}' is unavailable for now."
            );
        }
    }

    /// <returns>The batch that will bring the section, or null when it is here already.</returns>
    private Batch? Join(Ask ask)
    {
        lock (gate)
        {
            // In this order, since a batch hands its sections over before it ends.
            var batch = batches.Find(one => !one.HasEnded && one.Asks.Contains(ask));
            if (ask.Profile.Has(ask.Section))
            {
                return null;
            }

            batch ??= batches.Find(one => one.IsGathering);
            if (batch is null)
            {
                batch = new Batch(FetchAsync);
                batches.Add(batch);
            }

            batch.Asks.Add(ask);
            batch.Waiters++;
            return batch;
        }
    }

    // One waiter's cancellation must not fail the others, so only the last one out ends the request.
    private void Leave(Batch batch)
    {
        lock (gate)
        {
            batch.Waiters--;
            if (batch.Waiters > 0)
            {
                return;
            }

            batches.Remove(batch);
        }

        batch.Abandoned.Cancel();
    }

    private async Task<IReadOnlyList<string>> FetchAsync(Batch batch)
    {
        var ct = batch.Abandoned.Token;
        await Task.Delay(Gathering, connection.Options.TimeProvider, ct).ConfigureAwait(false);
        Ask[] asks;
        lock (gate)
        {
            batch.IsGathering = false;
            asks = [.. batch.Asks];
        }

        var profiles = asks.Select(ask => ask.Profile).Distinct().ToLookup(profile => profile.UserId);
        var ids = profiles.Select(group => group.Key);
        var sections = asks.Select(ask => ask.Section).Distinct();
        var found = await Lookup.UsersAsync(connection, ids, sections, user => user, ct).ConfigureAwait(false);
        foreach (var user in found.Items)
        {
            foreach (var profile in profiles[user.Text("id")!])
            {
                profile.Keep(user);
            }
        }

        return found.Missing;
    }

    private readonly record struct Ask(LazyProfile Profile, string Section);

    [SuppressMessage("Design", "CA1001", Justification = "A source without a timer or a link holds nothing.")]
    private sealed class Batch
    {
        public Batch(Func<Batch, Task<IReadOnlyList<string>>> fetch) => Missing = new(() => fetch(this));

        /// <summary>The fetch, which its first waiter starts. It ends with the ids that found nobody.</summary>
        public Lazy<Task<IReadOnlyList<string>>> Missing { get; }

        public HashSet<Ask> Asks { get; } = [];

        public CancellationTokenSource Abandoned { get; } = new();

        public bool IsGathering { get; set; } = true;

        public int Waiters { get; set; }

        public bool HasEnded => Missing is { IsValueCreated: true, Value.IsCompleted: true };
    }
}
