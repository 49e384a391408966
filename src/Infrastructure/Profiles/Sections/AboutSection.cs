using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Caching;

namespace Social.Infrastructure.Profiles.Sections;

internal sealed class AboutSection(SectionLoader loader, Caches caches)
    : StoredSection<UserAbout>("about", Access.Profile, typeof(About), loader, caches)
{
    protected override byte[] Read(User user) => PublicJson.Serialize(user.About?.Read() ?? About.Empty);
}
