using System.IO.Compression;

namespace Social.Benchmarks.Scenarios;

internal sealed record Compression() : Scenario(56, "compression", "Compression of warm first pages")
{
    private const int Weighed = 200;

    private static readonly Coding[] Codings =
    [
        new("Brotli", "br", bytes => new BrotliStream(bytes, CompressionMode.Decompress)),
        new("gzip", "gzip", bytes => new GZipStream(bytes, CompressionMode.Decompress)),
    ];

    public override async Task RunAsync(Lab lab)
    {
        var graph = await lab.GraphAsync();
        var pages = Request.FirstPages(graph.Accounts);
        var plain = new Entrant(await lab.SocialAsync(graph), pages) { Name = "Not asked for", FillsCaches = true };
        var without = plain with
        {
            Name = "A node with compression off",
            Server = await lab.SocialAsync(graph, "--Social:Compression=false"),
        };
        var asking = Array.ConvertAll(Codings, coding =>
            plain with
            {
                Name = coding.Name,
                Requests = coding.Ask(pages),
            }
        );

        var bodies = await plain.Server.SendAllAsync(pages.Take(Weighed), lab.Ct);
        var whole = new Figure("A page", bodies.Average(body => body.Length), "bytes");
        List<Figure> sizes = [whole];
        foreach (var coding in Codings)
        {
            var packed = await plain.Server.SendAllAsync(coding.Ask(pages).Take(Weighed), lab.Ct);
            Check.That(
                packed.Zip(bodies).All(page => coding.Unpack(page.First).SequenceEqual(page.Second)),
                $"A page differs in {coding.Name}."
            );
            sizes.Add(
                new Figure($"In {coding.Name}", packed.Average(body => body.Length), "bytes").AsYardstickFor(whole)
            );
        }

        ReportRates(lab, await lab.Race([plain, without, .. asking]).RunAsync(), Target.AtLeast(0.95));
        lab.Report([.. sizes]);
    }

    private sealed record Coding(string Name, string Token, Func<Stream, Stream> Open)
    {
        public Request[] Ask(Request[] requests) =>
            Array.ConvertAll(requests, request => request with { Encoding = Token });

        public byte[] Unpack(byte[] body)
        {
            using var plain = new MemoryStream();
            using var packed = Open(new MemoryStream(body));
            packed.CopyTo(plain);
            return plain.ToArray();
        }
    }
}
