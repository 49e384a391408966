using System.Text.Json;
using Social.Api.Auth;
using Social.Api.Http;
using Social.Domain;
using Social.Infrastructure;
using Social.Infrastructure.Transfer;
using Social.Infrastructure.Transfer.Importing;

namespace Social.Api.Imports;

internal static class ImportRoutes
{
    public const long MaxUploadBytes = 4L << 30;

    private static readonly string Common =
        $"For admins. All or nothing. The body is the file itself, up to {MaxUploadBytes >> 30} GiB: "
        + "a table, JSON or NDJSON, plain or gzip. "
        + "A file that leaves a doubt is refused, with the flags that settle it. "
        + "Parameters may also be spelled as the command's flags, so `?dry-run` is `?dryRun=true`; "
        + "an unknown one is refused.";

    private static readonly ImportReport OneRow = new(1, 0, 0, 0, 0, 0, 0, 0, []);

    public static void MapImports(this IEndpointRouteBuilder api)
    {
        var imports = api.MapGroup("").WithTags("Import and export").Refuses(Refusal.Forbidden);
        imports.MapEdges(
            EdgeImport.Follows,
            "importFollows",
            "A row needs no approval.",
            OneRow with
            {
                FollowsCreated = 1,
            }
        );
        imports.MapEdges(
            EdgeImport.Requests,
            "importRequests",
            "One to a public account or beside a follow is counted and not stored, so import users first.",
            OneRow with
            {
                RequestsCreated = 1,
                Unneeded = 0,
            }
        );
        imports.MapEdges(
            EdgeImport.Blocks,
            "importBlocks",
            "A block ends follows and requests both ways.",
            OneRow with
            {
                BlocksCreated = 1,
                FollowsEnded = 1,
                RequestsEnded = 0,
            }
        );
        imports.MapEdges(
            EdgeImport.Mutes,
            "importMutes",
            "Follows stay as they are.",
            OneRow with
            {
                MutesCreated = 1,
            }
        );
        imports.MapUsers();
        imports.MapOwnLists();
    }

    private static void MapEdges(
        this IEndpointRouteBuilder routes,
        EdgeImport import,
        string id,
        string rule,
        ImportReport example
    )
    {
        Dictionary<string, string> columns = new()
        {
            [import.From] = import.From,
            [import.To] = import.To,
            ["date"] = "created_at",
        };
        var readAs = new ReadAs(columns, Ignored: ["id"], Checked: [], [$"3 {import.Verb} 4 since 2024-01-31"]);
        routes
            .MapImport(import.Name, ImportParameters.ForEdges, example with { ReadAs = readAs })
            .Describe(
                id,
                $"Import a file of {import.Name}",
                $"Each row has two users and perhaps a date. Unknown ids become users. {rule} {Common}"
            )
            .ReadsFile($"id,{import.From},{import.To},created_at\n1,3,4,2024-01-31T09:30:00Z\n");
    }

    private static void MapUsers(this IEndpointRouteBuilder routes)
    {
        string[] fields = ["id", "handle", "displayName", "private", "about.bio"];
        var sample = "otter is @the.sea.otter, named 'Sea Otter', public";
        var readAs = new ReadAs(fields.ToDictionary(field => field), Ignored: [], Checked: [], [sample]);
        routes
            .MapImport("users", ImportParameters.ForUsers, OneRow with { UsersCreated = 1, ReadAs = readAs })
            .Describe(
                "importUsers",
                "Import a file of users",
                $"Each row has an id and any of a user's fields. Fields that the file lacks stay as they are. {Common}"
            )
            .ReadsFile($"{string.Join(',', fields)}\notter,the.sea.otter,Sea Otter,no,Mostly underwater.\n");
    }

    private static RouteHandlerBuilder MapImport(
        this IEndpointRouteBuilder routes,
        string name,
        QueryParameter[] parameters,
        ImportReport example
    ) =>
        routes
            .MapPost($"/imports/{name}", new ImportHandler(name, parameters).ImportAsync)
            .Takes(parameters)
            .Answers<ImportReport>(JsonSerializer.Serialize(example, PublicJson.Options));

    private sealed class ImportHandler(string name, QueryParameter[] parameters)
    {
        public async Task<IResult> ImportAsync(HttpRequest request, Caller caller, CancellationToken ct)
        {
            caller.RequireAdmin();
            var options = ImportParameters.Read(request, parameters);
            var importer = request.HttpContext.RequestServices.GetRequiredKeyedService<Importer>(name);
            var report = await importer.ImportAsync(request.OpenFile(MaxUploadBytes), options, progress: null, ct);
            return TypedResults.Json(report, PublicJson.Options);
        }
    }
}
