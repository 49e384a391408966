namespace Social.Infrastructure.Transfer;

/// <summary>How far a long job is. Stages follow one another, and each is reported at least once.</summary>
/// <param name="Done">In the stage's own unit, such as rows or bytes.</param>
/// <param name="Total">Null when the stage's length is unknown.</param>
public readonly record struct TransferProgress(string Stage, long Done = 0, long? Total = null);
