using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Profiles.Sections;

/// <summary>Who may see a user's lists and counts, and whether the user is suggested.</summary>
public sealed record Settings(ListVisibility ListVisibility, bool HideCounts)
{
    public bool Discoverable { get; init; } = true;
}

/// <summary>Needs no load: the settings decide permissions, so they come with every account.</summary>
internal sealed class SettingsSection() : ProfileSection("settings", Access.Own, typeof(Settings))
{
    public override ValueTask<byte[]?[]> LoadAsync(Seen[] users, CancellationToken ct) =>
        new([.. users.Select(user => PublicJson.Serialize(SettingsOf(user.Summary.Account)))]);

    private static Settings SettingsOf(Account account) =>
        new(account.Privacy.ListVisibility, account.Privacy.HideCounts) { Discoverable = account.Discoverable };
}
