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
        app.MapDelete("/me", DeleteAsync);

        // With this token the browser follows, blocks and mutes at Social itself, so the app needs no routes for those.
        app.MapGet("/me/social-token", (Me me, SocialClient social) =>
            social.CreateToken(me.Id, TimeSpan.FromHours(1))
        );
    }

    public static IResult Suspended() =>
        Results.Problem("This account is suspended.", statusCode: StatusCodes.Status403Forbidden);

    private static async Task<IResult> SignUpAsync(Account account, Me me, SocialClient social, CancellationToken ct)
    {
        if (await IsSuspendedAsync(me, social, ct))
        {
            return Suspended();
        }

        await social.PutUserAsync(me.Id, new() { Handle = account.Handle, Private = account.Private }, ct);
        return Results.Ok();
    }

    private static async Task<IResult> DeleteAsync(
        Me me,
        PostStore posts,
        NotificationStore notifications,
        SocialClient social,
        CancellationToken ct
    )
    {
        if (await IsSuspendedAsync(me, social, ct))
        {
            return Suspended();
        }

        // Not left to the webhook: before it comes, the id may be a public account's, which would show these posts.
        posts.RemoveBy(me.Id, before: DateTimeOffset.UtcNow);
        notifications.RemoveAbout(me.Id, before: DateTimeOffset.UtcNow);
        await social.DeleteUserAsync(me.Id, cancellationToken: CancellationToken.None);
        return Results.Ok();
    }

    // The app calls as an admin, who may edit and delete a suspended user. A deletion would end the suspension.
    private static async Task<bool> IsSuspendedAsync(Me me, SocialClient social, CancellationToken ct) =>
        (await social.GetUsersAsync([me.Id], cancellationToken: ct)).Items is [{ Suspended: true }];
}
