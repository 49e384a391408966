using System.Text.RegularExpressions;
using Npgsql;
using Social.Domain;

namespace Social.Infrastructure.Data;

/// <summary>Reads the URLs that hosts hand out. Npgsql reads none, and Uri none with several hosts.</summary>
internal static partial class PostgresUrl
{
    // Npgsql's keyword for each parameter. Null for those that only mean something to another client.
    private static readonly Dictionary<string, string?> Keywords = new(StringComparer.OrdinalIgnoreCase)
    {
        ["host"] = "Host",
        ["port"] = "Port",
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["password"] = "Password",
        ["passfile"] = "Passfile",
        ["options"] = "Options",
        ["application_name"] = "Application Name",
        ["connect_timeout"] = "Timeout",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["sslnegotiation"] = "SSL Negotiation",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["schema"] = "Search Path",
        ["currentSchema"] = "Search Path",
        ["search_path"] = "Search Path",
        ["target_session_attrs"] = null,
        ["pgbouncer"] = null,
        ["supa"] = null,
    };

    public static bool IsUrl(string text) => Scheme().IsMatch(text);

    /// <exception cref="SetupException">The message never quotes a value, which might be a password.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string url)
    {
        if (Parts().Match(url.Trim()) is not { Success: true, Groups: var parts })
        {
            throw Invalid(
                "must have the form postgres://user:password@host:port/database, with any / ? or # in the password "
                    + "escaped as %2F, %3F or %23"
            );
        }

        var settings = new NpgsqlConnectionStringBuilder
        {
            Username = Unescape(parts["user"].Value),
            Password = Unescape(parts["password"].Value),
            Host = Unescape(parts["hosts"].Value),
            Database = Unescape(parts["database"].Value),
        };

        // The system's roots mean a full check, wherever sslmode stands.
        var parameters = parts["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries);
        foreach (
            var parameter in parameters.OrderBy(one =>
                one.StartsWith("sslrootcert=", StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            var pair = parameter.Split('=', 2);
            Apply(settings, name: pair[0], value: Unescape(pair.ElementAtOrDefault(1)) ?? "");
        }

        return settings;
    }

    private static void Apply(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        try
        {
            switch (name.ToLowerInvariant(), value)
            {
                case ("sslmode", _):
                    settings["SSL Mode"] = value.Replace("-", "");
                    break;
                case ("ssl", "true"):
                    settings.SslMode = SslMode.Require;
                    break;
                case ("sslrootcert", "system"):
                    settings.SslMode = SslMode.VerifyFull;
                    break;
                default:
                    if (KeywordOf(settings, name) is { } keyword)
                    {
                        settings[keyword] = value;
                    }

                    break;
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            throw Invalid($"has a value for {RefusedException.Quote(name)} that Npgsql does not know");
        }
    }

    // Npgsql's own keywords are welcome too, as in MaxPoolSize=15.
    private static string? KeywordOf(NpgsqlConnectionStringBuilder settings, string name)
    {
        if (Keywords.TryGetValue(name, out var keyword))
        {
            return keyword;
        }

        var own = Uri.UnescapeDataString(name);
        if (!settings.ContainsKey(own))
        {
            throw Invalid($"has the parameter {RefusedException.Quote(name)}, which Social does not know");
        }

        return own;
    }

    private static string? Unescape(string? text) => string.IsNullOrEmpty(text) ? null : Uri.UnescapeDataString(text);

    private static SetupException Invalid(string cause) => new($"The URL in ConnectionStrings:Social {cause}.");

    [GeneratedRegex(@"\A\s*postgres(ql)?://", RegexOptions.IgnoreCase)]
    private static partial Regex Scheme();

    // A password's @ need not be escaped, since the last one ends it.
    [GeneratedRegex(
        @"\A\w+://((?<user>[^:/?#]*)(:(?<password>[^/?#]*))?@)?"
            + @"(?<hosts>((\[[\w:.%]+\]|[\w.%-]+)(:\d+)?(,|(?=[/?]|\z)))*)"
            + @"(/(?<database>[^/?#@]*))?(\?(?<query>([\w%]+=[^&#]*(&|\z))*))?\z",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Parts();
}
