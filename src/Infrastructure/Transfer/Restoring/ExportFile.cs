using System.Globalization;
using System.Text.Json;
using Npgsql;
using Social.Domain;
using Social.Infrastructure.Data;
using Social.Infrastructure.Transfer.Exporting;
using Social.Infrastructure.Transfer.Reading;

namespace Social.Infrastructure.Transfer.Restoring;

/// <summary>One file of an export, on its way into a temporary table. Every fault is told by file and line.</summary>
internal sealed class ExportFile(
    Write write,
    string folder,
    Manifest manifest,
    string part,
    IProgress<TransferProgress>? progress
)
{
    /// <summary>Finds the users of staged rows that have the columns one_id and other_id.</summary>
    public const string BothUsers = "JOIN users AS one ON one.id = one_id JOIN users AS other ON other.id = other_id";

    private const int ReportEvery = 4096;

    private static readonly TableKind NoTable = new(_ => false, _ => true, (_, _) => false);

    // What an export wrote must come back, however large it is.
    private static readonly ReadLimits Limits = new() { FileBytes = long.MaxValue };

    public Write Write => write;

    public string Table => $"staged_{part.Replace('-', '_')}";

    public long Rows => manifest.Rows[part];

    public static string Text(JsonElement row, string name)
    {
        var isString = row.TryGetProperty(name, out var value) && value.ValueKind == JsonValueKind.String;
        var text = isString ? value.GetString() : null;
        if (text is null || text.Contains('\0'))
        {
            throw Refuse($"'{name}' must be a string.");
        }

        return text;
    }

    public static DateTime Time(JsonElement row, string name)
    {
        const string Format = "yyyy-MM-dd'T'HH:mm:ss.FFFFFFK";
        const DateTimeStyles Utc = DateTimeStyles.AdjustToUniversal | DateTimeStyles.AssumeUniversal;
        if (!DateTime.TryParseExact(Text(row, name), Format, CultureInfo.InvariantCulture, Utc, out var time))
        {
            throw Refuse($"'{name}' must be a time such as 2026-03-01T12:00:00Z.");
        }

        return time;
    }

    public static DateTime? TimeOrNull(JsonElement row, string name) =>
        row.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? Time(row, name) : null;

    public static RefusedException Refuse(string cause) => new(Refusal.InvalidFile, cause);

    /// <summary>Creates <see cref="Table"/>, with a first column <c>line</c>, and copies every row into it.</summary>
    /// <param name="read">A row's values, in the order of <paramref name="columns"/>.</param>
    public async Task StageAsync(string columns, Func<JsonElement, object?[]> read, CancellationToken ct)
    {
        await write.ExecuteAsync($"CREATE TEMPORARY TABLE {Table} (line bigint, {columns}) ON COMMIT DROP", ct);
        try
        {
            await using var copy = await write.CopyAsync(Table, ct);
            var found = await CopyAsync(copy, read, ct);
            if (found != Rows)
            {
                throw Refuse($"It has {found} rows, and {Manifest.FileName} says {Rows}. Was it cut short?");
            }

            await copy.CompleteAsync(ct);
        }
        catch (RefusedException error)
        {
            throw InThisFile(error.Message);
        }

        await write.ExecuteAsync($"ANALYZE {Table}", ct);
    }

    /// <param name="sql">Inserts the staged rows, joined by <see cref="BothUsers"/>.</param>
    public async Task InsertPairsAsync(string sql, CancellationToken ct)
    {
        if (await write.ExecuteAsync(sql, ct) != Rows)
        {
            await RefuseAnyAsync(
                $"""
                SELECT line FROM {Table}, LATERAL (VALUES (one_id), (other_id)) AS ends (named)
                WHERE NOT EXISTS (SELECT FROM users WHERE id = named)
                """,
                $"The row names a user who is not in {Manifest.FileOf(Manifest.Users)}.",
                ct
            );
        }
    }

    public Task RefuseRepeatsAsync(string columns, string what, CancellationToken ct) =>
        RefuseAnyAsync(
            $"SELECT max(line) FROM {Table} GROUP BY {columns} HAVING count(*) > 1",
            $"An earlier row has the same {what}.",
            ct
        );

    /// <param name="lines">A query for the lines that have the fault.</param>
    public async Task RefuseAnyAsync(string lines, string cause, CancellationToken ct)
    {
        if (await write.ScalarAsync<long?>($"SELECT min(line) FROM ({lines}) AS faulty (line)", ct) is { } line)
        {
            throw InThisFile(FileErrors.Invalid(line, cause).Message);
        }
    }

    private RefusedException InThisFile(string cause) => Refuse($"{Manifest.FileOf(part)}: {cause}");

    private async Task<long> CopyAsync(
        NpgsqlBinaryImporter copy,
        Func<JsonElement, object?[]> read,
        CancellationToken ct
    )
    {
        await using var file = File.OpenRead(Path.Combine(folder, Manifest.FileOf(part)));
        if (file.Length == 0)
        {
            return 0;
        }

        long count = 0;
        await foreach (var record in RecordReader.ReadAsync(file, NoTable, Limits, _ => { }, ct))
        {
            if (count++ % ReportEvery == 0)
            {
                progress?.Report(new($"Reading {part}", count, Rows));
            }

            await copy.WriteRowAsync(ct, [record.Line, .. Values(record, read).Select(value => value ?? DBNull.Value)]);
        }

        return count;
    }

    private static object?[] Values(FileRecord record, Func<JsonElement, object?[]> read)
    {
        if (record is not { Error: null, Json: { ValueKind: JsonValueKind.Object } row })
        {
            throw FileErrors.Invalid(record.Line, record.Error ?? "The row is not a JSON object.");
        }

        try
        {
            return read(row);
        }
        catch (RefusedException error)
        {
            throw FileErrors.Invalid(record.Line, error.Message);
        }
    }
}
