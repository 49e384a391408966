using System.Globalization;
using System.Text;

namespace Social.Domain.Users;

/// <summary>The characters that draw nothing, and come along unseen when text is copied.</summary>
internal static class InvisibleText
{
    public static string RemoveFrom(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        return string.Concat(text.EnumerateRunes().Where(rune => !Has(rune)));
    }

    public static bool Has(Rune rune)
    {
        // Direction marks, joiners, the soft hyphen and the byte-order mark.
        var isFormat = Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format;
        var isSelector = rune.Value is (>= 0x180B and <= 0x180F) or (>= 0xFE00 and <= 0xFE0F);
        var isFiller = rune.Value is 0x034F or 0x115F or 0x1160 or 0x17B4 or 0x17B5 or 0x2800 or 0x3164 or 0xFFA0;

        // The last range has the tags, and more selectors.
        var isReserved = rune.Value is 0x2065 or (>= 0xFFF0 and <= 0xFFF8) or (>= 0xE0000 and <= 0xE0FFF);
        return isFormat || isSelector || isFiller || isReserved;
    }
}
