using System.Collections.Concurrent;
using System.Text;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using Npgsql;
using Social.Support;

namespace Social.Benchmarks.Baselines;

/// <summary>
/// The endpoints that a good engineer would write by hand: one prepared statement each, streamed into JSON. They check
/// no blocks and nobody's right to a list.
/// </summary>
internal sealed class HandSql(NpgsqlDataSource source)
{
    private const string UserRoute = Request.Users + "/{user}";
    private const string FollowRoute = UserRoute + "/following/{target}";

    private readonly JsonWebTokenHandler tokens = new();
    private readonly TokenValidationParameters rules = new()
    {
        IssuerSigningKey = new SymmetricSecurityKey(Encoding.UTF8.GetBytes(TestTokens.Key)),
        ValidAlgorithms = [SecurityAlgorithms.HmacSha256],
        ValidateIssuer = false,
        ValidateAudience = false,
    };

    // Each token is checked once and then trusted for good.
    private readonly ConcurrentDictionary<string, string> viewers = [];

    public WebApplication Map(WebApplication app)
    {
        app.MapGet(BaselineHost.FollowersRoute, PageAsync);
        app.MapGet(UserRoute, PopUpAsync);
        app.MapGet(UserRoute + "/relationships", CheckAsync);
        app.MapPut(FollowRoute, context => WriteAsync(context, HandStatements.Follow));
        app.MapDelete(FollowRoute, context => WriteAsync(context, HandStatements.Unfollow));
        return app;
    }

    private static void Add<T>(NpgsqlCommand command, T value) =>
        command.Parameters.Add(new NpgsqlParameter<T> { TypedValue = value });

    private async ValueTask<string?> FindViewerAsync(HttpContext context)
    {
        if (context.Request.Headers.Authorization is not [{ } header])
        {
            return null;
        }

        if (viewers.TryGetValue(header, out var known))
        {
            return known;
        }

        var result = await tokens.ValidateTokenAsync(header["Bearer ".Length..], rules);
        Check.That(result.IsValid, "The baseline was sent a bad token.");
        return viewers[header] = ((JsonWebToken)result.SecurityToken).Subject;
    }

    private async Task PageAsync(HttpContext context)
    {
        var viewer = await FindViewerAsync(context);
        var query = context.Request.Query;
        Follower? after = query["cursor"] is [{ } cursor] ? ItemPage.ReadCursor(cursor) : null;
        var columns = new HandColumns(Flags: viewer is not null, Sections: query.ContainsKey("include"));
        await using var command = Command(context, HandStatements.Page(columns, after is not null), viewer);
        if (after is { } row)
        {
            Add(command, row.At);
            Add(command, row.Key);
        }

        await HandJson.WritePageAsync(context, command, columns);
    }

    private async Task PopUpAsync(HttpContext context)
    {
        var viewer = await FindViewerAsync(context);
        var columns = new HandColumns(Flags: viewer is not null, Sections: true);
        await using var command = Command(context, HandStatements.PopUp(columns), viewer);
        await HandJson.WriteUserAsync(context, command, columns);
    }

    private async Task CheckAsync(HttpContext context)
    {
        if (await AdmitOwnerAsync(context))
        {
            await using var command = Command(context, HandStatements.Checks, otherUser: null);
            Add(command, context.Request.Query["ids"].ToString().Split(','));
            await HandJson.WriteChecksAsync(context, command);
        }
    }

    private async Task WriteAsync(HttpContext context, string sql)
    {
        if (await AdmitOwnerAsync(context))
        {
            await using var command = Command(context, sql, context.Route("target"));
            await command.ExecuteNonQueryAsync();
            context.Response.StatusCode = StatusCodes.Status204NoContent;
        }
    }

    private async ValueTask<bool> AdmitOwnerAsync(HttpContext context)
    {
        var isOwner = await FindViewerAsync(context) == context.Route("user");
        if (!isOwner)
        {
            context.Response.StatusCode = StatusCodes.Status403Forbidden;
        }

        return isOwner;
    }

    private NpgsqlCommand Command(HttpContext context, string sql, string? otherUser)
    {
        var command = source.CreateCommand(sql);
        Add(command, context.Route("user"));
        if (otherUser is not null)
        {
            Add(command, otherUser);
        }

        return command;
    }
}

internal static class RouteValues
{
    public static string Route(this HttpContext context, string name) => (string)context.Request.RouteValues[name]!;
}
