using System.Buffers;
using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Http.Extensions;
using Social.Api.Http;
using Social.Infrastructure.Lists;

namespace Social.Api.Paging;

/// <summary>Writes a <see cref="Page{T}"/>, and its <c>Link</c> header.</summary>
internal static class PageAnswer
{
    private static readonly byte[] ItemsStart = [.. "{\"items\":"u8];
    private static readonly byte[] IdsStart = [.. "{\"ids\":"u8];

    /// <param name="writeItems">Writes the array.</param>
    public static IResult Create(
        HttpRequest request,
        Action<IBufferWriter<byte>> writeItems,
        string? nextCursor,
        ListTotal? total = null
    ) => Answer(request, ItemsStart, writeItems, nextCursor, total);

    /// <summary>The same for an <see cref="IdPage"/>.</summary>
    public static IResult OfIds(
        HttpRequest request,
        Action<IBufferWriter<byte>> writeIds,
        string? nextCursor,
        ListTotal? total
    ) => Answer(request, IdsStart, writeIds, nextCursor, total);

    private static JsonAnswer Answer(
        HttpRequest request,
        byte[] start,
        Action<IBufferWriter<byte>> writeRows,
        string? nextCursor,
        ListTotal? total
    )
    {
        if (nextCursor is not null)
        {
            request.HttpContext.Response.Headers.Link = NextLink(request, nextCursor);
        }

        return new JsonAnswer(output =>
        {
            output.Write(start);
            writeRows(output);
            output.Write(",\"nextCursor\":"u8);
            Encoding.UTF8.GetBytes(nextCursor is null ? "null" : $"\"{nextCursor}\"", output);
            if (total is { } counted)
            {
                WriteTotal(output, counted);
            }

            output.Write("}"u8);
        });
    }

    // Both parts are escaped anew, never copied from the request.
    private static string NextLink(HttpRequest request, string cursor)
    {
        var name = PageParameters.After.Name;
        var others = request.Query.Where(pair => !pair.Key.Equals(name, StringComparison.OrdinalIgnoreCase));
        var query = new QueryBuilder(others) { { name, cursor } };
        return $"<{request.ReferenceTo(request.Path.ToUriComponent())}{query}>; rel=\"next\"";
    }

    private static void WriteTotal(IBufferWriter<byte> output, ListTotal total)
    {
        output.Write(",\"total\":"u8);
        Encoding.UTF8.GetBytes(total.Count.ToString(CultureInfo.InvariantCulture), output);
        if (total.Capped)
        {
            output.Write(",\"totalCapped\":true"u8);
        }
    }
}
