using System.Text.Json.Nodes;

namespace Social.Domain.Users;

/// <summary>The written form of a user. Every write is validated here, and each section by its own rules.</summary>
public static class UserJson
{
    public const int MaxLinks = 20;
    public const int MaxAttributeBytes = 16 * 1024;
    public const int MaxAttributeDepth = 8;

    private static readonly string[] Fields =
    [
        "id",
        "handle",
        "displayName",
        "avatarUrl",
        "verified",
        "private",
        "listVisibility",
        "hideCounts",
        "discoverable",
        .. UserDocument.Sections.Select(section => section.Name),
    ];

    /// <summary>
    /// What replacing <paramref name="current"/> with <paramref name="body"/> gives. A field left out goes back to its
    /// default, except <c>verified</c> and the privacy settings: an app that syncs a name must not open a private
    /// account.
    /// </summary>
    /// <param name="body">From <see cref="JsonInput.ParseObject"/>.</param>
    /// <exception cref="RefusedException">A field breaks its rule.</exception>
    public static UserDocument Replace(string id, UserDocument? current, JsonObject body) =>
        Read(id, current, body, stored: current is null ? null : Write(current));

    /// <summary>What a JSON merge patch makes of the user. Null puts a field back to its default.</summary>
    public static UserDocument Patch(string id, UserDocument current, JsonObject patch) =>
        Read(id, null, JsonInput.Merge(Write(current), patch), stored: Write(current));

    public static JsonObject Write(UserDocument user)
    {
        var json = new JsonObject
        {
            ["handle"] = user.Handle,
            ["displayName"] = user.DisplayName,
            ["avatarUrl"] = user.AvatarUrl,
            ["verified"] = user.Verified,
            ["private"] = user.Privacy.Private,
            ["listVisibility"] = Option.Name(user.Privacy.ListVisibility),
            ["hideCounts"] = user.Privacy.HideCounts,
        };

        // Left out while it is true, so that 0.1.0, which refuses the name, can read an export that does not need it.
        if (!user.Discoverable)
        {
            json["discoverable"] = false;
        }

        foreach (var section in UserDocument.Sections)
        {
            json[section.Name] = section.Write(user);
        }

        return json;
    }

    /// <summary>A user of an export folder, with their text exactly as it was stored.</summary>
    internal static UserDocument Restore(string id, JsonObject body) => Read(id, null, body, stored: body);

    /// <param name="current">Gives <c>verified</c> and the privacy settings, where the body leaves them out.</param>
    /// <param name="stored">See <see cref="JsonFields.Stored"/>.</param>
    internal static UserDocument Read(string id, UserDocument? current, JsonObject body, JsonObject? stored)
    {
        var fields = new JsonFields(body, "", Fields) { Stored = stored };
        fields.Text("id", text => text == id ? null : "cannot be changed");
        var privacy = current?.Privacy ?? default;
        var user = UserDocument.Blank with
        {
            Handle = fields.RequiredText("handle", text => Handle.IsValid(text) ? null : $"must be {Handle.Rule}"),
            DisplayName = fields.VisibleLine("displayName", 80),
            AvatarUrl = fields.Url("avatarUrl"),
            Verified = fields.Flag("verified") ?? current?.Verified ?? false,
            Privacy = new Privacy(
                fields.Flag("private") ?? privacy.Private,
                fields.Choice<ListVisibility>("listVisibility") ?? privacy.ListVisibility,
                fields.Flag("hideCounts") ?? privacy.HideCounts
            ),
            Discoverable = fields.Flag("discoverable") ?? current?.Discoverable ?? true,
        };
        foreach (var section in UserDocument.Sections)
        {
            user = section.Read(fields, user);
        }

        return user;
    }
}
