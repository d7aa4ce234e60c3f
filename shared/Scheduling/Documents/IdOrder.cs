namespace Replan.Scheduling;

/// <summary>
/// The order in which people expect ids: <c>j2</c> before <c>j10</c>. It is total and ignores
/// culture, so a search that sorts its items by it gives the same plan however the document lists
/// them.
/// </summary>
public sealed class IdOrder : IComparer<string?>
{
    public static IdOrder Instance { get; } = new();

    public int Compare(string? x, string? y)
    {
        ReadOnlySpan<char> left = x;
        ReadOnlySpan<char> right = y;
        while (!left.IsEmpty && !right.IsEmpty)
        {
            if (char.IsAsciiDigit(left[0]) && char.IsAsciiDigit(right[0]))
            {
                var a = TakeNumber(ref left);
                var b = TakeNumber(ref right);
                var order = a.Length != b.Length ? a.Length - b.Length : a.SequenceCompareTo(b);
                if (order != 0) return order;
            }
            else
            {
                if (left[0] != right[0]) return left[0] - right[0];
                left = left[1..];
                right = right[1..];
            }
        }

        return left.Length != right.Length
            ? left.Length - right.Length
            : string.CompareOrdinal(x, y);
    }

    private static ReadOnlySpan<char> TakeNumber(scoped ref ReadOnlySpan<char> text)
    {
        var length = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        var digits = text[..length].TrimStart('0');
        text = text[length..];
        return digits;
    }
}
