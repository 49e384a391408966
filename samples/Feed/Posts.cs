using Social.Client;

namespace Social.Feed;

public sealed record Draft(string Text);

public sealed record ShownPost(string Author, string Text, DateTimeOffset At);

/// <summary>The app keeps the posts. It keeps no copy of the graph, and asks Social who may see them.</summary>
public static class Posts
{
    private const int PageSize = 50;

    public static void MapPosts(this WebApplication app)
    {
        app.MapPost("/posts", WriteAsync);
        app.MapGet("/home", HomeAsync);
        app.MapGet("/explore", ExploreAsync);
    }

    private static async Task<IResult> WriteAsync(
        Draft draft,
        Me me,
        PostStore posts,
        SocialClient social,
        CancellationToken ct
    )
    {
        if (string.IsNullOrWhiteSpace(draft.Text))
        {
            return Results.Problem("A post needs a text.", statusCode: StatusCodes.Status400BadRequest);
        }

        var author = await social.GetUserAsync(me.Id, cancellationToken: ct);
        if (author.Suspended)
        {
            return Accounts.Suspended();
        }

        posts.Add(new Post(author.Id, draft.Text, DateTimeOffset.UtcNow));
        return Results.Created();
    }

    /// <summary>My posts, and those of the people I follow and have not muted.</summary>
    private static async Task<List<ShownPost>> HomeAsync(
        Me me,
        PostStore posts,
        SocialClient social,
        CancellationToken ct
    )
    {
        // A block ends a follow, and a private account must accept one. So only mutes need a filter.
        var authors = await social.Following(me.Id).Muted(false).Ids().ToHashSetAsync(cancellationToken: ct);
        authors.Add(me.Id);

        var page = posts.Newest().Where(post => authors.Contains(post.AuthorId)).Take(PageSize);
        return await ShowAsync([.. page], social, ct);
    }

    /// <summary>Of everyone's newest posts, those that I may see and have not muted.</summary>
    private static async Task<List<ShownPost>> ExploreAsync(
        Me me,
        PostStore posts,
        SocialClient social,
        CancellationToken ct
    )
    {
        var page = posts.Newest().Take(PageSize).ToList();

        // These may be strangers, so one request asks about them all. CanSee covers blocks and private accounts.
        var checks = await social.GetRelationshipsAsync(me.Id, page.Select(post => post.AuthorId).Distinct(), ct);
        var welcome = checks.Items.Where(author => author.CanSee && !author.Muting);
        var authors = welcome.Select(author => author.Id).ToHashSet();

        return await ShowAsync(page.FindAll(post => authors.Contains(post.AuthorId)), social, ct);
    }

    // Handles change, so a post stores its author's id, and one request finds the names for a whole page.
    private static async Task<List<ShownPost>> ShowAsync(List<Post> page, SocialClient social, CancellationToken ct)
    {
        var authors = await social.GetUsersAsync(page.Select(post => post.AuthorId).Distinct(), cancellationToken: ct);
        var shown =
            from post in page
            join author in authors.Items on post.AuthorId equals author.Id
            select new ShownPost(author.Handle, post.Text, post.At);
        return [.. shown];
    }
}
