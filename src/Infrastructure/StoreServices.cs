using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Changes;
using Social.Infrastructure.Data;
using Social.Infrastructure.Diagnostics;
using Social.Infrastructure.Events;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Lists;
using Social.Infrastructure.Profiles;
using Social.Infrastructure.Profiles.Remote;
using Social.Infrastructure.Suggestions;
using Social.Infrastructure.Transfer;
using Social.Infrastructure.Users;
using Social.Infrastructure.Webhooks;

namespace Social.Infrastructure;

public static class StoreServices
{
    /// <summary>
    /// Everything is a singleton, made at first use. The background services run only under a host, so not in commands.
    /// </summary>
    public static IServiceCollection AddSocialStore(this IServiceCollection services, StoreSettings settings)
    {
        services.TryAddSingleton(TimeProvider.System);
        return SectionRegistry
            .AddTo(services, settings.RemoteSections)
            .AddMetrics()
            .AddLogging()
            .AddSingleton(settings)
            .AddSingleton<WorkMeter>()
            .AddSingleton<IInterceptor>(provider => provider.GetRequiredService<WorkMeter>())
            .AddSingleton<Database>()
            .AddSingleton<Schema>()
            .AddSingleton<Writer>()
            .AddSingleton<Freshness>()
            .AddSingleton<Caches>()
            .AddSingleton<Summaries>()
            .AddSingleton<UserIds>()
            .AddSingleton<UserWriter>()
            .AddSingleton<UserRemover>()
            .AddSingleton<IUserCleanup, RemoteCleanup>()
            .AddSingleton<IUserCleanup, EdgeCleanup>()
            .AddSingleton<Pairs>()
            .AddSingleton<PairWriter>()
            .AddSingleton<Suspensions>()
            .AddSingleton<EndedMutes>()
            .AddSingleton<GraphCheck>()
            .AddSingleton<PageQueries>()
            .AddSingleton<ListHeads>()
            .AddSingleton<ListReader>()
            .AddSingleton<IdReader>()
            .AddSingleton<ListTotals>()
            .AddSingleton<Rankings>()
            .AddSingleton<MostFollowed>()
            .AddSingleton<Dismissals>()
            .AddSingleton<DismissalWriter>()
            .AddSingleton<IUserCleanup, DismissalWriter>()
            .AddSingleton<Suggester>()
            .AddSingleton<ProxyThreads>()
            .AddSingleton<SectionLoader>()
            .AddTransfer()
            .AddSingleton<EventHub>()
            .AddSingleton<EventLog>()
            .AddSingleton<ChangeLog>()
            .AddSingleton<WebhookBacklog>()
            .AddSingleton<WebhookStore>()
            .AddHostedService<ChangePoller>()
            .AddHostedService<PrimaryWatch>()
            .AddHostedService<StandbyWatch>()
            .AddSingleton<Respelling>()
            .AddHostedService(provider => provider.GetRequiredService<Respelling>())
            .AddSingleton<Upkeep>()
            .AddHostedService(provider => provider.GetRequiredService<Upkeep>());
    }
}
