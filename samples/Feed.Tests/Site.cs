using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Social.Client;

namespace Social.Feed.Tests;

/// <summary>The app and a Social of its own, each knowing where the other is.</summary>
public sealed class Site : IAsyncLifetime
{
    private TemporarySocial social = null!;
    private FeedApp app = null!;

    public SocialClient Admin => new(new() { Url = new(social.Url), SigningKey = social.SigningKey });

    public async ValueTask InitializeAsync()
    {
        var port = FreePort();
        var secret = $"whsec_{Convert.ToBase64String(RandomNumberGenerator.GetBytes(32))}";
        social = await TemporarySocial.StartAsync(
            $"--Social:Webhooks:feed:Url=http://127.0.0.1:{port}/webhooks/social",
            $"--Social:Webhooks:feed:Secret={secret}",
            "--Social:Webhooks:feed:Types=all"
        );

        // On a real port, since the webhook comes from another process.
        app = new FeedApp(social, secret);
        app.UseKestrel(port);
        app.StartServer();
    }

    public async Task<Person> SignUpAsync(string handle, bool isPrivate = false)
    {
        var browser = app.CreateClient();
        browser.DefaultRequestHeaders.Add("X-User", $"id-of-{handle}");
        (await browser.PostAsJsonAsync("/signup", new Account(handle, isPrivate))).EnsureSuccessStatusCode();
        var token = await browser.GetStringAsync("/me/social-token");
        return new Person(browser, new SocialClient(new() { Url = new(social.Url), Token = token }));
    }

    public async ValueTask DisposeAsync()
    {
        social.Dispose();
        await app.DisposeAsync();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private sealed class FeedApp(TemporarySocial social, string secret) : WebApplicationFactory<Program>
    {
        protected override void ConfigureWebHost(IWebHostBuilder host) =>
            host.UseSetting("SocialClient:Url", social.Url)
                .UseSetting("SocialClient:SigningKey", social.SigningKey)
                .UseSetting("SocialClient:WebhookSecret", secret)
                .UseSetting("Logging:LogLevel:Default", "Warning");
    }
}

/// <summary>Someone's browser, which talks both to the app and to Social.</summary>
public sealed record Person(HttpClient App, SocialClient Social)
{
    public async Task PostAsync(string text) =>
        (await App.PostAsJsonAsync("/posts", new Draft(text))).EnsureSuccessStatusCode();

    public async Task<string[]> ReadAsync(string feed) =>
        [.. (await App.GetFromJsonAsync<ShownPost[]>(feed))!.Select(post => $"{post.Author}: {post.Text}")];

    /// <summary>The notifications, once the webhook has brought this one.</summary>
    public async Task<string[]> WaitForAsync(string notification)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        while (true)
        {
            var all = (await App.GetFromJsonAsync<string[]>("/notifications"))!;
            if (all.Contains(notification))
            {
                return all;
            }

            await Task.Delay(50, deadline.Token);
        }
    }
}
