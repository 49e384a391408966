using System.Text.RegularExpressions;
using Social.Domain;

namespace Social.Api.Settings;

/// <summary>Groups of settings whose names the operator chooses, as in <c>Social:Webhooks:NAME:Url</c>.</summary>
internal static partial class NamedSettings
{
    /// <param name="what">Such as "a webhook".</param>
    /// <exception cref="SetupException">The group's name is not valid, or it has another key.</exception>
    public static void Check(IConfigurationSection group, string what, string[] keys)
    {
        if (!Name().IsMatch(group.Key))
        {
            throw Wrong(group, "must have a name of up to 64 ASCII letters, digits, _ or - that starts with a letter");
        }

        foreach (var setting in group.GetChildren())
        {
            if (!keys.Contains(setting.Key, StringComparer.OrdinalIgnoreCase))
            {
                throw Wrong(setting, $"is not a setting; {what} has {string.Join(", ", keys)}");
            }
        }
    }

    public static SetupException Wrong(IConfigurationSection setting, string rule) =>
        new($"{setting.Path.ReplaceLineEndings(" ")} {rule}.");

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_-]{0,63}\z")]
    private static partial Regex Name();
}
