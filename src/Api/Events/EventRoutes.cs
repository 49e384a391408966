using System.Buffers;
using Microsoft.OpenApi;
using Social.Api.Auth;
using Social.Api.Http;
using Social.Api.Limits;
using Social.Api.Paging;
using Social.Domain;
using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Infrastructure;
using Social.Infrastructure.Events;
using Social.Infrastructure.Profiles;
using static Social.Api.Paging.PageParameters;
using static Social.Api.Users.UserParameters;

namespace Social.Api.Events;

internal static class EventRoutes
{
    private const string Members = $$"""
        "id": "981", "type": "followed", "at": "2026-03-01T12:00:00.000000Z", "user": {{Examples.User}},
        "notify": true
        """;

    private const string Example = $$"""{ {{Members}} }""";
    private const string OwnedExample = $$"""
        { {{Members}}, "owner": { "id": "1", "handle": "heron", "displayName": "Heron", "avatarUrl": null,
        "verified": false, "private": false } }
        """;

    private const string Resuming =
        "To miss none, reconnect to any node with the last `id:` in the header `Last-Event-ID`. "
        + "The stream ends when its token expires.";

    private static readonly QueryParameter<ChangeKind[]?> OwnTypes = TypesAmong(EventKinds.ForOwners);
    private static readonly QueryParameter<ChangeKind[]?> AllTypes = TypesAmong(EventKinds.All);

    public static void MapEvents(this IEndpointRouteBuilder api)
    {
        var events = api.MapGroup("").WithTags("Events").Refuses(Refusal.Forbidden);
        events
            .MapGet("/users/{user}/events", GetAsync)
            .Describe(
                "listEvents",
                "List a user's events",
                "For the user and admins. Newest first, from the last 30 days."
            )
            .Takes(OwnTypes, Limit, After, Sections)
            .Answers<Page<EventItem>>($$"""{ "items": [{{Example}}], "nextCursor": null }""")
            .Refuses(Refusal.InvalidCursor, Refusal.UserNotFound);
        events
            .MapGet("/users/{user}/events/stream", StreamOwnAsync)
            .Describe(
                "streamEvents",
                "Stream a user's events",
                $"Server-sent events, for the user and admins. {Resuming}"
            )
            .Streams<EventItem>(OwnTypes, Example)
            .Refuses(Refusal.UserNotFound);
        events
            .MapGet("/events/stream", StreamAllAsync)
            .Describe(
                "streamAllEvents",
                "Stream everyone's events",
                "Server-sent events, for admins. Each also has the summary of its `owner`. The types after `accepted` "
                    + "are sent only when `type` names them or is `all`. Each event is then an `AdminEvent`, and "
                    + $"those of deleted users are sent too. {Resuming}"
            )
            .Streams<OwnedEventItem>(AllTypes, OwnedExample);
    }

    private static QueryParameter<ChangeKind[]?> TypesAmong(ChangeKind[] choices) =>
        new(
            "type",
            $"Only these types. Any of {EventKinds.List(choices)}, separated by commas.",
            new() { Type = JsonSchemaType.String },
            $"any of: {EventKinds.List(choices)}",
            text => EventKinds.Parse(text, choices)
        )
        {
            MayRepeat = true,
        };

    private static RouteHandlerBuilder Streams<TItem>(
        this RouteHandlerBuilder route,
        QueryParameter types,
        string example
    ) =>
        route
            .Takes(types, Sections)
            .WithMetadata(
                LongLived.Mark,
                new RequestHeader(
                    "Last-Event-ID",
                    "Resumes after this: the last `id:` that a stream sent, or the id of an event."
                )
            )
            .AnswersText(
                EventSender.ContentType,
                $"id: 981_7410_7412.1\nevent: followed\ndata: {example.ReplaceLineEndings(" ")}\n\n",
                typeof(TItem)
            );

    private static async Task<IResult> GetAsync(
        string user,
        HttpRequest request,
        Caller caller,
        Admission admission,
        EventLog log,
        SectionRegistry sections,
        CancellationToken ct
    )
    {
        var kinds = OwnTypes.Read(request) ?? EventKinds.ForOwners;
        var limit = ReadLimit(request);
        var includes = sections.Parse(Sections.Read(request));
        var owner = await admission.AdmitAsync(caller, user, Access.Own, ct);
        var kindNumbers = string.Join(',', kinds.Select(kind => (int)kind));
        var cursors = new Cursors($"events|{owner.Key}|{kindNumbers}");
        var before = cursors.ReadNumber(After.Read(request));
        var (events, next) = await log.ReadPageAsync(new EventQuery(owner.Key, kinds, owner.Viewer), before, limit, ct);
        var items = await EventPresenter.ForOwnerAsync(events, includes, ct);
        return PageAnswer.Create(
            request,
            output => output.Write(PublicJson.Serialize(items)),
            cursors.WriteNumber(next)
        );
    }

    private static async Task StreamOwnAsync(
        string user,
        HttpContext context,
        Caller caller,
        Admission admission,
        EventSender sender
    )
    {
        var owner = await admission.AdmitAsync(caller, user, Access.Own, context.RequestAborted);
        var kinds = OwnTypes.Read(context.Request) ?? EventKinds.ForOwners;
        await sender.SendAsync(context, new EventQuery(owner.Key, kinds, owner.Viewer));
    }

    private static Task StreamAllAsync(HttpContext context, Caller caller, EventSender sender)
    {
        caller.RequireAdmin();
        var admin = new Viewer(Key: null, IsAdmin: true);
        var kinds = AllTypes.Read(context.Request) ?? EventKinds.ForOwners;
        return sender.SendAsync(context, new EventQuery(Owner: null, kinds, admin));
    }
}
