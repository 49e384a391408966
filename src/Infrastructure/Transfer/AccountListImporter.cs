using Microsoft.EntityFrameworkCore;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Transfer.Importing;

namespace Social.Infrastructure.Transfer;

/// <summary>What became of a row of someone's list of accounts.</summary>
/// <param name="Account">As the file has it.</param>
public readonly record struct AccountOutcome(long Line, string Account, PairOutcome Outcome);

/// <summary>What became of a list, and how it was read.</summary>
internal sealed record AccountListReport(AccountOutcome[] Rows, long Filtered, ReadAs ReadAs);

/// <summary>
/// Follows, blocks or mutes the accounts of a person's own list, each by the rules of a single action.
/// </summary>
public sealed class AccountListImporter(PairWriter pairs)
{
    public const int MaxRows = 20_000;
    public const int MaxBytes = 16 << 20;

    // Each batch is a transaction, short enough not to hold up the followed users' own writes.
    private const int Batch = 1000;

    private readonly Database? database;

    /// <param name="database">Shows which of a file's ids are ours, so that the outcomes can go by them.</param>
    public AccountListImporter(PairWriter pairs, Database database)
        : this(pairs) => this.database = database;

    /// <returns>An outcome for each row, in order.</returns>
    /// <exception cref="RefusedException">
    /// The follower does not exist, or the file is unreadable or past a limit. Nobody was followed.
    /// </exception>
    public async Task<AccountOutcome[]> ImportAsync(UserRef follower, Stream stream, CancellationToken ct) =>
        (await ImportAsync(follower, EdgeImport.Follows, PairAction.Follow, stream, new(), limits: null, ct)).Rows;

    /// <param name="list">The kind of list that the file must be.</param>
    /// <param name="options">Only its columns and conditions apply.</param>
    internal async Task<AccountListReport> ImportAsync(
        UserRef actor,
        EdgeImport list,
        PairAction action,
        Stream stream,
        ImportOptions options,
        FollowLimits? limits,
        CancellationToken ct
    )
    {
        var reader = new AccountListReader(list, options with { Limits = new() { FileBytes = MaxBytes } });
        var rows = await reader.ReadAsync(stream, MaxRows, ct);
        var handles = await HandlesBesideAsync(rows, ct);
        var outcomes = rows.ConvertAll(OutcomeBeforeTrying);
        try
        {
            await ApplyAsync(row => row.Name);

            // Going by the first outcome, and not by a look-up, keeps a blocker like someone who does not exist.
            await ApplyAsync(row => row.OtherName);
        }
        catch (RefusedException error) when (error.Refusal == Refusal.Unavailable)
        {
            // Its own message speaks only of the last batch.
            const string Message = "Too many writes are waiting. Some rows may be stored; send the file again.";
            throw new RefusedException(Refusal.Unavailable, Message, error);
        }

        var items = rows.Zip(outcomes, (row, outcome) => new AccountOutcome(row.Line, Name(row, outcome), outcome));
        return new([.. items], reader.Filtered, reader.ReadAs);

        // Tries each row that has found nobody so far under this name, and replaces its outcome.
        async Task ApplyAsync(Func<AccountRow, UserRef?> nameOf)
        {
            var open = rows.Index()
                .Where(row => nameOf(row.Item) is not null && outcomes[row.Index].Refusal == Refusal.UserNotFound);

            // An empty batch still refuses an actor who does not exist, or is suspended.
            foreach (var batch in open.Chunk(Batch).DefaultIfEmpty([]))
            {
                var names = Array.ConvertAll(batch, row => nameOf(row.Item));
                var terms = new PairTerms { Limits = limits, Ends = Array.ConvertAll(batch, row => row.Item.Until) };
                foreach (var (row, outcome) in batch.Zip(await pairs.ApplyAsync(actor, action, names, terms, ct)))
                {
                    outcomes[row.Index] = outcome;
                }
            }
        }

        // An id counts where the handle beside it agrees. Saying so of a blocker would show that they exist.
        string Name(AccountRow row, PairOutcome outcome)
        {
            var agrees =
                row.IdBeside is not null
                && handles.TryGetValue(row.IdBeside, out var handle)
                && handle.Equals(AccountListReader.HandleIn(row.Text), StringComparison.OrdinalIgnoreCase);
            var wasFound = outcome.Refusal is null
                ? outcome.After != Pair.None
                : outcome.Refusal != Refusal.UserNotFound;
            return agrees && wasFound ? row.IdBeside! : row.Text;
        }
    }

    private static PairOutcome OutcomeBeforeTrying(AccountRow row)
    {
        if (!row.IsReadable)
        {
            return new(Pair.None, Refusal.InvalidFile);
        }

        // A mute whose time is over leaves nothing to do.
        return row.Until <= DateTime.UtcNow ? new(Pair.None) : new(Pair.None, Refusal.UserNotFound);
    }

    /// <summary>By id, the handles of the users whose ids the file has beside a handle.</summary>
    private async Task<Dictionary<string, string>> HandlesBesideAsync(List<AccountRow> rows, CancellationToken ct)
    {
        var ids = rows.Select(row => row.IdBeside).OfType<string>().ToArray();
        if (database is null || ids.Length == 0)
        {
            return [];
        }

        return await database.ReadPrimaryAsync(db =>
            db.Users.Where(user => ids.Contains(user.Id))
                .Select(user => new { user.Id, user.Handle })
                .ToDictionaryAsync(user => user.Id, user => user.Handle, ct)
        );
    }
}
