using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.RegularExpressions;
using Social.Domain;
using Social.Domain.Users;
using Social.Infrastructure.Transfer.Reading;

namespace Social.Infrastructure.Transfer.Importing;

/// <summary>A row of a file of follows: two valid ids and a date, or else an error.</summary>
internal readonly record struct FollowRow(long Line, string Follower, string Followee, FileDate Date, string? Error = null);

/// <summary>Reads one file's records as follows.</summary>
internal sealed partial class FollowReader(ImportOptions options, DateTime now)
{
    private readonly DateReader dates = new(options.DateOrder, now);
    private readonly List<string> notes = [];
    private FollowCells? cells;

    /// <summary>Once the file has ended, which reading holds for the dates that came with two.</summary>
    public DateOrder? DateOrder => dates.Order;

    public IReadOnlyList<string> Notes => notes;

    /// <exception cref="RefusedException">The file as a whole cannot be read.</exception>
    public async IAsyncEnumerable<FollowRow> ReadAsync(Stream stream, [EnumeratorCancellation] CancellationToken ct)
    {
        await foreach (var record in RecordReader.ReadAsync(stream, FollowTableKind.Instance with { HasHeader = options.Header }, options.Limits, notes.Add, ct))
        {
            var row = record.Error is null ? Read(record) : Invalid(record, record.Error);
            yield return options.Reverse ? row with { Follower = row.Followee, Followee = row.Follower } : row;
        }

        dates.Finish();
    }

    private static FollowRow Invalid(FileRecord record, string error) => new(record.Line, "", "", default, error);

    private FollowRow Read(FileRecord record)
    {
        if (cells?.Fits(record) != true)
        {
            var isFirst = cells is null;
            cells = new(record);
            if (isFirst && cells.Error is null)
            {
                notes.Add(cells.Describe(options.Reverse));
            }
        }

        var (follower, followee) = (CellText.Unguard(record[cells.Follower]), CellText.Unguard(record[cells.Followee]));
        FileDate date = default;
        var error = cells.Check(record)
            ?? CheckId(follower, "follower", record, cells.Follower)
            ?? CheckId(followee, "followee", record, cells.Followee)
            ?? dates.Read(record.Line, CellText.Unguard(cells.Date(record)), out date);
        return error is null ? new(record.Line, follower, followee, date) : Invalid(record, error);
    }

    private static string? CheckId(string id, string role, FileRecord record, int column) => id switch
    {
        "" => $"The {role} is missing. A row needs two ids, divided by a comma, a semicolon, a tab or spaces.",
        _ when Rounded().IsMatch(id) && JsonKind(record, column) != JsonValueKind.String =>
            $"The {role} {RefusedException.Quote(id)} looks like an id that a spreadsheet or script turned into a decimal number, which may have lost digits. "
            + "Export the column again as text. If this really is the id, give it as a string in a JSON file.",
        "-" or "NULL" or "NaN" when JsonKind(record, column) != JsonValueKind.String =>
            $"The {role} '{id}' looks like a missing value. If this really is the id, give it as a string in a JSON file.",
        "true" or "false" when JsonKind(record, column) is JsonValueKind.True or JsonValueKind.False => $"The {role} must be an id, not true or false.",
        _ when !UserId.IsValid(id) => $"The {role} {RefusedException.Quote(id)} is not a valid id: use {UserId.Rule}.",
        _ => null,
    };

    private static JsonValueKind? JsonKind(FileRecord record, int column) => record.Json is { } json ? JsonRecords.Items(json).ElementAt(column).ValueKind : null;

    // 1.23E+17, 1E+17, 1.5e17 and 42.0; but not 1e17, which may be hexadecimal.
    [GeneratedRegex(@"\A[0-9]+([.,]0+|[.,][0-9]+[Ee]\+?[0-9]+|[Ee]\+[0-9]+)\z")]
    private static partial Regex Rounded();
}
