using System.Buffers;
using System.Text.Json;
using Social.Domain.Relationships;
using Social.Domain.Users;

namespace Social.Infrastructure.Users;

/// <summary>An account and its public JSON, which is made at first use and then copied into every answer.</summary>
public sealed class Summary(Account account)
{
    // The objects, and the JSON's member names.
    private const int FixedBytes = 320;

    // As UTF-16, and again as JSON.
    private const int BytesPerLetter = 3;

    // A new writer takes a buffer of 4 KB, which for a page of fresh summaries is more work than writing them.
    [ThreadStatic]
    private static ArrayBufferWriter<byte>? scratch;

    [ThreadStatic]
    private static Utf8JsonWriter? scratchWriter;

    private byte[]? json;

    public Account Account { get; } = account;

    public int Key { get; } = account.Key;

    /// <summary>False for a user who may still be in a list, but can no longer be named.</summary>
    internal bool IsPresent { get; init; } = true;

    /// <summary>True for the stand-in that an event has for a user of whom only the id is left.</summary>
    internal bool IsDeleted { get; init; }

    /// <summary>About how much memory it keeps alive.</summary>
    internal int Bytes
    {
        get
        {
            // A name in another script takes more than a byte a letter in JSON.
            var names = Account.Id.Length + Account.Handle.Length + (2 * Account.DisplayName.Length);
            var letters = names + (Account.AvatarUrl?.Length ?? 0);
            return FixedBytes + (BytesPerLetter * letters);
        }
    }

    /// <param name="pair">Null leaves out the <c>viewer</c> member.</param>
    internal void WriteOpen(IBufferWriter<byte> output, Pair? pair)
    {
        output.Write(json ??= Serialize());
        if (pair is { } edges)
        {
            output.Write(ViewerJson.Member(edges));
        }
    }

    private byte[] Serialize()
    {
        var output = scratch ??= new();
        var writer = scratchWriter ??= new(output, new() { Encoder = PublicJson.Options.Encoder });
        output.ResetWrittenCount();
        writer.Reset();
        writer.WriteStartObject();
        writer.WriteString("id"u8, Account.Id);
        writer.WriteString("handle"u8, Account.Handle);
        writer.WriteString("displayName"u8, Account.DisplayName);
        writer.WriteString("avatarUrl"u8, Account.AvatarUrl);
        writer.WriteBoolean("verified"u8, Account.Verified);
        writer.WriteBoolean("private"u8, Account.Privacy.Private);
        writer.Flush();
        return output.WrittenSpan.ToArray();
    }
}
