using Social.Domain.Users;

namespace Social.Api.Tests.Search;

public sealed class WordSearchTests : ApiTest
{
    private static readonly string[] Routes = ["users?", "users?sort=relevance&", "users/hub/followers?sort=handle&"];

    private static readonly (string Id, string Name)[] People =
    [
        ("w1", "Wren Q. Tallis"),
        ("w2", "Tallis Wren"),
        ("w3", "Wren Abbot"),
        ("moss_ferry", "Boatman"),
        ("q1", "Tam O'Quill"),
        ("q2", "Una O\u2019Quill"),
        ("q3", "Kai Ka\u02BBeo"),
        ("d1", "Jo\u2011Beth \u201CJB\u201D"),
        ("i1", "Mar\u200Elow"),
        ("i2", "Hazel\u00ADwood"),
        ("i3", "Pin\u200Bder\u2060gast"),
        ("persian", "\u06A9\u0631\u06CC\u0645"),
        ("arabic", "\u0645\u0644\u0643\u064A"),
        ("tatweel", "\u062D\u0633\u0640\u0640\u0646"),
        ("joiner", "\u0646\u0648\u0631\u200C\u0632\u0627\u062F"),
        ("digits", "Unit \u06F7\u06F8\u06F9"),
        ("k1", "カワウソ"),
        ("k2", "たぬき"),
        ("k3", "カギ"),
    ];

    private static readonly (string Typed, string Found)[] Cases =
    [
        ("wren tallis", "w1 w2"),
        ("  TALLIS\u3000wren wren ", "w1 w2"),
        ("llis w2", "w2"),
        ("wren tallis abbot", ""),
        ("moss ferry", "moss_ferry"),
        ("boat @moss_ferry", "moss_ferry"),
        ("o\u2019quill", "q1 q2"),
        ("o'quill", "q1 q2"),
        ("o\u00B4quill", "q1 q2"),
        ("ka'eo", "q3"),
        ("jo-beth \"jb\"", "d1"),
        ("\u202A@moss_ferry\u202C", "moss_ferry"),
        ("\u2066 @Moss_Ferry \u2069", "moss_ferry"),
        ("marlow", "i1"),
        ("hazelwood", "i2"),
        ("pindergast", "i3"),
        ("ab\u00ADbot", "w3"),
        ("\u0643\u0631\u064A\u0645", "persian"),
        ("\u0645\u0644\u06A9\u06CC", "arabic"),
        ("\u062D\u0633\u0646", "tatweel"),
        ("\u0646\u0648\u0631\u0632\u0627\u062F", "joiner"),
        ("789", "digits"),
        ("かわうそ", "k1"),
        ("ｶﾜｳｿ", "k1"),
        ("タヌキ", "k2"),
        ("かぎ", "k3"),
        ("カキ", ""),
        ("(wren|.*) [a-z \\", ""),
    ];

    // What folding changes, joins or drops, and what a pattern gives a meaning.
    private static readonly string[] Pieces =
    [
        .. "a n an N é e\u0301 ß ﬁ İ @ @ % _ \\ . ( [ ' \u2019 \u00B4 ` - \u2013 \u200E \u00AD \u200C".Split(' '),
        .. "\u0643 \u06A9 \u0640 \u06C0 カ ｶ ﾞ \u3099 か \u309B 한 \u1112 \u1161 \u3164 ς 👩\u200D💻 \u06F7".Split(' '),
        .. Enumerable.Repeat(" ", 8),
    ];

    [Fact]
    public async Task Words_match_in_any_order_however_a_keyboard_spells_them()
    {
        await Cast.AddAsync("hub");
        foreach (var (id, name) in People)
        {
            await Cast.AddAsync(id, new { displayName = name });
            await Cast.FollowAsync(id, "hub");
        }

        foreach (var (typed, found) in Cases)
        {
            foreach (var route in Routes)
            {
                var ids = await Api.WalkAsync($"{route}q={Uri.EscapeDataString(typed)}");

                Assert.Equal((route, typed, found), (route, typed, string.Join(' ', ids.Order())));
            }
        }
    }

    [Fact]
    public async Task A_pasted_handle_comes_first_as_a_typed_one_does()
    {
        await Cast.AddAsync("amoss", "moss");

        Assert.Equal(["moss", "amoss"], await Api.WalkAsync("users?q=%E2%80%AA@Moss%E2%80%AC&limit=1"));
    }

    [Fact]
    public async Task A_term_of_many_words_takes_no_larger_a_statement_and_still_finds_its_phrase()
    {
        var letters = Enumerable.Range('a', 26).Select(letter => $"{(char)letter}").ToArray();
        await Cast.AddAsync("abc", new { displayName = string.Join(' ', letters) });
        var node = await ColdNodeAsync();

        async Task<int> SizeAsync(IEnumerable<string> words, params string[] expected)
        {
            var path = $"users?sort=relevance&q={string.Join('+', words)}";
            var statements = await node.Statements.DuringAsync(async () =>
                Assert.Equal(expected, await node.Api.WalkAsync(path))
            );
            return Assert.Single(statements).Sql.Split(" LIKE ").Length;
        }

        var largest = await SizeAsync(letters[..SearchWords.Most].Reverse(), "abc");

        Assert.Equal(largest, await SizeAsync(letters, "abc"));
        Assert.Equal(largest, await SizeAsync(Enumerable.Range(100, 240).Select(number => $"{number}")));
    }

    [Fact]
    public async Task Whatever_held_the_term_in_one_piece_still_matches_in_the_old_spelling_and_the_new()
    {
        var dice = new Random(19);
        var names = Cast.Names("u", 40).ToDictionary(id => id, _ => dice.GetItems(Pieces, 9));
        foreach (var (id, pieces) in names)
        {
            await Cast.AddAsync(id, new { displayName = $"x{string.Concat(pieces)}x" });
        }

        await Database.ExecuteAsync($"{RespellingTests.SpellAsReleased} WHERE key % 2 = 0");
        var stored = await Database.QueryAsync<string>("SELECT search_text FROM users");
        var matches = 0;
        for (var turn = 0; turn < 200; turn++)
        {
            var source = names.Values.ElementAt(dice.Next(names.Count));
            var typed = string.Concat(source.Skip(dice.Next(7)).Take(dice.Next(1, 6)));
            if (string.IsNullOrWhiteSpace(typed))
            {
                continue;
            }

            // The released rule: the whole term, in the first line or the second.
            var term = SearchAlphabet.Spell(SearchText.Term(typed));
            var before = stored
                .Select(text => text.Split('\n')[..2])
                .Where(lines => lines.Any(line => line.Contains(term, StringComparison.Ordinal)))
                .Select(lines => lines[0])
                .ToList();
            var sort = turn % 2 == 0 ? "handle" : "relevance";
            var now = await Api.WalkAsync($"users?sort={sort}&q={Uri.EscapeDataString(typed)}");

            Assert.Equal((typed, ""), (typed, string.Join(' ', before.Except(now))));
            Assert.Distinct(now);
            matches += before.Count;
        }

        Assert.InRange(matches, 500, 4000);
    }

    [Theory]
    [InlineData("\u202A@moss\u202C\n\u200Efern\n\u2066 @reed@example.org \u2069\n")]
    [InlineData("Account address,Show boosts\n\u202A@moss\u202C,true\nfe\u00ADrn,true\nreed\u200B,true\n")]
    [InlineData("[\"\u202A@moss\u202C\", \"\\u200Efern\", \"https://example.org/@reed\u200F\"]")]
    public async Task A_pasted_handle_is_found_in_ones_own_import(string file)
    {
        await Cast.AddAsync("ann", "moss", "fern", "reed");

        (await As("ann").PostAsync("users/me/following/import", file)).Expect(200);

        Assert.Equal(["fern", "moss", "reed"], await Api.WalkAsync("users/ann/following?sort=handle"));
    }
}
