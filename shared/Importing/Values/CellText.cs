using System.Text;
using System.Text.RegularExpressions;

namespace Replan.Importing;

/// <summary>
/// Takes out of a cell's text what its writer could not see, and compares names as people do.
/// </summary>
internal static partial class CellText
{
    private const int LongestQuoted = 60;

    // Capitals inside a short word, as in "MoT" or "KMs", do not start another.
    private const int ShortWord = 4;
    private const string Invisible = "\u200B\u200E\u200F\uFEFF\u00AD";

    // For each accent, pairs of a letter and the two composed. The runtime's own normalisation
    // needs ICU, which is not loaded.
    private static readonly Dictionary<char, string> Accents = new()
    {
        ['\u0300'] = "AÀEÈIÌOÒUÙaàeèiìoòuùЕЀИЍеѐиѝ",
        ['\u0301'] = "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźГЃКЌгѓкќ",
        ['\u0302'] = "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ",
        ['\u0303'] = "AÃNÑOÕaãnñoõIĨiĩUŨuũ",
        ['\u0304'] = "AĀaāEĒeēIĪiīOŌoōUŪuū",
        ['\u0306'] = "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуў",
        ['\u0307'] = "CĊcċEĖeėGĠgġIİZŻzż",
        ['\u0308'] = "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸЕЁІЇеёії",
        ['\u030A'] = "AÅaåUŮuů",
        ['\u030B'] = "OŐoőUŰuű",
        ['\u030C'] = "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž",
        ['\u0327'] = "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ",
        ['\u0328'] = "AĄaąEĘeęIĮiįUŲuų",
    };

    /// <summary>
    /// Trimmed, with plain spaces and line ends, composed accents, and no control or zero-width
    /// characters.
    /// </summary>
    public static string Clean(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~')) return text.Trim();
        var clean = new StringBuilder(text.Length);
        foreach (var letter in ColourCode().Replace(text, "").ReplaceLineEndings("\n"))
        {
            var accented = clean.Length > 0 ? Composed(clean[^1], letter) : null;
            if (accented is not null) clean[^1] = accented.Value;
            else if (letter is '\n' or '\t') clean.Append(letter);
            else if (char.IsWhiteSpace(letter)) clean.Append(' ');
            else if (!char.IsControl(letter) && !Invisible.Contains(letter)) clean.Append(letter);
        }

        // The round trip replaces half a surrogate pair, which JSON cannot hold.
        return Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(clean.ToString())).Trim();
    }

    /// <summary>With full-width letters and digits as their usual forms.</summary>
    public static string Narrow(string text)
    {
        const char FirstWide = '\uFF01';
        const char LastWide = '\uFF5E';
        if (!text.AsSpan().ContainsAnyInRange(FirstWide, LastWide)) return text;
        return string.Concat(text.Select(letter =>
            letter is >= FirstWide and <= LastWide ? (char)(letter - FirstWide + '!') : letter));
    }

    /// <summary>
    /// What is left of a header or keyword without case, spacing and punctuation.
    /// </summary>
    public static string Key(string text) =>
        string.Concat(Narrow(text).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>
    /// The words and numbers of a header, however it joins them: "next_due_km", "NextDueKm".
    /// </summary>
    public static IEnumerable<string> Words(string text) => Word().Matches(Narrow(text))
        .SelectMany(word => word.Length > ShortWord ? Hump().Split(word.Value) : [word.Value]);

    /// <summary>A vocabulary, from its words with spaces between.</summary>
    public static HashSet<string> Set(string words) => [.. words.Split(' ')];

    public static string Quote(string? text)
    {
        var shown = text is { Length: > LongestQuoted }
            ? $"{Clean(text[..(LongestQuoted - 3)])}..."
            : text;
        return $"\"{shown?.ReplaceLineEndings(" ")}\"";
    }

    public static string QuoteSome(IEnumerable<string> texts) =>
        ListSome([.. texts.Select(Quote)], 8);

    public static string ListSome(IReadOnlyList<string> items, int most) =>
        string.Join(", ", items.Take(most))
            + (items.Count > most ? $" and {items.Count - most} more" : "");

    private static char? Composed(char letter, char accent)
    {
        if (!Accents.TryGetValue(accent, out var pairs)) return null;
        var at = pairs.IndexOf(letter);
        return at % 2 == 0 ? pairs[at + 1] : null;
    }

    [GeneratedRegex(@"\p{L}+|[0-9]+(,[0-9]{3})*([kK](?!\p{L}))?")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})")]
    private static partial Regex Hump();

    [GeneratedRegex(@"\e\[[0-9;]{0,20}m")]
    private static partial Regex ColourCode();
}
