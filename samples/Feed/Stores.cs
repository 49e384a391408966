using System.Collections.Immutable;

namespace Social.Feed;

// These two stand in for the app's own database.

public sealed record Post(string AuthorId, string Text, DateTimeOffset At);

public sealed record Notification(string OwnerId, string UserId, string Type, DateTimeOffset At);

public sealed class PostStore
{
    private ImmutableList<Post> posts = [];

    public IEnumerable<Post> Newest() => posts;

    public void Add(Post post) => ImmutableInterlocked.Update(ref posts, all => all.Insert(0, post));

    /// <param name="before">A webhook may come late, when the id is already in use again.</param>
    public void RemoveBy(string authorId, DateTimeOffset before) =>
        ImmutableInterlocked.Update(ref posts, all =>
            all.RemoveAll(post => post.AuthorId == authorId && post.At <= before)
        );
}

public sealed class NotificationStore
{
    // A set, because a webhook may deliver an event twice.
    private ImmutableHashSet<Notification> notifications = [];

    public IEnumerable<Notification> NewestFor(string ownerId) =>
        notifications.Where(one => one.OwnerId == ownerId).OrderByDescending(one => one.At);

    public void Add(Notification notification) =>
        ImmutableInterlocked.Update(ref notifications, all => all.Add(notification));

    public void RemoveAbout(string userId, DateTimeOffset before)
    {
        bool IsAbout(Notification one) => (one.OwnerId == userId || one.UserId == userId) && one.At <= before;
        ImmutableInterlocked.Update(ref notifications, all => all.Except(all.Where(IsAbout)));
    }
}
