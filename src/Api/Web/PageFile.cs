using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace Social.Api.Web;

/// <summary>A file as it is served. It is compressed once, at the best level, when that is first asked for.</summary>
internal sealed class PageFile
{
    private static readonly FileExtensionContentTypeProvider Types = new() { Mappings = { [".ts"] = "text/plain" } };

    private readonly byte[] plain;
    private readonly (string Name, Lazy<byte[]> Bytes)[] encodings;
    private readonly string contentType;
    private readonly EntityTagHeaderValue tag;

    public PageFile(string path, string text)
    {
        plain = Encoding.UTF8.GetBytes(text);
        encodings =
        [
            ("br", new(() => Compress(output => new BrotliStream(output, CompressionLevel.SmallestSize)))),
            ("gzip", new(() => Compress(output => new GZipStream(output, CompressionLevel.SmallestSize)))),
        ];
        contentType = $"{Types.Mappings[Path.GetExtension(path)]}; charset=utf-8";
        tag = new($"\"{XxHash3.HashToUInt64(plain):x16}\"");
    }

    public Task SendAsync(HttpContext context)
    {
        var accepted = context.Request.GetTypedHeaders().AcceptEncoding.Where(one => one.Quality is not 0);
        var (encoding, compressed) = encodings.FirstOrDefault(known => accepted.Any(one => one.Value == known.Name));
        context.Response.Headers.ContentEncoding = encoding;
        return TypedResults.Bytes(compressed?.Value ?? plain, contentType, entityTag: tag).ExecuteAsync(context);
    }

    private byte[] Compress(Func<Stream, Stream> open)
    {
        using var output = new MemoryStream();
        using (var compressor = open(output))
        {
            compressor.Write(plain);
        }

        return output.ToArray();
    }
}
