using System.Buffers;
using Social.Api.Auth;
using Social.Api.Http;
using Social.Api.Paging;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Infrastructure;
using Social.Infrastructure.Lists;
using static Social.Api.Lists.ListParameters;
using static Social.Api.Paging.PageParameters;

namespace Social.Api.Lists;

/// <summary>The follower and following lists as ids alone, for an app's server.</summary>
internal static class IdRoutes
{
    private const int DefaultLimit = 5000;
    private const int LargestLimit = 10_000;

    private static readonly QueryParameter<int?> IdLimit = QueryParameter.Number(
        "limit",
        least: 1,
        most: LargestLimit,
        $"Ids in a page; {DefaultLimit} by default."
    );

    public static void MapIdLists(this IEndpointRouteBuilder user)
    {
        user.MapIds(ListKind.Followers, "listFollowerIds", "List the ids of a user's followers");
        user.MapIds(ListKind.Following, "listFollowingIds", "List the ids of those whom a user follows");
    }

    private static void MapIds(this IEndpointRouteBuilder user, ListKind kind, string id, string summary)
    {
        var list = kind.Side().End.List!;
        user.MapGet($"/{list.Path}/ids", new IdHandler(kind, list.Needs).GetAsync)
            .Describe(id, summary, "The list's own rows, rights, sorts, filters and cursors, in far larger pages.")
            .WithMetadata(PathUser.MostFollowed)
            .Takes([IdLimit, After, Sort, .. FiltersOf(kind), Total])
            .Answers<IdPage>($$"""{ "ids": ["42", "7"], "nextCursor": "{{Examples.Cursor}}" }""")
            .Refuses(Refusal.InvalidCursor, Refusal.Forbidden, Refusal.ListHidden, Refusal.UserNotFound);
    }

    private sealed class IdHandler(ListKind kind, Access needs)
    {
        public async Task<IResult> GetAsync(
            string user,
            HttpRequest request,
            Caller caller,
            Admission admission,
            IdReader reader,
            ListTotals totals,
            CancellationToken ct
        )
        {
            var limit = IdLimit.Read(request) ?? DefaultLimit;
            var wantsTotal = Total.Read(request) == true;
            var (owner, query) = await ListAdmission.AdmitAsync(kind, needs, user, request, caller, admission);
            var cursors = Cursors.ForList(query, owner.Viewer);
            var (ids, next) = await reader.ReadAsync(query, owner.Viewer, cursors.Read(After.Read(request)), limit, ct);
            return PageAnswer.OfIds(
                request,
                output => output.Write(PublicJson.Serialize(ids)),
                cursors.Write(next),
                wantsTotal ? await totals.CountAsync(query, owner, ct) : null
            );
        }
    }
}
