using Social.Domain;
using Social.Infrastructure;
using Social.Infrastructure.Profiles.Remote;

namespace Social.Api.Settings;

/// <summary>The <c>Social</c> section of the configuration, and the connection strings.</summary>
internal sealed record SocialSettings
{
    /// <summary>Null runs a private embedded PostgreSQL.</summary>
    public string? ConnectionString { get; init; }

    public string DataDirectory { get; init; } = "";

    /// <summary>A Maven mirror for the embedded PostgreSQL's binaries, for a machine that has none installed.</summary>
    public string? PostgresMirror { get; init; }

    public bool Migrate { get; init; } = true;

    public bool Diagnostics { get; init; }

    public bool Compression { get; init; } = true;

    public AuthSettings Auth { get; init; } = new();

    public CacheSettings Cache { get; init; } = new();

    public CorsSettings Cors { get; init; } = new();

    public RateLimitSettings RateLimit { get; init; } = new();

    public LimitSettings Limits { get; init; } = new();

    /// <summary>Addresses or networks whose forwarded headers are believed.</summary>
    public string[] TrustedProxies { get; init; } = [];

    // Not public, so that the binder leaves them to Read.
    internal RemoteSettings[] RemoteSections { get; init; } = [];

    internal WebhookSettings[] Webhooks { get; init; } = [];

    internal string? Redis { get; init; }

    /// <summary>A sentence for each key that is ignored.</summary>
    internal string[] Warnings { get; init; } = [];

    /// <exception cref="SetupException">A setting is wrong. The message names it.</exception>
    public static SocialSettings Read(IConfiguration configuration)
    {
        var warnings = UnknownSettings.Check(configuration);
        var bound = Bind(configuration.GetSection("Social"));
        var origins = ReadList(configuration, "Social:Cors:Origins").Select(origin => origin.TrimEnd('/'));
        var settings = bound with
        {
            ConnectionString = NullIfBlank(configuration.GetConnectionString("Social")),
            DataDirectory = Path.GetFullPath(NullIfBlank(bound.DataDirectory) ?? DefaultDataDirectory()),
            Auth = bound.Auth with
            {
                SigningKey = NullIfBlank(bound.Auth.SigningKey),
                Authority = NullIfBlank(bound.Auth.Authority),
                Audience = NullIfBlank(bound.Auth.Audience),
                UserClaim = NullIfBlank(bound.Auth.UserClaim)?.Trim(),
                AudienceClaim = NullIfBlank(bound.Auth.AudienceClaim)?.Trim(),
                AdminClaim = NullIfBlank(bound.Auth.AdminClaim)?.Trim(),
                AdminValue = NullIfBlank(bound.Auth.AdminValue)?.Trim(),
            },
            Cors = new() { Origins = [.. origins] },
            RemoteSections = RemoteSectionSettings.Read(configuration),
            Webhooks = WebhookSettings.Read(configuration),
            Redis = NullIfBlank(configuration.GetConnectionString("Redis")),
            TrustedProxies = [.. ReadList(configuration, "Social:TrustedProxies")],
            Warnings = warnings,
        };
        SettingRules.Check(settings);
        return settings;
    }

    public StoreSettings ForStore(string connectionString) =>
        new(connectionString)
        {
            CacheEnabled = Cache.Enabled,
            CacheMegabytes = Cache.SizeMegabytes,
            MostStreams = Limits.Streams,
            RemoteSections = RemoteSections,
            Redis = Redis,
        };

    private static SocialSettings Bind(IConfiguration section)
    {
        try
        {
            return section.Get<SocialSettings>() ?? new();
        }
        catch (InvalidOperationException error)
        {
            throw new SetupException(error.Message);
        }
    }

    // An empty variable, as Compose passes for one that is unset, is no setting.
    private static string? NullIfBlank(string? value) => string.IsNullOrWhiteSpace(value) ? null : value;

    // An array, or one value with commas, which is easier to put in the environment.
    private static IEnumerable<string> ReadList(IConfiguration configuration, string key)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var entries = configuration.GetSection(key).AsEnumerable();
        return entries.SelectMany(entry => entry.Value?.Split([',', ';'], Tidy) ?? []);
    }

    private static string DefaultDataDirectory()
    {
        // The database runs under its own account when we are root, and that account cannot enter root's home.
        if (Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows())
        {
            return "/var/lib/social";
        }

        var applicationData = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        return Path.Combine(applicationData, "social");
    }
}

internal sealed record AuthSettings
{
    /// <summary>In bytes: what HMAC-SHA256 needs.</summary>
    public const int ShortestKey = 32;

    public string? SigningKey { get; init; }

    public string? Authority { get; init; }

    public string? Audience { get; init; }

    /// <summary>The claim of a provider's token that holds the user's id. Null is <c>sub</c>.</summary>
    public string? UserClaim { get; init; }

    /// <summary>The claim of a provider's token that must hold <see cref="Audience"/>. Null is <c>aud</c>.</summary>
    public string? AudienceClaim { get; init; }

    /// <summary>The claim that makes a provider's token an admin's, or <c>none</c>. Null is <c>scope</c>.</summary>
    public string? AdminClaim { get; init; }

    /// <summary>What <see cref="AdminClaim"/> must hold. Null is <c>social:admin</c>.</summary>
    public string? AdminValue { get; init; }

    public bool RequireSignIn { get; init; }

    /// <summary>Whether users may create, delete and rename themselves.</summary>
    public bool SelfService { get; init; } = true;
}

internal sealed record CacheSettings
{
    public bool Enabled { get; init; } = true;

    public int SizeMegabytes { get; init; } = 256;
}

internal sealed record RateLimitSettings
{
    public bool Enabled { get; init; } = true;

    public int PerSecond { get; init; } = 100;

    /// <summary>How many requests a rested caller may make at once.</summary>
    public int Burst { get; init; } = 1000;
}

internal sealed record LimitSettings
{
    /// <summary>How many a node holds at one time.</summary>
    public int Requests { get; init; } = 1024;

    /// <inheritdoc cref="Requests"/>
    public int Streams { get; init; } = 2000;

    /// <summary>How many follows and waiting requests one user may have.</summary>
    public int? Following { get; init; }

    /// <summary>How many follows and requests one user may make in 24 hours.</summary>
    public int? FollowsPerDay { get; init; }
}

internal sealed record CorsSettings
{
    public string[] Origins { get; init; } = [];
}
