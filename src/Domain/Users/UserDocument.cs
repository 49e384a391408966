using Social.Domain.Users.Sections;

namespace Social.Domain.Users;

/// <summary>Everything that can be written about a user, valid and with its defaults filled in.</summary>
/// <param name="DisplayName">Null while the name defaults to the handle, so that it follows a change of handle.</param>
/// <param name="Attributes">A JSON object as compact text.</param>
public sealed record UserDocument(
    string Handle,
    string? DisplayName,
    string? AvatarUrl,
    bool Verified,
    Privacy Privacy,
    About About,
    IReadOnlyList<Link> Links,
    string Attributes
)
{
    public const string NoAttributes = "{}";

    /// <summary>Whether the user may be suggested to others.</summary>
    public bool Discoverable { get; init; } = true;

    /// <summary>Every written section, in the order in which answers and exports show them.</summary>
    internal static WrittenSection[] Sections { get; } =
    [new AboutSection(), new LinksSection(), new AttributesSection()];

    /// <summary>A user with every default. The handle only satisfies the rules, and is never stored.</summary>
    internal static UserDocument Blank { get; } = new("_", null, null, false, default, About.Empty, [], NoAttributes);
}

/// <summary>The <c>about</c> section.</summary>
public sealed record About(string Bio, string? Location, string? Website, string? Pronouns, string? BannerUrl)
{
    public static About Empty { get; } = new("", null, null, null, null);
}

/// <summary>One entry of the <c>links</c> section.</summary>
public sealed record Link(string Label, string Url);
