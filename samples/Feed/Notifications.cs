using Social.Client;

namespace Social.Feed;

/// <summary>Social's webhook tells the app what happened, also while nobody is looking.</summary>
public static class Notifications
{
    private const int PageSize = 50;

    private static readonly Dictionary<string, string> Sentences = new()
    {
        [EventTypes.Followed] = "followed you",
        [EventTypes.Requested] = "asked to follow you",
        [EventTypes.Accepted] = "accepted your request",
    };

    public static void MapNotifications(this WebApplication app)
    {
        app.MapPost("/webhooks/social", ReceiveAsync);
        app.MapGet("/notifications", ListAsync);
    }

    private static async Task ReceiveAsync(
        HttpRequest request,
        SocialClient social,
        NotificationStore notifications,
        PostStore posts,
        CancellationToken ct
    )
    {
        // This throws unless Social signed the request.
        var news = await social.ReadWebhookAsync(request.Body, name => request.Headers[name], ct);
        switch (news)
        {
            case { Type: EventTypes.Deleted, Owner: { } owner }:
                posts.RemoveBy(owner.Id, before: news.At);
                notifications.RemoveAbout(owner.Id, before: news.At);
                break;

            // Notify is false for someone who is muted, or who follows and unfollows all day.
            case { Notify: true, User: { } user, Owner: { } owner } when Sentences.ContainsKey(news.Type):
                notifications.Add(new Notification(owner.Id, user.Id, news.Type, news.At));
                break;
        }
    }

    private static async Task<List<string>> ListAsync(
        Me me,
        NotificationStore notifications,
        SocialClient social,
        CancellationToken ct
    )
    {
        var mine = notifications.NewestFor(me.Id).Take(PageSize).ToList();

        // Asked as me, so that anyone who has since blocked me, or been suspended, is missing.
        var ids = mine.Select(notification => notification.UserId).Distinct();
        var users = await social.As(me.Id).GetUsersAsync(ids, cancellationToken: ct);
        var sentences =
            from notification in mine
            join user in users.Items on notification.UserId equals user.Id
            where user.Viewer is not ({ Blocking: true } or { Muting: true })
            select $"@{user.Handle} {Sentences[notification.Type]}";
        return [.. sentences];
    }
}
