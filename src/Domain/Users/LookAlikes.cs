using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Social.Domain.Users;

/// <summary>
/// Gives one form to the characters that keyboards and phones type for one another, and drops those that nobody types.
/// The result is stored: a change here needs a migration that spells names again.
/// </summary>
internal static partial class LookAlikes
{
    /// <summary>
    /// Finds a character outside the common ranges that have no look-alikes: ASCII but for the grave accent, most of
    /// Latin, Greek, Cyrillic, Han and Hangul. .NET and PostgreSQL read it alike, and an index is defined by it.
    /// </summary>
    public const string Suspects =
        @"[^ -_a-~\u00C0-\u0148\u014A-\u01BF\u01C4-\u024F\u0386-\u052F\u1EA0-\u1EF9\u4E00-\u9FFF\uAC00-\uD7A3]";

    private const int KatakanaToHiragana = 0x3041 - 0x30A1;

    public static bool MayBeIn(string text) => Suspect().IsMatch(text);

    public static string Unify(string text)
    {
        var unified = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            if (!InvisibleText.Has(rune) && !IsOrnament(rune))
            {
                unified.Append(CommonForm(rune));
            }
        }

        return unified.ToString();
    }

    // The tatweel, which only stretches an Arabic word, and the signs of recitation.
    private static bool IsOrnament(Rune rune) =>
        rune.Value is 0x0640 or (>= 0x0610 and <= 0x061A) or (>= 0x06D6 and <= 0x06ED);

    private static Rune CommonForm(Rune rune) =>
        Rune.GetUnicodeCategory(rune) switch
        {
            UnicodeCategory.DashPunctuation => new('-'),
            UnicodeCategory.DecimalDigitNumber => new('0' + (int)Rune.GetNumericValue(rune)),
            _ when rune.IsBmp => new(CommonForm((char)rune.Value)),
            _ => rune,
        };

    private static char CommonForm(char letter) =>
        letter switch
        {
            // Single quotation marks and primes; accents that stand alone; modifier letters, such as the okina.
            (>= '\u2018' and <= '\u201B') or '\u2032' or '\u2035' or '\u275B' or '\u275C' => '\'',
            '`' or '\u00B4' or '\u0384' or '\u1FBD' or '\u1FBF' or '\u1FEF' or '\u1FFD' or '\u1FFE' => '\'',
            '\u02B9' or (>= '\u02BB' and <= '\u02BF') or '\u02C8' or '\u02CA' or '\u02CB' => '\'',

            // The Armenian apostrophe, the Hebrew geresh, N'Ko's tone apostrophes and the saltillo.
            '\u055A' or '\u05F3' or '\u07F4' or '\u07F5' or '\uA78B' or '\uA78C' => '\'',

            // Double quotation marks, guillemets and primes, and the Hebrew gershayim.
            (>= '\u201C' and <= '\u201F') or '\u00AB' or '\u00BB' or '\u2033' or '\u2036' or '\u02BA' => '"',
            '\u05F4' => '"',

            // Minus signs, the hyphen bullet and the rules of box drawing, which Unicode does not call dashes.
            '\u2212' or '\u02D7' or '\u2796' or '\u2043' or '\u2500' or '\u2501' => '-',

            // Alef, kaf, yeh and heh, as Arabic, Persian, Urdu and Pashto write them. Teh marbuta is typed as heh.
            '\u0671' or '\u0672' or '\u0673' => '\u0627',
            '\u06A9' or '\u06AA' => '\u0643',
            '\u0649' or '\u06CC' or '\u06CD' or '\u06D0' or '\u06D2' => '\u064A',
            '\u0629' or '\u06BE' or '\u06C1' or '\u06C3' or '\u06D5' => '\u0647',

            (>= '\u30A1' and <= '\u30F6') or '\u30FD' or '\u30FE' => (char)(letter + KatakanaToHiragana),
            _ => letter,
        };

    [GeneratedRegex(Suspects)]
    private static partial Regex Suspect();
}
