using System.Text;

namespace Social.Domain.Users;

/// <summary>
/// Folds case and accents in the program, so that search results do not depend on the database's locale.
/// Folded text is stored: a change here needs a migration that folds it again.
/// </summary>
public static class SearchText
{
    /// <summary>
    /// What is searched: the handle and the name, each ending in a line break. No term holds one, so none matches
    /// across the two. A name that may have look-alikes gets a third line: its loose spelling, or nothing if that is
    /// the same. Version 0.1.0 writes and looks for only the first two.
    /// </summary>
    public static string Of(string handle, string? displayName)
    {
        if (displayName is null)
        {
            return $"{Handle.Fold(handle)}\n";
        }

        var exact = Fold(displayName);
        var text = $"{Handle.Fold(handle)}\n{SearchAlphabet.Spell(exact)}\n";
        if (!LookAlikes.MayBeIn(displayName))
        {
            return text;
        }

        var loose = Loosen(displayName);
        return loose == exact ? $"{text}\n" : $"{text}{SearchAlphabet.Spell(loose)}\n";
    }

    /// <summary>A search term as typed, folded and without a leading <c>@</c>. Cursors depend on it.</summary>
    public static string Term(string query) =>
        Fold(query) switch
        {
            ['@', .. var rest] => rest.TrimStart(),
            var term => term,
        };

    /// <summary>
    /// Under invariant globalization .NET leaves text unnormalised, and names stored that way would never be found.
    /// </summary>
    public static void RequireUnicodeData()
    {
        if (Fold("\u00C9\uFB01") != "efi")
        {
            throw new SetupException(
                "Names cannot be folded for search under invariant globalization: "
                    + "install ICU and unset DOTNET_SYSTEM_GLOBALIZATION_INVARIANT."
            );
        }
    }

    /// <summary>Folded, and with its look-alikes unified.</summary>
    internal static string Loosen(string text)
    {
        // Decomposing hides some look-alikes, such as an acute accent that stands alone, and brings out others.
        var decomposed = Decompose(LookAlikes.Unify(text));
        return Fold(LookAlikes.Unify(decomposed));
    }

    // Normalize refuses the noncharacter U+FFFE, which JSON and URLs can carry.
    private static string Decompose(string text) =>
        text.Replace('\uFFFE', '\uFFFD').Normalize(NormalizationForm.FormKD);

    private static string Fold(string text)
    {
        var decomposed = Decompose(text);
        var folded = new StringBuilder(text.Length);
        foreach (var letter in decomposed.ToUpperInvariant().ToLowerInvariant())
        {
            if (char.IsWhiteSpace(letter))
            {
                if (folded is not ([] or [.., ' ']))
                {
                    folded.Append(' ');
                }
            }
            else if (Unaccented(letter) is { } plain)
            {
                folded.Append(plain);
            }
            else if (!IsAccent(letter))
            {
                folded.Append(letter);
            }
        }

        return folded.ToString().TrimEnd().Normalize(NormalizationForm.FormC);
    }

    // Not every combining mark: Indic vowel signs and Japanese voicing marks make different letters, not accented ones.
    private static bool IsAccent(char letter) =>
        letter
            is (>= '\u0300' and <= '\u036F')
                or (>= '\u1AB0' and <= '\u1AFF')
                or (>= '\u1DC0' and <= '\u1DFF')
                or (>= '\u0591' and <= '\u05BD')
                or '\u05BF'
                or '\u05C1'
                or '\u05C2'
                or '\u05C7'
                or (>= '\u064B' and <= '\u065F')
                or '\u0670'
                or (>= '\uFE00' and <= '\uFE0F');

    // Letters that Unicode does not decompose, but that people type without their stroke or as two letters.
    private static string? Unaccented(char letter) =>
        letter switch
        {
            'ß' => "ss",
            'æ' => "ae",
            'œ' => "oe",
            'ø' => "o",
            'ł' => "l",
            'đ' or 'ð' => "d",
            'ħ' => "h",
            'ı' => "i",
            _ => null,
        };
}
