using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Microsoft.Extensions.ObjectPool;
using Npgsql;

namespace Social.Benchmarks.Baselines;

/// <summary>Writes the rows of <see cref="HandStatements"/> with Social's members, straight from the reader.</summary>
internal static class HandJson
{
    private const int SummaryColumns = 7;
    private const int PrivateColumn = 6;

    private static readonly JsonWriterOptions Options = new()
    {
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        SkipValidation = true,
    };

    private static readonly JsonEncodedText[] Flags = Names(
        "following",
        "followedBy",
        "requested",
        "requestedBy",
        "blocking",
        "muting"
    );
    private static readonly JsonEncodedText[] About = Names("bio", "location", "website", "pronouns", "bannerUrl");
    private static readonly ObjectPool<ArrayBufferWriter<byte>> Buffers = ObjectPool.Create<ArrayBufferWriter<byte>>();

    public static Task WritePageAsync(HttpContext context, NpgsqlCommand command, HandColumns columns) =>
        AnswerAsync(context, command, async (json, row) =>
        {
            json.WriteStartArray("items"u8);
            var last = default(Follower);
            for (var rows = 0; rows < Page.Size && await row.ReadAsync(); rows++)
            {
                last = new(row.GetInt32(0), row.GetDateTime(row.FieldCount - 1));
                json.WriteStartObject();
                WriteMembers(json, row, columns);
                json.WriteString("followedAt"u8, last.At);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            var hasMore = await row.ReadAsync();
            json.WriteString("nextCursor"u8, hasMore ? ItemPage.WriteCursor(last) : null);
        });

    public static Task WriteUserAsync(HttpContext context, NpgsqlCommand command, HandColumns columns) =>
        AnswerAsync(context, command, async (json, row) =>
        {
            await row.ReadAsync();
            WriteMembers(json, row, columns);
        });

    public static Task WriteChecksAsync(HttpContext context, NpgsqlCommand command) =>
        AnswerAsync(context, command, async (json, row) =>
        {
            const int FollowingColumn = 1;
            var isOpenColumn = FollowingColumn + Flags.Length;
            var missing = new List<string>();
            json.WriteStartArray("items"u8);
            while (await row.ReadAsync())
            {
                if (row.IsDBNull(isOpenColumn))
                {
                    missing.Add(row.GetString(0));
                    continue;
                }

                json.WriteStartObject();
                json.WriteString("id"u8, row.GetString(0));
                WriteFlags(json, row, FollowingColumn);
                json.WriteBoolean("canSee"u8, row.GetBoolean(isOpenColumn) || row.GetBoolean(FollowingColumn));
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteStartArray("missing"u8);
            missing.ForEach(json.WriteStringValue);
            json.WriteEndArray();
        });

    private static void WriteFlags(Utf8JsonWriter json, NpgsqlDataReader row, int firstColumn)
    {
        for (var index = 0; index < Flags.Length; index++)
        {
            json.WriteBoolean(Flags[index], row.GetBoolean(firstColumn + index));
        }
    }

    private static JsonEncodedText[] Names(params string[] names) =>
        Array.ConvertAll(names, name => JsonEncodedText.Encode(name));

    private static async Task AnswerAsync(
        HttpContext context,
        NpgsqlCommand command,
        Func<Utf8JsonWriter, NpgsqlDataReader, Task> writeMembers
    )
    {
        var body = Buffers.Get();
        await using (var row = await command.ExecuteReaderAsync())
        await using (var json = new Utf8JsonWriter(body, Options))
        {
            json.WriteStartObject();
            await writeMembers(json, row);
            json.WriteEndObject();
        }

        context.Response.ContentType = "application/json";
        context.Response.ContentLength = body.WrittenCount;
        await context.Response.BodyWriter.WriteAsync(body.WrittenMemory);
        body.ResetWrittenCount();
        Buffers.Return(body);
    }

    private static void WriteMembers(Utf8JsonWriter json, NpgsqlDataReader row, HandColumns columns)
    {
        json.WriteString("id"u8, row.GetString(1));
        json.WriteString("handle"u8, row.GetString(2));
        json.WriteString("displayName"u8, row.GetString(3));
        json.WriteString("avatarUrl"u8, TextOrNull(row, 4));
        json.WriteBoolean("verified"u8, row.GetBoolean(5));
        json.WriteBoolean("private"u8, row.GetBoolean(PrivateColumn));
        var column = SummaryColumns;
        if (columns.Flags)
        {
            json.WriteStartObject("viewer"u8);
            WriteFlags(json, row, column);
            json.WriteEndObject();
            column += Flags.Length;
        }

        if (columns.Sections)
        {
            WriteProfile(json, row, column);
        }
    }

    // It leaves out what Social hides from a stranger, so that both send the same data.
    private static void WriteProfile(Utf8JsonWriter json, NpgsqlDataReader row, int hideCounts)
    {
        var about = hideCounts + 1;
        var links = about + About.Length;
        json.WriteStartObject("profile"u8);
        if (!row.GetBoolean(PrivateColumn))
        {
            json.WriteStartObject("about"u8);
            for (var index = 0; index < About.Length; index++)
            {
                json.WriteString(About[index], TextOrNull(row, about + index));
            }

            json.WriteEndObject();
            json.WritePropertyName("links"u8);
            json.WriteRawValue(row.GetString(links), skipInputValidation: true);
        }

        if (!row.GetBoolean(hideCounts))
        {
            json.WriteStartObject("counts"u8);
            json.WriteNumber("followers"u8, row.GetInt64(links + 1));
            json.WriteNumber("following"u8, row.GetInt64(links + 2));
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static string? TextOrNull(NpgsqlDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);
}
