using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Replan.Importing;

/// <summary>
/// The text of a file in UTF-8, UTF-16 or UTF-32, with or without a mark, or else in Windows-1252.
/// </summary>
/// <param name="DoubtfulLine">
/// The first line that looks like some other code page, which nothing in a file names.
/// </param>
internal sealed record DecodedText(string Text, int? DoubtfulLine = null)
{
    // Western words seldom have three accented letters in a row; words in other scripts nearly
    // always decode to that.
    private const int ForeignRun = 4;

    private static readonly string Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!
        .GetString([.. Enumerable.Range(0, 256).Select(code => (byte)code)]);

    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    // Unassigned or hardly used in Windows-1252, and common in Shift JIS, whose second bytes break
    // up the runs.
    private static ReadOnlySpan<byte> Unwestern => [0x81, 0x83, 0x8D, 0x8F, 0x90, 0x9D];

    public static DecodedText Of(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return new(encoding.GetString(bytes[encoding.Preamble.Length..]));
            }
        }

        if (UnmarkedUtf16(bytes) is { } wide) return new(wide.GetString(bytes));
        while (bytes.StartsWith(Encoding.UTF8.Preamble))
        {
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        }

        return Utf8.IsValid(bytes) ? new(Encoding.UTF8.GetString(bytes)) : Mixed(bytes);
    }

    /// <summary>
    /// Digits and separators have a zero high byte, which falls always on odd or always on even
    /// places.
    /// </summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        const int PairsSampled = 512;
        var pairs = Math.Min(bytes.Length / 2, PairsSampled);
        var even = 0;
        var odd = 0;
        for (var pair = 0; pair < pairs; pair++)
        {
            if (bytes[2 * pair] == 0) even++;
            if (bytes[2 * pair + 1] == 0) odd++;
        }

        if (Math.Abs(even - odd) * 2 <= pairs) return null;
        return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>
    /// Windows-1252, keeping what is well-formed UTF-8: a file edited in two programs holds both.
    /// </summary>
    private static DecodedText Mixed(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder(bytes.Length);
        var line = 1;
        int? doubtful = null;

        // The bytes since the last ASCII letter, and how many of them were no UTF-8.
        var run = 0;
        var strays = 0;
        while (!bytes.IsEmpty)
        {
            var status = Rune.DecodeFromUtf8(bytes, out var rune, out var length);
            var isUtf8 = status == OperationStatus.Done;
            if (!isUtf8)
            {
                rune = new Rune(Western[bytes[0]]);
                length = 1;
                strays++;
            }

            if (rune.IsBmp) text.Append((char)rune.Value);
            else text.Append(rune.ToString());
            run = rune.IsAscii ? 0 : run + length;
            if (rune.IsAscii) strays = 0;
            var isForeignWord = run >= ForeignRun && strays > 1;
            if (isForeignWord || (!isUtf8 && Unwestern.Contains(bytes[0]))) doubtful ??= line;
            if (rune.Value == '\n') line++;
            bytes = bytes[length..];
        }

        return new(text.ToString(), doubtful);
    }
}
