namespace Social.Client;

/// <summary>What an import did. A count that does not apply to its kind is 0.</summary>
public sealed record ImportReport
{
    public long Rows { get; init; }

    public long UsersCreated { get; init; }

    public long UsersUpdated { get; init; }

    public long FollowsCreated { get; init; }

    public long RequestsCreated { get; init; }

    public long BlocksCreated { get; init; }

    public long MutesCreated { get; init; }

    /// <summary>By the imported blocks.</summary>
    public long FollowsEnded { get; init; }

    /// <summary>By the imported blocks.</summary>
    public long RequestsEnded { get; init; }

    /// <summary>Rows that repeat another, or hold only what is stored already.</summary>
    public long Duplicates { get; init; }

    public long SelfFollows { get; init; }

    /// <summary>Rows between two users of whom one blocks the other.</summary>
    public long Blocked { get; init; }

    /// <summary>Requests to a public account or beside a follow, and mutes whose time is over.</summary>
    public long Unneeded { get; init; }

    /// <summary>Rows that <see cref="ImportOptions.Where"/> left out.</summary>
    public long Filtered { get; init; }

    public long Invalid { get; init; }

    /// <summary>The first 100 of the invalid rows.</summary>
    public IReadOnlyList<RowError> Errors { get; init; } = [];

    public ReadAs? ReadAs { get; init; }

    /// <summary>Something that a person should know, such as that the file was empty.</summary>
    public string? Notice { get; init; }
}

/// <summary>What one user's import did.</summary>
public sealed record ListImportReport
{
    /// <summary>An outcome for each row, in the file's order.</summary>
    public IReadOnlyList<ActionOutcome> Items { get; init; } = [];

    /// <summary>Rows that <see cref="ImportOptions.Where"/> left out.</summary>
    public long Filtered { get; init; }

    /// <summary>Null for a file without rows.</summary>
    public ReadAs? ReadAs { get; init; }
}

/// <summary>How a file was read, for a person to check.</summary>
public sealed record ReadAs
{
    /// <summary>The column that each field came from.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>The columns that had no part in the import.</summary>
    public IReadOnlyList<string> Ignored { get; init; } = [];

    /// <summary>The columns that were filtered by, or found to change no row's meaning.</summary>
    public IReadOnlyList<string> Checked { get; init; } = [];

    /// <summary>The first rows, as sentences.</summary>
    public IReadOnlyList<string> Sample { get; init; } = [];
}

/// <summary>Why a row was skipped.</summary>
public sealed record RowError
{
    public long Line { get; init; }

    public string Message { get; init; } = "";
}
