using System.Buffers;
using System.IO.Hashing;
using Microsoft.Extensions.ObjectPool;
using Microsoft.Net.Http.Headers;

namespace Social.Api.Http;

/// <summary>
/// A JSON response that is put together from ready UTF-8. A read's ETag is the hash of the very JSON that this caller
/// would get, so it can neither go stale nor tell anyone about an answer that they may not see.
/// </summary>
internal sealed class JsonAnswer(Action<IBufferWriter<byte>> write, int status = StatusCodes.Status200OK) : IResult
{
    private const int LargestPooledBuffer = 128 * 1024;

    private static readonly ObjectPool<ArrayBufferWriter<byte>> Buffers = ObjectPool.Create<ArrayBufferWriter<byte>>();

    public async Task ExecuteAsync(HttpContext context)
    {
        var response = context.Response;
        var body = Buffers.Get();
        write(body);
        if (context.Request.IsRead() && IsUnchanged(context, body.WrittenSpan))
        {
            response.StatusCode = StatusCodes.Status304NotModified;
        }
        else
        {
            response.StatusCode = status;
            response.ContentType = "application/json; charset=utf-8";
            response.ContentLength = body.WrittenCount;

            // Not through the pipe, whose flush would make a compressor end a block and send it by itself.
            await response.Body.WriteAsync(body.WrittenMemory);
        }

        if (body.Capacity <= LargestPooledBuffer)
        {
            body.ResetWrittenCount();
            Buffers.Return(body);
        }
    }

    /// <summary>Sets the caching headers, and tells whether the caller already has this answer.</summary>
    private static bool IsUnchanged(HttpContext context, ReadOnlySpan<byte> body)
    {
        var asked = context.Request.Headers;
        var headers = context.Response.Headers;
        var tag = $"\"{XxHash3.HashToUInt64(body):x16}\"";
        headers.ETag = tag;
        headers.Vary = "Authorization, Origin, Accept-Encoding";
        headers.CacheControl = asked.Authorization.Count > 0 ? "private, no-cache" : "no-cache";
        return asked.IfNoneMatch.Count > 0
            && EntityTagHeaderValue.TryParseList(asked.IfNoneMatch, out var known)
            && known.Any(one => one.Tag == tag || one.Equals(EntityTagHeaderValue.Any));
    }
}
