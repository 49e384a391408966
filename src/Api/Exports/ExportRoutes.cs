using System.Buffers;
using System.Text;
using Social.Api.Auth;
using Social.Api.Http;
using Social.Api.Lists;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Transfer.Exporting;

namespace Social.Api.Exports;

internal static class ExportRoutes
{
    private const string CsvType = "text/csv";
    private const string NdjsonType = "application/x-ndjson";

    private static readonly QueryParameter<ExportFormat?> Format = QueryParameter.Choice<ExportFormat>(
        "format",
        "`csv` by default. `mastodon` is the CSV of addresses that Mastodon imports."
    );

    public static void MapExports(this IEndpointRouteBuilder api)
    {
        var user = api.MapGroup("/users/{user}").WithTags("Import and export");
        user.MapExport(ExportedList.Followers, "exportFollowers", "Download a user's followers");
        user.MapExport(ExportedList.Following, "exportFollowing", "Download whom a user follows");
        user.MapExport(ExportedList.Blocks, "exportBlocks", "Download whom a user blocks");
        user.MapExport(ExportedList.Mutes, "exportMutes", "Download whom a user mutes");
    }

    private static void MapExport(this IEndpointRouteBuilder routes, ExportedList list, string id, string summary)
    {
        routes
            .MapGet($"/{Option.Name(list.Kind)}/export", new ExportHandler(list).StreamAsync)
            .Describe(id, summary, "Streams the whole list, for the user and admins. The imports read the file back.")
            .Takes([Format, ListParameters.Sort, .. ListParameters.FiltersOf(list.Kind)])
            .AnswersText(CsvType, list.CsvHeader + Example(list, ExportFormat.Csv))
            .AnswersText(NdjsonType, Example(list, ExportFormat.Ndjson).TrimEnd(), list.Line)
            .Refuses(Refusal.Forbidden, Refusal.UserNotFound);
    }

    private static string Example(ExportedList list, ExportFormat format)
    {
        var user = new Account(0, "42", "River_Otter", "River Otter", AvatarUrl: null, Verified: false, default);
        var row = new ArrayBufferWriter<byte>();
        list.Write(row, format, owner: "1", new(user, new DateTime(2026, 3, 1, 12, 0, 0)), "example.org");
        return Encoding.UTF8.GetString(row.WrittenSpan);
    }

    private sealed class ExportHandler(ExportedList list)
    {
        public async Task StreamAsync(
            string user,
            HttpContext context,
            Caller caller,
            Admission admission,
            ListExporter exporter,
            CancellationToken ct
        )
        {
            var request = context.Request;
            var format = Format.Read(request) ?? ExportFormat.Csv;
            var (owner, query) = await ListAdmission.AdmitAsync(
                list.Kind,
                Access.Own,
                user,
                request,
                caller,
                admission
            );
            var account = owner.Summary.Account;
            var domain = request.Host.Host;
            await StartAsync(context.Response, format, account.Handle, ct);
            if (request.IsHead())
            {
                return;
            }

            var body = context.Response.BodyWriter;
            await body.WriteAsync(Encoding.UTF8.GetBytes(list.Start(format)), ct);
            await foreach (var rows in exporter.ReadAsync(query with { IsWhole = account.Suspended }, owner.Viewer, ct))
            {
                foreach (var row in rows)
                {
                    list.Write(body, format, account.Id, row, domain);
                }

                await body.FlushAsync(ct);
            }
        }

        private Task StartAsync(HttpResponse response, ExportFormat format, string handle, CancellationToken ct)
        {
            var isJson = format == ExportFormat.Ndjson;
            var name = $"{handle}-{Option.Name(list.Kind)}.{(isJson ? "ndjson" : "csv")}";
            response.ContentType = $"{(isJson ? NdjsonType : CsvType)}; charset=utf-8";
            response.Headers.ContentDisposition = $"attachment; filename=\"{name}\"";
            response.Headers.CacheControl = "no-store";
            return response.StartAsync(ct);
        }
    }
}
