namespace Social.Client;

/// <summary>What each row of a file is.</summary>
public enum ImportKind
{
    Users,
    Follows,
    Requests,
    Blocks,
    Mutes,
}

/// <summary>How to read <c>01/02/2024</c>.</summary>
public enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>The flags of the import command. What is left null, the server works out from the file.</summary>
public sealed record ImportOptions
{
    /// <summary>Gives the report and writes nothing.</summary>
    public bool? DryRun { get; init; }

    /// <summary>Counts and lists bad rows. Without it the first one stops the import.</summary>
    public bool? SkipInvalid { get; init; }

    /// <summary>Whether the first row is a header.</summary>
    public bool? Header { get; init; }

    /// <summary>Names the columns, as in <c>follower=user_id,followee=3</c>.</summary>
    public string? Columns { get; init; }

    /// <summary>Keeps only the rows that match all of these, such as <c>status=accepted</c>.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>For edges: swaps the two users of each row.</summary>
    public bool? Reverse { get; init; }

    /// <summary>For edges: makes each row count in both directions.</summary>
    public bool? Mutual { get; init; }

    /// <summary>For edges, where no date in the file shows it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>For users: whether <c>\n</c> in a table is a line break.</summary>
    public bool? Escapes { get; init; }

    internal Call AddTo(Call call) =>
        Where
            .Aggregate(call, (narrowed, condition) => narrowed.Adding("where", condition))
            .With("dryRun", DryRun)
            .With("skipInvalid", SkipInvalid)
            .With("header", Header)
            .With("columns", Columns)
            .With("reverse", Reverse)
            .With("mutual", Mutual)
            .With("dateOrder", DateOrder)
            .With("escapes", Escapes);
}
