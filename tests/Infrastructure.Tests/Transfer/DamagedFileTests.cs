using System.Text;
using CsCheck;
using Social.Domain;
using Social.Domain.Users;
using static Social.Infrastructure.Tests.Transfer.Files;

namespace Social.Infrastructure.Tests.Transfer;

public class DamagedFileTests
{
    private static readonly string[] Texts =
    [
        "sep=;\r\nTitle\r\nfollower;followee;date;note\r\n1;2;31.01.2024 09:30;\"a\r\n\"\"b\"\"\"\r\nann;=\"007\";01.02.2024;é\r\n",
        "% sym\n# from to\n1 2 1 1706693400\n3 4 1 2024-01-31 09:30:00 +01:00\n5 6 Jan 31, 2024\n",
        "wer\twen\twann\n1\t2\tWed Jan 31 10:30:00 +0100 2024\n3\t4\t20240131\n",
        "[\n{\"from\":1,\"to\":\"\\u0032\",\"at\":1706693400000},\n[3,4,\"2024-01-31T09:30:00Z\"]\n]",
        "{\"follower\":\"a\",\"followee\":\"b\",\"x\":{\"y\":[null]}}\n{\"source\":3,\"target\":4}\n",
    ];

    private static readonly byte[][] Samples = [.. Texts.SelectMany(text => new[] { Utf8(text), Utf8(text), Encoding.Unicode.GetBytes(text), Gzip(Utf8(text)) })];

    private static readonly Gen<byte> Noise = Gen.OneOf(Gen.Byte, AnyOf(Utf8("\0\r\n\t \"',;:#%[]{}\\/.-+=019eE")));

    private static readonly Gen<byte[]> Damaged = Gen.Select(
        AnyOf(Samples),
        Gen.Select(Gen.Int[0, 1000], AnyOf(0, 1, 1, 5, 1000), Noise.Array[0, 3]).Array[1, 4],
        (sample, edits) => edits.Aggregate(sample, (bytes, edit) => Splice(bytes, edit.Item1 % (bytes.Length + 1), edit.Item2, edit.Item3)));

    [Fact]
    public async Task A_damaged_file_gives_valid_rows_bad_rows_or_a_clear_error()
    {
        var random = new PCG(stream: 1, seed: 2026);
        for (var round = 0; round < 10_000; round++)
        {
            var file = Damaged.Generate(random, null, out _);
            var error = await Record.ExceptionAsync(async () => Assert.All(
                await ReadAsync(file),
                row => Assert.True(row.Line >= 1 && (row.Error is { Length: > 0 } || (UserId.IsValid(row.Follower) && UserId.IsValid(row.Followee))))));

            Assert.True(
                error is null || (error is RefusedException { Refusal: Refusal.InvalidFile, Message: var message } && !message.Any(char.IsControl)),
                $"{Convert.ToBase64String(file)}: {error}");
        }
    }

    private static Gen<T> AnyOf<T>(params T[] items) => Gen.Int[0, items.Length - 1].Select(index => items[index]);

    private static byte[] Splice(byte[] bytes, int at, int removed, byte[] added) => [.. bytes[..at], .. added, .. bytes.Skip(at + removed)];
}
