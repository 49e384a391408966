using Microsoft.Extensions.Primitives;
using Microsoft.OpenApi;
using Social.Api.Http;
using Social.Domain;
using Social.Infrastructure.Transfer.Importing;
using Social.Infrastructure.Transfer.Reading;

namespace Social.Api.Imports;

/// <summary>The import command's flags as query parameters.</summary>
internal static class ImportParameters
{
    private static readonly QueryParameter<bool?> DryRun = Flag("dryRun", "Gives the report and writes nothing.");
    private static readonly QueryParameter<bool?> SkipInvalid = Flag(
        "skipInvalid",
        "Counts and lists bad rows; without it the first one stops the import."
    );
    private static readonly QueryParameter<bool?> Header = Flag(
        "header",
        "Whether the first row is a header, where the contents mislead."
    );
    private static readonly QueryParameter<bool?> Reverse = Flag("reverse", "Swaps the two users of each row.");
    private static readonly QueryParameter<bool?> Mutual = Flag("mutual", "Makes each row count in both directions.");

    private static readonly QueryParameter<DateOrder?> Order = new(
        "dateOrder",
        "How to read `01/02/2024` where no other date shows it.",
        new() { Type = JsonSchemaType.String, Enum = ["day-first", "month-first"] },
        "day-first or month-first",
        text => Option.Parse<DateOrder>(Fold(text))
    )
    {
        SchemaName = nameof(DateOrder),
    };

    private static readonly QueryParameter<bool?> Escapes = Flag(
        "escapes",
        @"Whether `\n` in a table is a line break, where nothing shows it."
    );

    private static readonly QueryParameter<string?> Columns = QueryParameter.List(
        "columns",
        "Names the columns by header, by position from 1, or by dotted path: `follower=user_id,followee=3`, "
            + "or for users `id=user_id,private=!is_public`."
    );

    private static readonly QueryParameter<string?> AccountColumns = QueryParameter.List(
        "columns",
        "Names the accounts' column by header or by position from 1, as `id=target_id` or `handle=2`. "
            + "`ignore=state` sets a column aside."
    );

    private static readonly QueryParameter<string?> Where = QueryParameter.List(
        "where",
        "Keeps only the rows that match, as in `status=accepted`; repeatable. `col=` is empty, `col!=` not empty."
    );

    private static readonly QueryParameter[] Shared = [DryRun, SkipInvalid, Header];

    public static QueryParameter[] ForUsers { get; } = [.. Shared, Columns, Where, Escapes];

    public static QueryParameter[] ForEdges { get; } = [.. Shared, Reverse, Mutual, Order, Columns, Where];

    public static QueryParameter[] ForOwnLists { get; } = [AccountColumns, Where];

    /// <summary>These routes pass over what they do not know, except that a dry run must not write.</summary>
    public static ImportOptions ReadOwnList(HttpRequest request)
    {
        if (request.Query.Any(given => Fold(given.Key) == "dryrun" && YesNo.Read($"{given.Value}") != false))
        {
            throw new RefusedException(Refusal.InvalidParameter, "A person's own list has no dry run.");
        }

        return new() { Columns = AccountColumns.Read(request) is { } named ? [named] : [], Where = ReadWhere(request) };
    }

    public static ImportOptions Read(HttpRequest request, QueryParameter[] known)
    {
        request.Query = Respell(request.Query, known);
        return new()
        {
            DryRun = DryRun.Read(request) ?? false,
            SkipInvalid = SkipInvalid.Read(request) ?? false,
            Header = Header.Read(request),
            Reverse = Reverse.Read(request) ?? false,
            Mutual = Mutual.Read(request) ?? false,
            DateOrder = Order.Read(request),
            Escapes = Escapes.Read(request),
            Columns = Columns.Read(request) is { } columns ? [columns] : [],
            Where = ReadWhere(request),
        };
    }

    // Each by itself, since a value may hold a comma.
    private static string[] ReadWhere(HttpRequest request) =>
        [.. request.Query[Where.Name].OfType<string>().Where(condition => condition.Length > 0)];

    private static QueryParameter<bool?> Flag(string name, string description) =>
        QueryParameter.Flag(name, description) with
        {
            Parse = YesNo.Read,
        };

    /// <summary>
    /// Turns the command's spellings into the declared ones: <c>dry-run</c> alone is <c>dryRun=true</c>.
    /// </summary>
    private static QueryCollection Respell(IQueryCollection query, QueryParameter[] known)
    {
        Dictionary<string, StringValues> respelled = [];

        // The reply is always JSON, so that flag is spare.
        foreach (var (name, values) in query.Where(given => Fold(given.Key) != "json"))
        {
            // Other routes pass over what they do not know. Here a misspelt dry run would write.
            if (Array.Find(known, one => Fold(one.Name) == Fold(name)) is not { } parameter)
            {
                var names = string.Join(", ", known.Select(one => one.Name));
                throw new RefusedException(
                    Refusal.InvalidParameter,
                    $"{RefusedException.Quote(name)} is not a parameter. The parameters are: {names}."
                );
            }

            var isBare = parameter is QueryParameter<bool?> && string.IsNullOrWhiteSpace(values);
            respelled[parameter.Name] = StringValues.Concat(
                respelled.GetValueOrDefault(parameter.Name),
                isBare ? new StringValues("true") : values
            );
        }

        return new(respelled);
    }

    private static string Fold(string text) =>
        string.Concat(text.Where(letter => letter is not ('-' or '_'))).ToLowerInvariant();
}
