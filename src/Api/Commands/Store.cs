using Social.Api.Hosting;

namespace Social.Api.Commands;

/// <summary>An open database, and the services that work on it.</summary>
internal sealed class Store(DatabaseServer server, ServiceProvider services) : IAsyncDisposable
{
    public string ConnectionString => server.ConnectionString;

    public int MigrationsApplied { get; set; }

    public T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    public async ValueTask DisposeAsync()
    {
        await services.DisposeAsync();
        await server.DisposeAsync();
    }
}
