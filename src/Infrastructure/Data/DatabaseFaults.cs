using Npgsql;

namespace Social.Infrastructure.Data;

public static class DatabaseFaults
{
    private const string IdleTooLong = "25P03";
    private const string ConnectionClass = "08";

    // What a server says as it closes a connection.
    private static readonly string[] ClosingStates =
    [
        PostgresErrorCodes.AdminShutdown,
        PostgresErrorCodes.CrashShutdown,
        PostgresErrorCodes.IdleSessionTimeout,
    ];

    // The classes of SQLSTATE for connections, rollbacks, resources and an operator's intervention.
    private static readonly string[] OutageClasses = [ConnectionClass, "40", "53", "57"];

    // The second comes from a server that is no longer the primary.
    private static readonly string[] OutageStates =
    [
        PostgresErrorCodes.LockNotAvailable,
        PostgresErrorCodes.ReadOnlySqlTransaction,
        IdleTooLong,
    ];

    /// <summary>The driver's exception, which EF may have wrapped.</summary>
    public static NpgsqlException? Find(Exception? error) =>
        error switch
        {
            null => null,
            NpgsqlException found => found,
            _ => Find(error.InnerException),
        };

    /// <summary>
    /// Whether the database is down, busy or changing roles, as opposed to refusing a faulty statement.
    /// </summary>
    public static bool IsOutage(Exception error) =>
        Find(error) switch
        {
            null => false,
            PostgresException { SqlState: var state } => OutageClasses.Contains(state[..2])
                || OutageStates.Contains(state),
            _ => true,
        };

    /// <summary>Whether the connection was closed under the statement, so that a new one may well work.</summary>
    internal static bool IsLostConnection(Exception error) =>
        Find(error) switch
        {
            PostgresException { SqlState: var state } => state[..2] == ConnectionClass || ClosingStates.Contains(state),
            { InnerException: IOException } => true,
            _ => false,
        };

    /// <summary>Whether the transaction was rolled back because another held a lock.</summary>
    internal static bool IsLockTaken(Exception error) =>
        Is(error, PostgresErrorCodes.LockNotAvailable, PostgresErrorCodes.DeadlockDetected);

    internal static bool Is(Exception error, params ReadOnlySpan<string> states) =>
        Find(error) is PostgresException refusal && states.Contains(refusal.SqlState);

    /// <summary>One sentence for an operator.</summary>
    public static string Describe(NpgsqlException error)
    {
        if (error is PostgresException refusal)
        {
            return $"PostgreSQL refused: {refusal.MessageText}.";
        }

        var cause = error.Message.TrimEnd('.').ReplaceLineEndings(" ");
        return $"PostgreSQL cannot be reached: {cause}; check ConnectionStrings:Social and that the server is running.";
    }
}
