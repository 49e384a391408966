using System.Buffers;
using Social.Api.Http;
using Social.Api.Users;
using Social.Infrastructure;
using Social.Infrastructure.Events;
using Social.Infrastructure.Profiles;
using Social.Infrastructure.Users;

namespace Social.Api.Events;

/// <summary>Turns events into their shapes, with the included sections of their users loaded.</summary>
internal static class EventPresenter
{
    public static async Task<EventItem[]> ForOwnerAsync(
        SeenEvent[] events,
        IReadOnlyList<Include> includes,
        CancellationToken ct
    )
    {
        var writeUser = await LoadAsync(events.Select(one => one.User), includes, ct);
        return Array.ConvertAll(events, one => new EventItem
        {
            Id = $"{one.Change.Id}",
            Type = (EventType)one.Change.Kind,
            At = one.Change.At,
            User = new(output => writeUser(output, one.User)),
            Notify = !one.Change.Quiet,
        });
    }

    public static async Task<AdminEvent[]> ForAdminAsync(
        SeenEvent[] events,
        IReadOnlyList<Include> includes,
        CancellationToken ct
    )
    {
        var users = events.Where(one => one.Change.OtherKey is not null).Select(one => one.User);
        var writeUser = await LoadAsync(users, includes, ct);
        var writeOwner = await LoadAsync(events.Select(one => one.Owner), includes: [], ct);
        return Array.ConvertAll(events, one => new AdminEvent
        {
            Id = $"{one.Change.Id}",
            Type = (AdminEventType)one.Change.Kind,
            At = one.Change.At,
            User = one.Change.OtherKey is null ? null : new ReadyJson<EventUser>(output => writeUser(output, one.User)),
            Owner = new(output => writeOwner(output, one.Owner)),
            Notify = !one.Change.Quiet,
            MutedUntil = one.Change.Until,
        });
    }

    /// <returns>What writes any one of these users.</returns>
    private static async Task<Action<IBufferWriter<byte>, Seen>> LoadAsync(
        IEnumerable<Seen> users,
        IReadOnlyList<Include> includes,
        CancellationToken ct
    )
    {
        Seen[] existing = [.. users.Where(user => !user.Summary.IsDeleted).DistinctBy(user => user.Key)];
        var places = existing.Index().ToDictionary(user => user.Item.Key, user => user.Index);
        var presenter = await UserPresenter.LoadAsync(existing, includes, ct);
        return (output, user) =>
        {
            if (places.TryGetValue(user.Key, out var place))
            {
                presenter.Write(output, place);
            }
            else
            {
                output.Write(PublicJson.Serialize(new { user.Summary.Account.Id }));
            }
        };
    }
}
