using Fastenshtein;
using Social.Domain;

namespace Social.Api.Settings;

/// <summary>Finds keys that nothing reads. No message quotes a value, which may be a secret.</summary>
internal static class UnknownSettings
{
    private const string Root = "Social";
    private const string Auth = "Social:Auth";
    private const string RemoteSections = "Social:RemoteSections";

    // Outside Social, the environment is full of other programs' keys. Only a near miss is taken for one of ours.
    private const int MostSlips = 2;

    private static readonly Setting[] Known =
    [
        .. SettingsOf(typeof(SocialSettings), Root),
        .. RemoteSectionSettings.Keys.Select(key => new Setting($"{RemoteSections}:NAME:{key}")),
        .. WebhookSettings.Keys.Select(key => new Setting($"{WebhookSettings.Section}:NAME:{key}")),
        new("ConnectionStrings:Social"),
        new("ConnectionStrings:Redis"),
    ];

    /// <returns>A warning for each key that is ignored.</returns>
    /// <exception cref="SetupException">One is under <c>Social:Auth</c>, and may leave the server open.</exception>
    public static string[] Check(IConfiguration configuration)
    {
        // An empty variable, as Compose passes for one that is unset, is no setting.
        var unread = configuration
            .AsEnumerable()
            .Where(entry => !string.IsNullOrWhiteSpace(entry.Value) && !IsRead(entry.Key))
            .Select(entry => entry.Key)
            .Order(StringComparer.OrdinalIgnoreCase)
            .ToList();
        if (unread.Find(key => IsWithin(key, Auth)) is { } fatal)
        {
            throw new SetupException(Describe(fatal, Known.Where(setting => IsWithin(setting.Key, Auth))));
        }

        var ours = unread.Where(key => IsWithin(key, Root) || IsNearMiss(key));
        return [.. ours.Select(key => $"{Describe(key, Known)} It is ignored.")];
    }

    private static List<Setting> SettingsOf(Type section, string path)
    {
        // The connection string is a property too, but comes from ConnectionStrings.
        var properties = section.GetProperties().Where(one => one.Name != nameof(SocialSettings.ConnectionString));
        List<Setting> settings = [];
        foreach (var property in properties)
        {
            var key = $"{path}:{property.Name}";
            var type = property.PropertyType;
            if (type.Assembly == section.Assembly && type is { IsClass: true, IsArray: false })
            {
                settings.AddRange(SettingsOf(type, key));
            }
            else
            {
                settings.Add(new Setting(key, IsList: type.IsArray));
            }
        }

        return settings;
    }

    // NamedSettings checks the keys of each remote section and webhook.
    private static bool IsRead(string key) =>
        IsBelow(key, RemoteSections)
        || IsBelow(key, WebhookSettings.Section)
        || Known.Any(setting => IsSame(key, setting.Key) || (setting.IsList && IsBelow(key, setting.Key)));

    private static bool IsNearMiss(string key) => Known.Any(setting => Distance(key, setting.Key) <= MostSlips);

    private static string Describe(string key, IEnumerable<Setting> candidates)
    {
        var inside = Known.Where(setting => IsBelow(setting.Key, key)).ToList();
        if (inside.Count > 0)
        {
            return $"{RefusedException.Quote(key)} is a section and takes no value, unlike {inside[0].Key}.";
        }

        var nearest = candidates.MinBy(setting => Remoteness(key, setting.Key))!;
        return $"{RefusedException.Quote(key)} is not a setting; the nearest is {nearest.Key}.";
    }

    // More after a known key is no slip at all, and its name in the wrong section is one.
    private static (int Slips, int Whole) Remoteness(string key, string known)
    {
        var whole = IsBelow(key, known) ? 0 : Distance(key, known);
        var name = Distance(ConfigurationPath.GetSectionKey(key), ConfigurationPath.GetSectionKey(known));
        var slips = name <= MostSlips ? Math.Min(whole, name + 1) : whole;
        return (slips, whole);
    }

    private static int Distance(string one, string other) =>
        Levenshtein.Distance(one.ToUpperInvariant(), other.ToUpperInvariant());

    private static bool IsWithin(string key, string section) => IsSame(key, section) || IsBelow(key, section);

    private static bool IsSame(string key, string other) => key.Equals(other, StringComparison.OrdinalIgnoreCase);

    private static bool IsBelow(string key, string section) =>
        key.StartsWith($"{section}:", StringComparison.OrdinalIgnoreCase);

    private sealed record Setting(string Key, bool IsList = false);
}
