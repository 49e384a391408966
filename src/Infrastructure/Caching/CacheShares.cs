namespace Social.Infrastructure.Caching;

/// <summary>How the configured cache size is divided. Together they make 1.</summary>
public static class CacheShares
{
    public const double SummariesByKey = 0.43;
    public const double SummariesByName = 0.08;
    public const double Ties = 0.07;
    public const double ListHeads = 0.15;
    public const double Tokens = 0.04;

    /// <summary>Each of the five built-in sections that are cached.</summary>
    public const double Section = 0.03;

    /// <summary>All remote sections together.</summary>
    public const double RemoteSections = 0.08;
}
