using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Text;
using Social.Api.Auth;
using Social.Api.Events;
using Social.Api.Http;
using Social.Api.Lists;
using Social.Api.Users;
using Social.Domain;
using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure;
using Social.Infrastructure.Events;
using Social.Infrastructure.Lists;
using Social.Infrastructure.Profiles;
using Social.Infrastructure.Suggestions;
using Social.Infrastructure.Transfer.Exporting;
using Social.Infrastructure.Users;

namespace Social.Api.Exports;

// For the OpenAPI document. UserExportRoute writes it as it reads.

/// <summary>Everything stored about one user. Each list is whole, and newest first.</summary>
/// <param name="User">With every written section and the settings.</param>
/// <param name="Dismissed">Those who are never to be suggested, in no order of time.</param>
internal sealed record UserExport(
    UserResponse User,
    EdgeItem<Follow>[] Followers,
    EdgeItem<Follow>[] Following,
    EdgeItem<FollowRequest>[] Requests,
    EdgeItem<FollowRequest>[] SentRequests,
    EdgeItem<Block>[] Blocks,
    EdgeItem<Mute>[] Mutes,
    DismissedItem[] Dismissed,
    EventItem[] Events
);

/// <summary>A user who was dismissed from the suggestions.</summary>
internal sealed record DismissedItem : SummaryShape
{
    public required DateTime DismissedAt { get; init; }
}

internal static class UserExportRoute
{
    private const int EventsAtOnce = 500;

    private const string Example = $$"""
        { "user": {{Examples.User}},
          "followers": [{ {{Examples.SummaryMembers}}, "followedAt": "2026-03-01T12:00:00.000000Z" }],
          "following": [], "requests": [], "sentRequests": [], "blocks": [], "mutes": [], "dismissed": [],
          "events": [] }
        """;

    private static readonly string StoredSections = string.Join(
        ',',
        UserDocument.Sections.Select(section => section.Name).Append("settings")
    );

    public static void MapUserExport(this IEndpointRouteBuilder api) =>
        api.MapGet("/users/{user}/export", StreamAsync)
            .WithTags("Import and export")
            .Describe(
                "exportUser",
                "Download everything about a user",
                "Streams one JSON object, for the user and admins. It never says who blocks or mutes the user."
            )
            .Answers<UserExport>(Example)
            .Refuses(Refusal.Forbidden, Refusal.UserNotFound);

    private static async Task StreamAsync(
        string user,
        HttpResponse response,
        Caller caller,
        Admission admission,
        SectionRegistry sections,
        ListExporter lists,
        Dismissals dismissals,
        EventLog events,
        CancellationToken ct
    )
    {
        // As the user sees it, so that an admin can hand it on to them.
        var admitted = await admission.AdmitAsync(caller, user, Access.Own, ct);
        var owner = new Seen(new Viewer(admitted.Key, IsAdmin: false), admitted.Summary, Pair.None);
        var profile = await UserPresenter.LoadAsync([owner], sections.Parse(StoredSections), ct);

        response.ContentType = "application/json; charset=utf-8";
        response.Headers.ContentDisposition = $"attachment; filename=\"{owner.Summary.Account.Handle}.json\"";
        response.Headers.CacheControl = "no-store";
        await response.StartAsync(ct);
        if (response.HttpContext.Request.IsHead())
        {
            return;
        }

        var body = response.BodyWriter;
        body.Write("{\"user\":"u8);
        profile.Write(body, 0);
        foreach (var kind in ListKinds.OfEdges)
        {
            var query = new ListQuery(kind, owner.Key, ListSort.Newest, ListFilters.None) { IsWhole = true };
            var edge = new EdgeMembers(kind.Side().Kind.Row);
            var rows = lists.ReadAsync(query, owner.Viewer, ct);
            await WriteArrayAsync(body, NameOf(kind), rows, row => WriteRow(body, row, edge), ct);
        }

        var dismissed = dismissals.ReadAllAsync(owner.Key, ct);
        await WriteArrayAsync(body, "dismissed", dismissed, row => WriteDismissed(body, row), ct);

        var items = ReadEventsAsync(events, owner, ct);
        await WriteArrayAsync(body, "events", items, item => body.Write(PublicJson.Serialize(item)), ct);
        await body.WriteAsync("}"u8.ToArray(), ct);
    }

    private static string NameOf(ListKind kind) =>
        Enum.IsDefined(kind) ? Option.Name(kind) : kind.Side().End.List!.Path;

    private static async Task WriteArrayAsync<T>(
        PipeWriter body,
        string name,
        IAsyncEnumerable<T[]> batches,
        Action<T> write,
        CancellationToken ct
    )
    {
        Encoding.UTF8.GetBytes($",\"{name}\":[", body);
        var isFirst = true;
        await foreach (var batch in batches)
        {
            foreach (var item in batch)
            {
                body.Write(isFirst ? [] : ","u8);
                write(item);
                isFirst = false;
            }

            await body.FlushAsync(ct);
        }

        body.Write("]"u8);
    }

    private static void WriteRow(PipeWriter body, ExportedRow row, EdgeMembers edge)
    {
        new Summary(row.Account).WriteOpen(body, pair: null);
        edge.Write(body, row.At, row.Until);
        body.Write("}"u8);
    }

    private static void WriteDismissed(PipeWriter body, Seen row)
    {
        row.Summary.WriteOpen(body, pair: null);
        body.Write(",\"dismissedAt\":"u8);
        PublicJson.WriteTime(body, row.At);
        body.Write("}"u8);
    }

    private static async IAsyncEnumerable<EventItem[]> ReadEventsAsync(
        EventLog log,
        Seen owner,
        [EnumeratorCancellation] CancellationToken ct
    )
    {
        var query = new EventQuery(owner.Key, EventKinds.ForOwners, owner.Viewer);
        long? next = null;
        do
        {
            (var events, next) = await log.ReadPageAsync(query, next, EventsAtOnce, ct);
            yield return await EventPresenter.ForOwnerAsync(events, includes: [], ct);
        } while (next is not null);
    }
}
