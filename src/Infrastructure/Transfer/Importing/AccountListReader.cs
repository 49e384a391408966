using System.Text.Json;
using System.Text.RegularExpressions;
using Social.Domain;
using Social.Domain.Users;
using Social.Infrastructure.Transfer.Reading;

namespace Social.Infrastructure.Transfer.Importing;

/// <summary>A row of a list of accounts.</summary>
/// <param name="Name">Null where no user could have it.</param>
/// <param name="OtherName">What the text means if nobody has <paramref name="Name"/>.</param>
internal readonly record struct AccountRow(
    long Line,
    string Text,
    UserRef? Name = null,
    UserRef? OtherName = null,
    bool IsReadable = true
)
{
    /// <summary>The id that stands beside the handle which decides, and may be another service's.</summary>
    public string? IdBeside { get; init; }

    /// <summary>When the mute is to end.</summary>
    public DateTime? Until { get; init; }
}

/// <summary>Reads a list of accounts: Mastodon's export, our own, or bare handles.</summary>
internal sealed partial class AccountListReader
{
    private const int MostTitleRows = 10;

    // The header is found here, more warily than in other tables, since any one word is also a handle.
    private static readonly TableKind Kind = new(_ => false, cells => cells.Any(IsAccount), (_, _) => false)
    {
        HasHeader = false,
        Delimiters = "\t;,",
        IsWrapper = names => AccountColumns.FindIn(names) is null,
    };

    private readonly EdgeImport list;
    private readonly bool isFiltered;
    private readonly FileReading<AccountColumns> reading;
    private readonly List<string> sentences = [];

    /// <exception cref="RefusedException">A flag is not valid.</exception>
    public AccountListReader(EdgeImport list, ImportOptions options)
    {
        AccountColumns.CheckChoices(ColumnChoice.Parse(options.Columns), list);
        this.list = list;
        isFiltered = options.Where.Count > 0;
        reading = new(options, (sheet, chosen) => new AccountColumns(sheet, chosen, list));
    }

    public long Filtered => reading.Filtered;

    public ReadAs ReadAs => reading.Describe(sentences);

    /// <exception cref="RefusedException">The file cannot be read, leaves a doubt, or is past a limit.</exception>
    public async Task<List<AccountRow>> ReadAsync(Stream stream, int maxRows, CancellationToken ct)
    {
        var records = await ReadRecordsAsync(stream, maxRows, ct);
        List<AccountRow> rows = [];
        await foreach (var (record, plan, _) in reading.ReadAsync(records.ToAsyncEnumerable(), ct))
        {
            var row = plan is null ? Unreadable(record) : Read(record, plan);
            if (sentences.Count < ReadAs.SampleRows && (row.Name ?? row.OtherName) is not null)
            {
                sentences.Add($"The owner {list.Verb} {row.Text}");
            }

            rows.Add(row);
        }

        return rows;
    }

    private static AccountRow Unreadable(FileRecord record)
    {
        var column = record.Names is null ? 0 : AccountColumns.FindIn(record.Names);
        return new(record.Line, column is null ? "" : CellText.Unguard(record[column.Value]), IsReadable: false);
    }

    private static AccountRow Read(FileRecord record, AccountColumns columns)
    {
        var row = ReadAccount(record, columns);
        if (EndColumn.Read(record, columns.Until, out var until) is not null)
        {
            return new(row.Line, row.Text, IsReadable: false);
        }

        return row with
        {
            Until = until,
        };
    }

    private static AccountRow ReadAccount(FileRecord record, AccountColumns columns)
    {
        if (record.Json?.ValueKind == JsonValueKind.Array)
        {
            return ByAddress(record.Line, record[0]);
        }

        var id = columns.Id is { } idColumn ? CellText.Unguard(record[idColumn]) : "";
        if (columns.TrustsId && id is not "")
        {
            var isValid = IdCell.Check(record, columns.Id!.Value, "id") is null;
            return isValid ? new(record.Line, id, UserRef.ForId(id)) : new(record.Line, id, IsReadable: false);
        }

        var address = columns.Address is { } column ? CellText.Unguard(record[column]) : "";
        if (address is "")
        {
            return new(record.Line, "", IsReadable: false);
        }

        return ByAddress(record.Line, address) with
        {
            IdBeside = UserId.IsValid(id) ? id : null,
        };
    }

    /// <summary>A record for each account, under the header that was found.</summary>
    private async Task<List<FileRecord>> ReadRecordsAsync(Stream stream, int maxRows, CancellationToken ct)
    {
        List<FileRecord> rows = [];
        string[]? header = null;
        await foreach (var record in reading.RecordsOf(stream, Kind, ct))
        {
            var isAtTop = header is null && rows.Count <= MostTitleRows && !rows.Exists(NamesAnAccount);
            if (record.Json is null && IsHeader(record.Cells, header, isAtTop))
            {
                // Rows that name no account, above the header, are a title.
                rows.RemoveAll(_ => isAtTop);
                header = record.Cells;
                RefuseOtherKind(header, []);
                continue;
            }

            RefuseOtherKind(record.Names ?? [], record.Preamble);
            if (record.Json?.ValueKind == JsonValueKind.Array)
            {
                rows.AddRange(record.Cells.Take(maxRows + 1).Select(cell => record with { Cells = [cell] }));
            }
            else
            {
                rows.Add(record.Json is null ? record with { Names = header } : record);
            }

            if (rows.Count > maxRows)
            {
                throw new RefusedException(
                    Refusal.TooLarge,
                    $"Line {record.Line}: The file has more than the limit of {maxRows} accounts. "
                        + "Nothing was imported; split it."
                );
            }
        }

        return rows;
    }

    private void RefuseOtherKind(string[] names, IReadOnlyList<string> preamble)
    {
        FileKinds.RefuseInstagram(names);
        var dated = EdgeImport.All.FirstOrDefault(kind =>
            names.Select(CellText.FoldName).Contains(CellText.FoldName(kind.Kind.Row.DateName))
        );
        var found = FileKinds.MarkedIn(names, preamble) ?? dated ?? list;

        // Following the accounts that one has asked to follow asks them again.
        found = found == EdgeImport.Requests ? EdgeImport.Follows : found;

        // One table may hold follows in every state.
        var isMixed = isFiltered && found.NeedsConsent && names.Any(name => EdgeMeanings.Sorts(name, list));
        if (found != list && !isMixed)
        {
            throw Sheet.Ask(
                $"Going by its names, this is a list of {found.Name}.",
                $"Send it to {AccountColumns.RouteOf(found)}."
            );
        }
    }

    private bool IsHeader(string[] cells, string[]? earlier, bool isAtTop)
    {
        // Further down, only what cannot be an account is a header: files joined end to end repeat theirs.
        if (!isAtTop)
        {
            return cells.Contains("Account address", StringComparer.OrdinalIgnoreCase)
                || (cells.Length > 1 && cells.AsSpan().SequenceEqual(earlier));
        }

        if (cells.Any(cell => cell.Contains('@') || bool.TryParse(cell, out _)))
        {
            return false;
        }

        return (AccountColumns.FindIn(cells) is { } column && !cells[column].Contains('.'))
            || NamedEnds.AreIn(cells)
            || reading.IsNamedByFlags(cells);
    }

    private static bool NamesAnAccount(FileRecord record) => IsAccount(record[0]);

    /// <summary>The handle in an address, or null.</summary>
    public static string? HandleIn(string text) =>
        Address().Match(AsSeen(text)) is { Success: true } address ? address.Groups["handle"].Value : null;

    // There is one server, so an address's domain says nothing, unless the app's ids are such addresses.
    private static AccountRow ByAddress(long line, string text)
    {
        var seen = AsSeen(text);
        var address = Address().Match(seen);
        if (!address.Success)
        {
            return new(line, text, Id(seen));
        }

        var handle = UserRef.Parse($"@{address.Groups["handle"]}");
        return address.Groups["domain"].Success
            ? new(line, text, Id(seen.TrimStart('@')), handle)
            : new(line, text, handle, Id(seen));
    }

    // A handle that was copied from a page often has direction marks around it.
    private static string AsSeen(string text) => InvisibleText.RemoveFrom(text).Trim();

    private static UserRef? Id(string text) => UserId.IsValid(text) ? UserRef.ForId(text) : null;

    private static bool IsAccount(string cell) =>
        ByAddress(0, CellText.Unguard(cell)) is not { Name: null, OtherName: null };

    // ann, @ann, ann@example.org, @ann@example.org and https://example.org/@ann.
    [GeneratedRegex(
        @"\A(@?(?<handle>[\w.-]+)(?<domain>@[\w.:-]+)?|https?://[^/\s]+/@(?<handle>[\w.-]+)(@[\w.:-]+)?/?)\z"
    )]
    private static partial Regex Address();
}
