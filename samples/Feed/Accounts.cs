using Social.Client;

namespace Social.Feed;

/// <summary>Who is signed in. This believes a header, so a real app must put its own sign-in here.</summary>
public sealed record Me(string Id)
{
    public static ValueTask<Me?> BindAsync(HttpContext context) =>
        new(context.Request.Headers["X-User"] is [{ Length: > 0 } id] ? new Me(id) : null);
}

public sealed record Account(string Handle, bool? Private = null);

/// <summary>The app owns its accounts, and tells Social about them.</summary>
public static class Accounts
{
    public static void MapAccounts(this WebApplication app)
    {
        app.MapPost("/signup", SignUpAsync);
        app.MapDelete("/me", (Me me, SocialClient social) => social.DeleteUserAsync(me.Id));

        // With this token the browser follows, blocks and mutes at Social itself, so the app needs no routes for those.
        app.MapGet("/me/social-token", (Me me, SocialClient social) =>
            social.CreateToken(me.Id, TimeSpan.FromHours(1))
        );
    }

    private static async Task SignUpAsync(Account account, Me me, SocialClient social, CancellationToken ct) =>
        await social.PutUserAsync(me.Id, new() { Handle = account.Handle, Private = account.Private }, ct);
}
