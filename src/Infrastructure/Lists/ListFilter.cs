using System.Globalization;
using Social.Domain.Relationships;
using Social.Infrastructure.Data;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Lists;

/// <summary>What a filter's step may refer to, beside its own value.</summary>
internal readonly record struct FilterContext(SocialDb Db, ListQuery Query, Viewer Viewer);

/// <summary>Who may use a filter, among those who may see the list.</summary>
internal enum FilterUsers
{
    Anyone,

    /// <summary>The list's owner, and admins.</summary>
    Owner,
    Admins,
}

/// <summary>One filter of lists. <see cref="ListFilters"/> defines them all.</summary>
/// <param name="Name">Its query parameter.</param>
internal abstract record ListFilter(string Name, string Description)
{
    /// <summary>Whether its step reads the users' rows, which the edges' index does not have.</summary>
    public bool NeedsUsers { get; init; }

    /// <summary>Whether its result depends on who asks.</summary>
    public bool NeedsViewer { get; init; }

    /// <summary>
    /// Whether a search of all users, which has no owner and no dates, takes it beside its term. Then
    /// <see cref="ListReader"/> must also apply it to the exact handle.
    /// </summary>
    public bool NarrowsSearch { get; init; }

    /// <summary>Which rows pass can tell as much as a member of the answer would.</summary>
    public FilterUsers IsFor { get; init; }

    /// <summary>The lists in which it has no meaning, and is refused.</summary>
    public ListKind[] NotIn { get; init; } = [];

    /// <summary>
    /// Its fixed place in the scope of a cursor. A new filter has none, and adds to the scope only while it is set,
    /// so that cursors from before it stay valid.
    /// </summary>
    public int? ScopePlace { get; init; }

    public abstract bool IsSetIn(ListFilters filters);

    /// <summary>The rows that pass, or all of them while it is not set.</summary>
    public abstract IQueryable<UserRow> Apply(IQueryable<UserRow> rows, FilterContext context);

    /// <summary>Its part of the scope of a cursor. This is a stored format.</summary>
    public string Scope(ListFilters filters, Viewer viewer)
    {
        var isSet = IsSetIn(filters);
        var value = isSet ? ValueAsText(filters) : "";
        if (NeedsViewer)
        {
            value += isSet ? $"|{viewer.Key}" : "|";
        }

        if (ScopePlace is not null)
        {
            return $"|{value}";
        }

        return isSet ? $"\n{Name}={value}" : "";
    }

    protected abstract string ValueAsText(ListFilters filters);
}

/// <typeparam name="T">
/// Decides how the parameter is parsed: <c>bool?</c>, <c>DateTime?</c> or <c>string</c>.
/// </typeparam>
/// <param name="Get">Its value, or null while it is off.</param>
/// <param name="Set">Takes the parameter's value.</param>
/// <param name="Step">Is only given a value that is not null.</param>
internal sealed record ListFilter<T>(
    string Name,
    string Description,
    Func<ListFilters, T?> Get,
    Func<ListFilters, T, ListFilters> Set,
    Func<IQueryable<UserRow>, T, FilterContext, IQueryable<UserRow>> Step
) : ListFilter(Name, Description)
{
    public override bool IsSetIn(ListFilters filters) => Get(filters) is not null;

    public override IQueryable<UserRow> Apply(IQueryable<UserRow> rows, FilterContext context) =>
        Get(context.Query.Filters) is { } value ? Step(rows, value, context) : rows;

    protected override string ValueAsText(ListFilters filters) =>
        Get(filters) switch
        {
            DateTime time => time.Ticks.ToString(CultureInfo.InvariantCulture),
            var value => string.Create(CultureInfo.InvariantCulture, $"{value}"),
        };
}
