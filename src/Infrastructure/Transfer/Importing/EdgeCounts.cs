namespace Social.Infrastructure.Transfer.Importing;

/// <summary>What an import of edges did, or would do.</summary>
internal sealed class EdgeCounts
{
    public long Users { get; set; }

    public long Created { get; set; }

    public long Blocked { get; set; }

    public long Unneeded { get; set; }

    public long FollowsEnded { get; set; }

    public long RequestsEnded { get; set; }

    /// <summary>
    /// The rows that name a user who was deleted meanwhile. The report has them among the duplicates.
    /// </summary>
    public long LeftOut { get; set; }

    public ImportReport Report(EdgeImport import, StagedEdges staged)
    {
        var report = staged.Report(Users, Blocked, Created + Unneeded);
        return report with
        {
            FollowsCreated = import == EdgeImport.Follows ? Created : 0,
            RequestsCreated = import == EdgeImport.Requests ? Created : null,
            BlocksCreated = import == EdgeImport.Blocks ? Created : null,
            MutesCreated = import == EdgeImport.Mutes ? Created : null,
            Unneeded = import == EdgeImport.Requests || Unneeded > 0 ? Unneeded : null,
            FollowsEnded = import == EdgeImport.Blocks ? FollowsEnded : null,
            RequestsEnded = import == EdgeImport.Blocks ? RequestsEnded : null,
            Notice = Notice(import, report.Notice),
        };
    }

    private string? Notice(EdgeImport import, string? ofFile)
    {
        const string UsersFirst =
            "Requests to a public account or beside a follow were not stored. "
            + "If those accounts are private, import users first and then this file again.";
        const string AlreadyOver = "Mutes whose time is over were not stored.";
        var whyUnneeded = import.Kind.CanEnd ? AlreadyOver : UsersFirst;
        var notice = Unneeded > 0 ? whyUnneeded : ofFile;
        if (LeftOut == 0)
        {
            return notice;
        }

        var deleted = $"Rows of users who were deleted meanwhile were left out, and are {LeftOut} of the duplicates.";
        return notice is null ? deleted : $"{notice} {deleted}";
    }
}
