using Social.Domain.Users;

namespace Social.Domain.Entities;

/// <summary>
/// A user's light row. Each stored section is a virtual navigation, which a lazy-loading proxy loads at first touch.
/// Follows are never navigations, since they would load whole; nor is anything that decides a permission, since an
/// unloaded navigation reads as empty.
/// </summary>
public class User
{
    public int Key { get; set; }

    public string Id { get; set; } = "";

    public string Handle { get; set; } = "";

    public string FoldedHandle { get; set; } = "";

    public string? DisplayName { get; set; }

    public string SearchText { get; set; } = "";

    public string? AvatarUrl { get; set; }

    public bool Verified { get; set; }

    public bool Private { get; set; }

    public ListVisibility ListVisibility { get; set; }

    public bool HideCounts { get; set; }

    /// <summary>Whether the user may be suggested to others.</summary>
    public bool Discoverable { get; set; } = true;

    /// <summary>
    /// Set while the user's edges are being removed. The user can no longer be named or gain an edge.
    /// </summary>
    public bool Deleting { get; set; }

    /// <summary>Only admins and the user see a suspended user, whose follows and requests are held aside.</summary>
    public bool Suspended { get; set; }

    /// <summary>Set from a suspension, or its lifting, until all of the user's edges have followed.</summary>
    public bool Sweeping { get; set; }

    public virtual UserAbout? About { get; set; }

    public virtual UserLinks? Links { get; set; }

    public virtual UserAttributes? Attributes { get; set; }

    public virtual ICollection<Counter> Counters { get; } = [];

    /// <summary>Reads every written section, so load them first.</summary>
    public UserDocument ToDocument() =>
        new(
            Handle,
            DisplayName,
            AvatarUrl,
            Verified,
            new(Private, ListVisibility, HideCounts),
            About?.Read() ?? Users.About.Empty,
            Links?.Read() ?? [],
            Attributes?.Json ?? UserDocument.NoAttributes
        )
        {
            Discoverable = Discoverable,
        };

    public void Apply(UserDocument document)
    {
        Handle = document.Handle;
        DisplayName = document.DisplayName;
        AvatarUrl = document.AvatarUrl;
        Verified = document.Verified;
        (Private, ListVisibility, HideCounts) = document.Privacy;
        Discoverable = document.Discoverable;
        FoldedHandle = Users.Handle.Fold(Handle);
        SearchText = Users.SearchText.Of(Handle, DisplayName);

        // An empty section has no row.
        About = document.About == Users.About.Empty ? null : (About ?? new()).Write(document.About);
        Links = document.Links.Count == 0 ? null : (Links ?? new()).Write(document.Links);
        Attributes =
            document.Attributes == UserDocument.NoAttributes ? null : (Attributes ?? new()).Write(document.Attributes);
    }
}
