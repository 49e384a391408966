using Social.Api.Auth;
using Social.Api.Http;
using Social.Api.Paging;
using Social.Domain;
using Social.Infrastructure.Lists;
using Social.Infrastructure.Profiles;

namespace Social.Api.Users;

internal enum SearchSort
{
    Handle,
    Relevance,
}

/// <summary>Answers a search of all users.</summary>
internal sealed class UserSearch(Admission admission, ListReader lists, ListTotals totals)
{
    public static readonly QueryParameter<string?> Term = FilterParameter.OfText(ListFilters.Search);

    private static readonly QueryParameter<SearchSort?> Sort = QueryParameter.Choice<SearchSort>(
        "sort",
        "With `q`: the order, `handle` by default. `relevance` is an exact handle, exact names, "
            + "people whom the caller follows, beginnings of words, then the rest. "
            + "`verified` and `known` apply only with `relevance`."
    );

    private static readonly QueryParameter<bool?> Total = QueryParameter.Flag("total", "With `q`: adds `total`.");

    private static readonly FilterParameter[] Filters =
    [
        .. ListFilters.All.Where(filter => filter.NarrowsSearch).Select(FilterParameter.For),
    ];

    /// <summary>The parameters that only a search has, beside its term.</summary>
    public static IEnumerable<QueryParameter> Options => [Sort, .. Filters.Select(filter => filter.Parameter), Total];

    /// <exception cref="RefusedException">The request wants an order by relevance, and has no term.</exception>
    public static bool IsAskedFor(HttpRequest request)
    {
        if (Term.Read(request) is not null)
        {
            return true;
        }

        if (Option.Parse<SearchSort>(request.Query[Sort.Name].ToString()) == SearchSort.Relevance)
        {
            throw new RefusedException(Refusal.InvalidParameter, "'sort=relevance' needs 'q', the words to look for.");
        }

        return false;
    }

    public async Task<IResult> AnswerAsync(
        HttpRequest request,
        Caller caller,
        IReadOnlyList<Include> includes,
        CancellationToken ct
    )
    {
        var query = ReadQuery(request);
        var limit = PageParameters.ReadLimit(request);
        var wantsTotal = Total.Read(request) == true;
        var (viewer, _) = await admission.FindAsync(caller, [], ct);
        if (viewer.Key is null && query.Filters.InUse().FirstOrDefault(filter => filter.NeedsViewer) is { } personal)
        {
            throw Admission.SignInNeeded(caller, $"'{personal.Name}'");
        }

        var cursors = Cursors.ForList(query, viewer);
        var after = cursors.Read(PageParameters.After.Read(request));
        if (query.IsByRelevance && after is not null && !Relevance.HasRankOf(after))
        {
            throw Cursors.Invalid();
        }

        var page = await lists.SearchAsync(query, viewer, after, limit, ct);
        ListTotal? total = wantsTotal ? await totals.CountRowsAsync(query, viewer, ct) : null;
        var presenter = await UserPresenter.LoadAsync(page.Items, includes, ct);
        return PageAnswer.Create(request, output => presenter.WriteAll(output), cursors.Write(page.Next), total);
    }

    // Callers of 0.1.0 may send a list's sort and filters here, where they had no effect. They still have none.
    private static bool IsByRelevance(HttpRequest request)
    {
        var isListSort = Option.Parse<ListSort>(request.Query[Sort.Name].ToString()) is not null;
        return !isListSort && Sort.Read(request) == SearchSort.Relevance;
    }

    private static ListQuery ReadQuery(HttpRequest request)
    {
        var isByRelevance = IsByRelevance(request);
        var filters = ListFilters.Search.Set(ListFilters.None, Term.Read(request) ?? "");
        if (isByRelevance)
        {
            foreach (var filter in Filters)
            {
                filters = filter.Read(request, filters);
            }
        }

        return new(ListKind.Everyone, Owner: 0, ListSort.Handle, filters) { IsByRelevance = isByRelevance };
    }
}
