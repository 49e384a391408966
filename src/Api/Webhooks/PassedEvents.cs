using Social.Domain.Entities;
using Social.Infrastructure.Events;

namespace Social.Api.Webhooks;

/// <summary>
/// The undelivered events that a trial has passed. It may send a later one ahead of them only if their order makes no
/// difference to a copy of the graph. Users go by id, as they do there.
/// </summary>
internal sealed class PassedEvents
{
    private readonly HashSet<(string, string)> pairs = [];
    private readonly HashSet<string> users = [];
    private readonly HashSet<string> deleted = [];

    public bool MayBeOvertakenBy(SeenEvent later)
    {
        var (owner, user) = IdsOf(later);
        if (later.Change.Kind == ChangeKind.Deleted)
        {
            return !users.Contains(owner);
        }

        return !pairs.Contains((owner, user)) && !deleted.Overlaps([owner, user]);
    }

    public void Add(SeenEvent passed)
    {
        var (owner, user) = IdsOf(passed);
        pairs.UnionWith([(owner, user), (user, owner)]);
        users.UnionWith([owner, user]);
        if (passed.Change.Kind == ChangeKind.Deleted)
        {
            deleted.Add(owner);
        }
    }

    // An event about one user has them as both.
    private static (string Owner, string User) IdsOf(SeenEvent one) =>
        (one.Owner.Summary.Account.Id, one.User.Summary.Account.Id);
}
