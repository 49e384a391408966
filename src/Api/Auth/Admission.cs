using Social.Api.Settings;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Users;

namespace Social.Api.Auth;

/// <summary>
/// The first step of every route: who is asking, about whom, and may they. For reads, <see cref="Visibility"/> decides.
/// </summary>
internal sealed class Admission(Summaries summaries, Pairs pairs, UserWriter users, SocialSettings settings)
{
    /// <summary>The user that a route names, once the caller is known to be allowed <paramref name="needs"/>.</summary>
    public async ValueTask<Seen> AdmitAsync(Caller caller, string user, Access needs, CancellationToken ct)
    {
        var isForOwner = needs.HasFlag(Access.Own);
        if (isForOwner)
        {
            caller.RequireToken();
        }

        var (_, found) = await FindAsync(caller, [user], ct);
        if (found[0] is not { } owner)
        {
            throw RefusedException.UserNotFound(user);
        }

        if (owner.Access.Allows(needs))
        {
            return owner;
        }

        if (isForOwner)
        {
            throw new RefusedException(Refusal.Forbidden, "Only the user and admins may see this.");
        }

        throw new RefusedException(Refusal.ListHidden, "This user's lists are hidden from you.");
    }

    /// <summary>The viewer, and each named user as the viewer sees them.</summary>
    /// <returns>In the place of a user who does not exist, or not to this viewer, null.</returns>
    public async ValueTask<(Viewer Viewer, Seen?[] Users)> FindAsync(
        Caller caller,
        string[] named,
        CancellationToken ct
    )
    {
        // The caller's own user is looked up with the others, so that all take one statement.
        UserRef? self = caller.Id is { } id ? UserRef.ForId(id) : null;
        var names = Array.ConvertAll(named, caller.Name);
        var found = await FindSummariesAsync([self, .. names], ct);

        var viewer = new Viewer(found[0]?.Key, caller.IsAdmin) { IsSuspended = found[0]?.Account.Suspended ?? false };
        var asked = found[1..];
        if (settings.Auth.RequireSignIn && !viewer.IsAdmin)
        {
            RequireMember(caller, viewer, asked);
        }

        return (viewer, await SeeAsync(viewer, asked, keepsHidden: false, ct));
    }

    /// <summary>Each named user as the owner sees them with no admin's rights, whoever the caller is.</summary>
    /// <param name="owner">Admitted for <see cref="Access.Own"/>.</param>
    /// <returns>In the place of a user who does not exist, or not to this caller, null.</returns>
    public async ValueTask<Seen?[]> FindForAsync(Caller caller, Seen owner, string[] named, CancellationToken ct)
    {
        var viewer = new Viewer(owner.Key, IsAdmin: false) { IsSuspended = owner.Summary.Account.Suspended };
        var asked = await FindSummariesAsync(Array.ConvertAll(named, caller.Name), ct);
        if (settings.Auth.RequireSignIn && !caller.IsAdmin)
        {
            RequireMember(caller, viewer, asked);
        }

        return await SeeAsync(viewer, asked, keepsHidden: caller.IsAdmin, ct);
    }

    /// <summary>
    /// The user that a write is for. Anyone else is refused alike, whether they exist, block the caller or not, so the
    /// refusal tells nothing.
    /// </summary>
    public async ValueTask<UserRef> ActorAsync(Caller caller, string user, CancellationToken ct)
    {
        caller.RequireToken();
        var name = caller.Name(user);
        if (caller.IsAdmin)
        {
            return name ?? throw RefusedException.UserNotFound(user);
        }

        var id = name is { IsHandle: true } handle ? await users.FindIdAsync(handle, ct) : name?.Text;
        if (id is null || id != caller.Id)
        {
            throw new RefusedException(Refusal.Forbidden, "This token writes only for its own user.");
        }

        return UserRef.ForId(id);
    }

    /// <summary>The limits on the caller's follows. Null for an admin, and when none is set.</summary>
    public FollowLimits? LimitsOf(Caller caller)
    {
        if (caller.IsAdmin || settings.Limits is { Following: null, FollowsPerDay: null })
        {
            return null;
        }

        return new(settings.Limits.Following, settings.Limits.FollowsPerDay);
    }

    public static RefusedException SignInNeeded(Caller caller, string subject)
    {
        var cause = caller.HasToken ? "the token's user does not exist" : "no token was sent";
        return new(Refusal.Unauthenticated, $"{subject} needs a signed-in user, and {cause}.");
    }

    // Where anonymous callers read nothing, a suspended user reads only what is their own.
    private static void RequireMember(Caller caller, Viewer viewer, Summary?[] asked)
    {
        if (viewer.Key is null)
        {
            throw SignInNeeded(caller, "This server");
        }

        var asksOnlyForSelf = asked.Length > 0 && Array.TrueForAll(asked, user => user?.Key == viewer.Key);
        if (viewer.IsSuspended && !asksOnlyForSelf)
        {
            throw new RefusedException(Refusal.Suspended, "This user is suspended, and can read only their own data.");
        }
    }

    /// <param name="keepsHidden">False gives null for a user who does not exist to the viewer.</param>
    private async ValueTask<Seen?[]> SeeAsync(Viewer viewer, Summary?[] users, bool keepsHidden, CancellationToken ct)
    {
        var ties = await pairs.FindTiesWithAsync(viewer, users, ct);
        var seen = new Seen?[users.Length];
        for (var index = 0; index < users.Length; index++)
        {
            if (users[index] is { } summary)
            {
                var user = new Seen(viewer, summary, ties.With(summary.Key));
                seen[index] = keepsHidden || user.Access != Access.None ? user : null;
            }
        }

        return seen;
    }

    /// <summary>A summary or null for each name, in order. A name that is null finds nobody.</summary>
    private async ValueTask<Summary?[]> FindSummariesAsync(UserRef?[] names, CancellationToken ct)
    {
        var valid = Array.ConvertAll(Array.FindAll(names, name => name is not null), name => name!.Value);
        var found = await summaries.FindAsync(valid, ct);
        var inOrder = new Summary?[names.Length];
        var taken = 0;
        for (var index = 0; index < names.Length; index++)
        {
            if (names[index] is not null)
            {
                inOrder[index] = found[taken];
                taken++;
            }
        }

        return inOrder;
    }
}
