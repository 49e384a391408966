using Social.Api.Auth;
using Social.Api.Http;
using Social.Api.Paging;
using Social.Api.Users;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Infrastructure.Lists;
using Social.Infrastructure.Profiles;
using static Social.Api.Lists.ListParameters;
using static Social.Api.Paging.PageParameters;
using static Social.Api.Users.UserParameters;

namespace Social.Api.Lists;

/// <summary>A route for each list that a kind of edge has.</summary>
internal static class ListRoutes
{
    private const string ForOwner = "For the user and admins.";

    private const string ForAnyone =
        "Light summaries; profile sections load only if `include` names them. Filters combine freely.";

    public static void MapLists(this IEndpointRouteBuilder api)
    {
        var user = api.MapGroup("/users/{user}").WithTags("Lists");
        foreach (var kind in ListKinds.OfEdges)
        {
            user.MapList(kind);
        }

        user.MapIdLists();
    }

    private static void MapList(this IEndpointRouteBuilder routes, ListKind kind)
    {
        var edges = kind.Side().Kind;
        var list = kind.Side().End.List!;
        var isOwn = list.Needs == Access.Own;
        routes
            .MapGet($"/{list.Path}", new ListHandler(kind, list.Needs, new(edges.Row)).GetAsync)
            .Describe(list.Name, list.Summary, isOwn ? ForOwner : ForAnyone)
            .WithMetadata(isOwn ? PathUser.Caller : PathUser.MostFollowed)
            .Takes(ParametersOf(kind, isOwn))
            .Answers(typeof(Page<>).MakeGenericType(edges.ItemShape()), Examples.Page(edges.Row))
            .Refuses(Refusal.InvalidCursor, Refusal.Forbidden, Refusal.UserNotFound)
            .Refuses(isOwn ? [] : [Refusal.ListHidden]);
    }

    // Generated clients take parameters by position, so filters that a list gained after 0.1.0 come last.
    private static QueryParameter[] ParametersOf(ListKind kind, bool isOwn)
    {
        var filters = FiltersOf(kind).ToList();
        var released = 1 + filters.FindIndex(filter => filter.Name == (isOwn ? "until" : "known"));
        return [Limit, After, Sort, .. filters[..released], Total, Sections, .. filters[released..]];
    }

    /// <summary>Serves one kind of list: admit, page, load, present.</summary>
    private sealed class ListHandler(ListKind kind, Access needs, EdgeMembers edge)
    {
        public async Task<IResult> GetAsync(
            string user,
            HttpRequest request,
            Caller caller,
            Admission admission,
            ListHeads heads,
            ListReader lists,
            ListTotals totals,
            SectionRegistry sections,
            CancellationToken ct
        )
        {
            var limit = ReadLimit(request);
            var includes = sections.Parse(Sections.Read(request));
            var wantsTotal = Total.Read(request) == true;
            var (owner, query) = await ListAdmission.AdmitAsync(kind, needs, user, request, caller, admission);
            var cursors = Cursors.ForList(query, owner.Viewer);
            var after = cursors.Read(After.Read(request));
            var total = wantsTotal ? await totals.CountAsync(query, owner, ct) : null;

            ListPage page;
            if (after is not null || includes.Count > 0)
            {
                page = await lists.ReadAsync(query, owner.Viewer, after, limit, ct);
            }
            else if (await heads.TakeAsync(query, owner.Viewer, limit, ct) is { } ready)
            {
                return PageAnswer.Create(request, ready.Write, cursors.Write(ready.Next), total);
            }
            else
            {
                page = await lists.QueryAsync(query, owner.Viewer, after, limit, ct);
            }

            var presenter = await UserPresenter.LoadAsync(page.Items, includes, ct);
            return PageAnswer.Create(
                request,
                output => presenter.WriteAll(output, edge),
                cursors.Write(page.Next),
                total
            );
        }
    }
}
