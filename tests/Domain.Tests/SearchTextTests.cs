using Social.Domain.Users;

namespace Social.Domain.Tests;

public sealed class SearchTextTests
{
    [Theory]
    [InlineData(null, "ann\n")]
    [InlineData("José  Núñez", "ann\njose nunez\n")]
    [InlineData("O`Quill", "ann\no`quill\no'quill\n")]
    [InlineData("5 €", "ann\n5 ZBEDE\n\n")]
    public void A_loose_spelling_only_ever_follows_the_released_lines(string? name, string expected) =>
        Assert.Equal(expected, SearchText.Of("Ann", name));

    [Fact]
    public void A_character_that_is_not_suspected_has_no_other_spelling()
    {
        var cleared = Enumerable.Range(0, 1 << 16).Select(code => $"x{(char)code}x").Where(IsCleared).ToList();

        Assert.InRange(cleared.Count, 30_000, 40_000);
        Assert.DoesNotContain(cleared, text => SearchText.Loosen(text) != SearchText.Term(text));
    }

    private static bool IsCleared(string text) => !LookAlikes.MayBeIn(text);
}
