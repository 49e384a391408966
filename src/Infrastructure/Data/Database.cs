using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Npgsql;

namespace Social.Infrastructure.Data;

/// <summary>Hands out pooled contexts. Each unit of work takes its own and disposes it; none is shared or scoped to a request.</summary>
public sealed class Database : IAsyncDisposable
{
    private readonly PooledDbContextFactory<SocialDb> contexts;
    private readonly PooledDbContextFactory<SocialDb> lazyContexts;

    public Database(StoreSettings settings, IEnumerable<IInterceptor> interceptors)
    {
        Primary = NpgsqlDataSource.Create(ConnectionStrings.ForWork(settings.ConnectionString));
        DbContextOptionsBuilder<SocialDb> Options() => new DbContextOptionsBuilder<SocialDb>()
            .UseNpgsql(Primary, npgsql => npgsql.SetPostgresVersion(15, 0))
            .UseSnakeCaseNamingConvention()
            .UseLazyLoadingProxies()
            .AddInterceptors(interceptors);

        // A lazy load blocks its thread, and in a loop it is an N+1. It throws everywhere but in the section loader.
        contexts = new(Options().ConfigureWarnings(warnings => warnings.Throw(CoreEventId.NavigationLazyLoading)).Options);
        lazyContexts = new(Options().Options);
    }

    /// <summary>For what EF cannot express, such as COPY.</summary>
    public NpgsqlDataSource Primary { get; }

    /// <summary>A context on a server that shows every write which the freshness promise covers.</summary>
    public SocialDb Read() => contexts.CreateDbContext();

    public SocialDb OnPrimary() => contexts.CreateDbContext();

    /// <summary>Like <see cref="Read"/>, and its proxies may load.</summary>
    internal SocialDb ReadLazily() => lazyContexts.CreateDbContext();

    public ValueTask DisposeAsync() => Primary.DisposeAsync();
}
