using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Caching;

namespace Social.Infrastructure.Profiles.Sections;

internal sealed class LinksSection(SectionLoader loader, Caches caches)
    : StoredSection<UserLinks>("links", Access.Profile, typeof(Link[]), loader, caches)
{
    protected override byte[] Read(User user) => PublicJson.Serialize(user.Links?.Read() ?? []);
}
