namespace Social.Api.Tests.Users;

public sealed class UserWriteTests : ApiTest
{
    private const string Everything = "include=about,links,attributes,settings";

    [Fact]
    public async Task A_user_is_created_then_replaced_and_read_by_id_handle_or_me()
    {
        var created = await As("auth0|42").PutAsync("users/auth0|42", new { handle = "River_Otter" });
        var replaced = await As("auth0|42")
            .PutAsync("users/me", new { handle = "River_Otter", displayName = "River Otter" });

        Assert.Equal((201, 200), (created.Status, replaced.Status));
        Assert.Equal("\"River_Otter\"", created["displayName"]);
        const string Summary =
            """{"id":"auth0|42","handle":"River_Otter","displayName":"River Otter","avatarUrl":null,"verified":"""
            + """false,"private":false}""";
        Assert.Equal(Summary, (await Api.GetAsync(created.Headers["Location"])).Text);
        Assert.Equal(Summary, (await Api.GetAsync("users/@river_OTTER")).Text);
        Assert.Equal(replaced.Text, (await As("auth0|42").GetAsync("users/me")).Text);
        Assert.Equal((404, "user_not_found"), (await Api.GetAsync("users/AUTH0|42")).Outcome);
    }

    [Fact]
    public async Task Replacing_resets_what_is_left_out_except_verified_and_privacy()
    {
        await Cast.AddAsync(
            "ann",
            new
            {
                displayName = "Ann",
                verified = true,
                @private = true,
                listVisibility = " OWNER ",
                hideCounts = true,
                about = new { bio = "hello" },
                links = new[] { new { label = "Blog", url = "https://example.org" } },
                attributes = new { level = 7 },
            }
        );
        await As("ann").GetAsync($"users/me?{Everything}");

        (await As("ann").PutAsync("users/ann", new { handle = "ann" })).Expect(200);

        var ann = await As("ann").GetAsync($"users/me?{Everything}");
        Assert.Equal(("\"ann\"", "true", "true"), (ann["displayName"], ann["verified"], ann["private"]));
        Assert.Equal(
            """{"about":{"bio":"","location":null,"website":null,"pronouns":null,"bannerUrl":null},"links":"""
                + """[],"attributes":{},"settings":{"listVisibility":"owner","hideCounts":true,"discoverable":true}}""",
            ann["profile"]
        );
    }

    [Fact]
    public async Task A_patch_merges_objects_and_null_restores_the_default()
    {
        await Cast.AddAsync(
            "ann",
            new
            {
                displayName = "Ann",
                about = new { bio = "hello", location = "Oslo" },
                attributes = new { theme = new { color = "teal", font = "serif" }, level = 7 },
            }
        );

        (
            await As("ann")
                .PatchAsync(
                    "users/@ANN",
                    """
                    {"handle":"anna","displayName":null,"about":{"location":null},
                     "attributes":{"theme":{"color":"red"},"level":null}}
                    """
                )
        ).Expect(200);

        var ann = await Api.GetAsync("users/ann?include=about.bio,about.location,attributes");
        Assert.Equal("\"anna\"", ann["displayName"]);
        Assert.Equal(
            """{"about":{"bio":"hello","location":null},"attributes":{"theme":{"color":"red","font":"serif"}}}""",
            ann["profile"]
        );
    }

    [Fact]
    public async Task Patches_of_different_fields_at_once_all_last()
    {
        await Cast.AddAsync("ann");

        await Task.WhenAll(
            Enumerable
                .Range(0, 24)
                .Select(async n =>
                    (await As("ann").PatchAsync("users/me", $$$"""{"attributes":{"k{{{n}}}":1}}""")).Expect(200)
                )
        );

        Assert.Equal(
            24,
            (await Api.GetAsync("users/ann?include=attributes")).Json["profile"]!["attributes"]!.AsObject().Count
        );
    }

    [Fact]
    public async Task Attributes_come_back_with_their_types_order_and_digits()
    {
        const string Attributes =
            """{"z":1.10,"big":123456789012345678901234567890,"a":[true,null,"7",{}],"none":"""
            + """null,"date":"2020-01-01"}""";

        (await Admin.PutAsync("users/ann", $$"""{"handle":"ann","attributes":{{Attributes}}}""")).Expect(201);
        await Cast.EditAsync("ann", new { displayName = "Ann" });

        Assert.Contains($"\"attributes\":{Attributes}", (await Api.GetAsync("users/ann?include=attributes")).Text);
    }

    [Fact]
    public async Task Case_twins_created_at_once_give_one_user()
    {
        for (var round = 0; round < 10; round++)
        {
            var replies = await Task.WhenAll(
                Admin.PutAsync($"users/a{round}", new { handle = $"AdAstra{round}" }),
                Admin.PutAsync($"users/b{round}", new { handle = $"adastra{round}" })
            );

            Assert.Equal([(201, null), (409, "handle_taken")], replies.Select(reply => reply.Outcome).Order());
        }
    }

    [Fact]
    public async Task One_user_put_many_times_at_once_is_created_once()
    {
        var replies = await Task.WhenAll(
            Enumerable.Range(0, 12).Select(_ => Admin.PutAsync("users/ann", new { handle = "ann" }))
        );

        Assert.Equal([.. Enumerable.Repeat(200, 11), 201], replies.Select(reply => reply.Status).Order());
    }

    [Fact]
    public async Task An_old_handle_is_free_at_once_and_cached_absence_ends_with_creation()
    {
        await Cast.AddAsync("ann");
        Assert.Equal("""["@anna","bob"]""", (await Api.GetAsync("users?ids=@ann,@anna,bob"))["missing"]);

        await Cast.EditAsync("ann", new { handle = "anna" });
        await Cast.AddAsync("bob", new { handle = "ANN" });

        Assert.Equal(["bob", "ann", "bob"], (await Api.GetAsync("users?ids=@ann,@anna,bob")).Ids);
    }

    [Fact]
    public async Task Only_an_admin_changes_verified()
    {
        await Cast.AddAsync("ann", new { verified = true });

        Assert.Equal(
            (403, "forbidden"),
            (await As("bob").PutAsync("users/bob", new { handle = "bob", verified = true })).Outcome
        );
        Assert.Equal((403, "forbidden"), (await As("ann").PatchAsync("users/me", new { verified = false })).Outcome);
        Assert.Equal(200, (await As("ann").PutAsync("users/ann", new { handle = "ann", verified = true })).Status);
        Assert.Equal(404, (await Api.GetAsync("users/bob")).Status);
    }

    [Fact]
    public async Task Bad_bodies_name_their_cause_and_change_nothing()
    {
        await Cast.AddAsync("ann", "bob");
        var before = await Database.DumpAsync();
        (object Body, string Cause)[] cases =
        [
            ("", "not valid"),
            ("""{"handle":""", "not valid"),
            ("[]", "object"),
            ("""{"handle":"ann","handle":"b"}""", "not valid"),
            ("""{"handle":null}""", "'handle' is required"),
            ("""{"handle":"аnn"}""", "'handle'"),
            ("""{"handle":"ann\n"}""", "'handle'"),
            ("""{"handle":7}""", "must be a string"),
            ("""{"handle":"ann","privat":true}""", "'privat' is not a field"),
            ("""{"handle":"ann","private":"yes"}""", "true or false"),
            ("""{"handle":"ann","listVisibility":"1"}""", "everyone, followers, owner"),
            ("""{"handle":"ann","displayName":"a\u0000"}""", "NUL"),
            ("""{"handle":"ann","attributes":{"a\u0000":1}}""", "NUL"),
            ("""{"handle":"ann","about":{"bio":"\ud800"}}""", "Unicode"),
            ("""{"handle":"ann","attributes":{"\udc00":1}}""", "Unicode"),
            ((byte[])[.. "{\"handle\":\"ann\",\"displayName\":\""u8, 0xFF, .. "\"}"u8], "Unicode"),
            ("""{"handle":"ann","avatarUrl":"javascript:alert(1)"}""", "'avatarUrl'"),
            ("""{"handle":"ann","links":[null]}""", "'links[0].url'"),
            ("""{"handle":"ann","about":"text"}""", "'about' must be an object"),
            ($"{{\"handle\":\"ann\",\"attributes\":{{\"a\":{new string('[', 500)}", "depth"),
        ];

        foreach (var (body, cause) in cases)
        {
            foreach (
                var reply in new[]
                {
                    await Admin.PutAsync("users/ann", body),
                    await Admin.PutAsync("users/new", body),
                    await Admin.PatchAsync("users/ann", body),
                }
            )
            {
                Assert.Equal((400, "invalid_body"), reply.Outcome);
                Assert.Contains(cause, reply.Detail);
            }
        }

        Assert.Equal(
            (409, "handle_taken"),
            (await Admin.PatchAsync("users/ann", new { handle = "BOB", about = new { bio = "lost" } })).Outcome
        );
        Assert.Equal(
            (413, "too_large"),
            (
                await Admin.SendAsync(
                    HttpMethod.Put,
                    "users/ann",
                    new string(' ', 1_100_000),
                    ("Expect", "100-continue")
                )
            ).Outcome
        );
        foreach (var id in new[] { "me", "@ann", ".ann", "a%20b", "%C3%A9", "ann%0A", new string('a', 129) })
        {
            Assert.Equal(
                (400, "invalid_parameter"),
                (await Admin.PutAsync($"users/{id}", new { handle = "fine" })).Outcome
            );
        }

        Assert.Equal(before, await Database.DumpAsync());
    }
}
