using Social.Api.Settings;
using Social.Api.Webhooks;
using Social.Domain;
using Social.Domain.Entities;

namespace Social.Api.Tests.Webhooks;

public sealed class WebhookRuleTests
{
    private static readonly string[] Valid =
    [
        "Social:Webhooks:feed:Url=http://127.0.0.1:1/hush",
        $"Social:Webhooks:feed:Secret={Inbox.Secret}",
    ];

    [Theory]
    [InlineData("feed:Url=ftp://app:hush@127.0.0.1", "feed:Url must be an http or https URL")]
    [InlineData("feed:Url=", "feed:Url must be an http or https URL")]
    [InlineData("feed:Secret=", "feed:Secret must be whsec_")]
    [InlineData("feed:Secret=hushhushhushhushhushhushhushhush", "feed:Secret must be whsec_")]
    [InlineData("feed:Secret=whsec_hushhush", "at least 24 bytes in base64")]
    [InlineData("feed:Secret=whsec_hushhushhushhushhushhushhushhush!", "at least 24 bytes in base64")]
    [InlineData("feed:Types=followed,hush", "feed:Types must be any of these, with commas: followed, unfollowed")]
    [InlineData("feed:Type=hush", "feed:Type is not a setting; a webhook has Url, Secret, Types")]
    [InlineData("9:Url=http://127.0.0.1:1/hush", "9 must have a name")]
    [InlineData("other=http://127.0.0.1:1/hush", "other:Url must be an http or https URL")]
    public void A_wrong_setting_is_named_and_not_quoted(string setting, string message)
    {
        var error = Assert.Throws<SetupException>(() => Read([.. Valid, $"Social:Webhooks:{setting}"]));

        Assert.Contains(message, error.Message);
        Assert.DoesNotContain("hush", error.Message);
    }

    [Fact]
    public void Types_may_be_an_array_and_a_webhook_with_only_blank_settings_is_none()
    {
        var settings = Read([
            .. Valid,
            "Social:Webhooks:feed:Types:0=deleted",
            "Social:Webhooks:feed:Types:1=Followed",
            "Social:Webhooks:unset:Url=",
        ]);

        Assert.Equal([ChangeKind.Followed, ChangeKind.Deleted], settings.Webhooks.Single().Kinds);
        Assert.Empty(settings.Warnings);
    }

    [Theory]
    [InlineData(1, 0, 0.5, 1)]
    [InlineData(4, 0, 4, 8)]
    [InlineData(100_000, -5, 30, 60)]
    [InlineData(7, 45, 45, 60)]
    public void Pauses_double_up_to_a_minute_and_vary(int failures, int retryAfter, double least, double most)
    {
        var policy = new WebhookPolicy();

        var pauses = Enumerable
            .Range(0, 100)
            .Select(_ => policy.PauseAfter(failures, TimeSpan.FromSeconds(retryAfter)).TotalSeconds)
            .ToHashSet();

        Assert.All(pauses, pause => Assert.InRange(pause, least, most));
        Assert.True(pauses.Count > 10);
    }

    private static SocialSettings Read(string[] settings) => SocialSettings.Read(SettingSources.Read(settings));
}
