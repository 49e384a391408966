using Social.Api.Auth;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Infrastructure.Lists;
using Social.Infrastructure.Users;

namespace Social.Api.Lists;

internal static class ListAdmission
{
    /// <summary>The list's owner and the query that the request asks for, once the caller is allowed it.</summary>
    public static async ValueTask<(Seen Owner, ListQuery Query)> AdmitAsync(
        ListKind kind,
        Access needs,
        string user,
        HttpRequest request,
        Caller caller,
        Admission admission
    )
    {
        var sort = ListParameters.Sort.Read(request) ?? ListSort.Newest;
        var filters = ListParameters.ReadFilters(request, kind);
        var owner = await admission.AdmitAsync(caller, user, needs, request.HttpContext.RequestAborted);
        foreach (var filter in filters.InUse())
        {
            Allow(filter, caller, owner);
        }

        return (owner, new ListQuery(kind, owner.Key, sort, filters));
    }

    private static void Allow(ListFilter filter, Caller caller, Seen owner)
    {
        if (filter.NeedsViewer && owner.Viewer.Key is null)
        {
            throw Admission.SignInNeeded(caller, $"'{filter.Name}'");
        }

        var (isAllowed, users) = filter.IsFor switch
        {
            FilterUsers.Anyone => (true, "anyone"),
            FilterUsers.Owner => (owner.Access.Allows(Access.Own), "the list's owner and admins"),
            FilterUsers.Admins => (caller.IsAdmin, "admins"),
            _ => throw new ArgumentOutOfRangeException(nameof(filter)),
        };
        if (!isAllowed)
        {
            var refusal = caller.HasToken ? Refusal.Forbidden : Refusal.Unauthenticated;
            throw new RefusedException(refusal, $"Only {users} may filter by '{filter.Name}'.");
        }
    }
}
