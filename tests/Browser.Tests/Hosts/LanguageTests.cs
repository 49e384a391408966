namespace Social.Browser.Tests.Hosts;

public sealed class LanguageTests : HostTest
{
    [Fact]
    public async Task Lang_picks_the_table_and_the_forms_and_strings_replace_any_text()
    {
        await RunAsync("generate", "--users", "1022", "--follows", "1021");
        await VisitAsync("{ tag: 'social-followers', user: '1' }");
        var count = List.Locator(".count");
        await Expect(count).ToHaveTextAsync("1,021 followers");
        Assert.DoesNotContain(Requests, url => url.Contains("de.js"));
        Requests.Clear();

        await Page.EvaluateAsync("document.documentElement.lang = 'de-DE'");
        await Expect(count).ToHaveTextAsync("1.021 Follower");
        await Expect(Rows.First.Locator(".follow")).ToHaveTextAsync("Folgen");

        // In Russian, 1021 takes the singular.
        await ShowAsync("{ tag: 'social-followers', lang: 'ru' }");
        await Expect(count).ToHaveTextAsync("1 021 followers");
        await ShowAsync(
            """
            { tag: 'social-followers', strings: {
              'count.followers': { one: '{count} подписчик', few: '{count} подписчика', other: '{count} подписчиков' },
              'button.follow': '<b>Читать</b>',
            } }
            """
        );
        await Expect(count).ToHaveTextAsync("1 021 подписчик");
        await Expect(Rows.First.Locator(".follow")).ToHaveTextAsync("<b>Читать</b>");
        Assert.Empty(ApiRequests);
    }

    [Theory]
    [InlineData("de", "ltr")]
    [InlineData("ar", "rtl")]
    public async Task Every_element_fits_a_narrow_column_mirrors_and_takes_the_hosts_styles(string lang, string dir)
    {
        await Cast.AddAsync("ann", new { @private = true, displayName = new string('W', 80) });
        await Cast.AddFollowersAsync("ann", "asker", 2);
        await Cast.AcceptAsync("ann", "asker001");
        await Page.GotoAsync(Site);
        await Page.EvaluateAsync(
            $$"""
            () => {
              Object.assign(document.documentElement, { lang: '{{lang}}', dir: '{{dir}}' });
              document.adoptedStyleSheets = [new CSSStyleSheet()];
              document.adoptedStyleSheets[0].replaceSync(`
                #app { width: 280px }
                ::part(row) { background: rgb(255, 250, 240) }
                ::part(follow-button) { border-radius: 3px }`);
            }
            """
        );
        await DefineAsync();
        await ShowAsync(
            $$"""
            ...[
              { tag: 'social-follow-button', user: 'asker001' },
              { tag: 'social-count', user: 'ann' },
              { tag: 'social-followers', user: 'ann' },
              { tag: 'social-followers', user: 'ann', list: 'requests', bare: true },
            ].map((item) => ({ ...item, token: {{TokenOf("ann")}} }))
            """
        );

        await AuditAsync(Row("asker002").Locator(".primary"));
        await Expect(Row("asker001")).ToHaveCSSAsync("background-color", "rgb(255, 250, 240)");
        await Expect(Page.Locator("social-follow-button button")).ToHaveCSSAsync("border-radius", "3px");
        var avatar = await Row("asker001").Locator(".avatar").BoundingBoxAsync();
        var button = await Row("asker001").Locator(".follow").BoundingBoxAsync();
        Assert.Equal(dir == "rtl", avatar!.X > button!.X);
    }
}
