using System.Data.Common;
using Npgsql;
using Social.Domain;

namespace Social.Infrastructure.Data;

/// <summary>The operator's connection string, with our defaults wherever it is silent.</summary>
internal static class ConnectionStrings
{
    public static NpgsqlConnectionStringBuilder WithDefaults(string connectionString)
    {
        var builder = Parse(connectionString);
        var given = new DbConnectionStringBuilder { ConnectionString = builder.ConnectionString };
        void Default(string keyword, object value)
        {
            if (!given.ContainsKey(keyword))
            {
                builder[keyword] = value;
            }
        }

        Default("Application Name", "social");

        // Npgsql's 100 would let one node use up a default server's connections.
        Default("Maximum Pool Size", 32);
        Default("Timeout", 3);
        Default("Command Timeout", 10);

        // How soon a promoted standby is found. Npgsql's own is 10 seconds.
        Default("Host Recheck Seconds", 1);

        // An import has no time-out, so only this tells it that the server's machine is gone. A socket file has no TCP.
        if (!builder.Host!.Split(',', StringSplitOptions.TrimEntries).Any(IsSocketFile))
        {
            Default("TCP Keepalive Time", 15);
            Default("TCP Keepalive Interval", 5);
        }

        // No session state is ever set, and a reset would break under a transaction pooler.
        Default("No Reset On Close", true);

        // Otherwise Npgsql looks for a Kerberos library, and complains on standard error where there is none.
        Default("GSS Encryption Mode", GssEncryptionMode.Disable);
        return builder;
    }

    private static bool IsSocketFile(string host) => Path.IsPathRooted(host) || host.StartsWith('@');

    private static NpgsqlConnectionStringBuilder Parse(string connectionString)
    {
        const string Expected =
            "ConnectionStrings:Social must have the form Host=…;Database=…;Username=…;Password=…, "
            + "with keys that Npgsql knows, or be a postgres:// URL that names a host.";
        try
        {
            var builder = PostgresUrl.IsUrl(connectionString)
                ? PostgresUrl.Parse(connectionString)
                : new NpgsqlConnectionStringBuilder(connectionString);
            if (string.IsNullOrWhiteSpace(builder.Host))
            {
                throw new SetupException(Expected);
            }

            return builder;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The parser's own message may quote the password.
            throw new SetupException(Expected);
        }
    }
}
