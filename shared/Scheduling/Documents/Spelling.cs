namespace Replan.Scheduling;

/// <summary>Guesses what a misspelt name was meant to be.</summary>
public static class Spelling
{
    private const int LongestCompared = 64;
    private const int MostCompared = 2000;

    /// <summary>A sentence to append to a fault, or nothing when no known name is close.</summary>
    /// <remarks>
    /// For a name such as <c>van-7/oil</c>, it never points to the same work on another vehicle or
    /// job.
    /// </remarks>
    public static string Hint(string written, IEnumerable<string> known)
    {
        var owner = OwnerOf(written);
        var candidates = owner.Length == 0
            ? known
            : known.Where(name => IsSameName(OwnerOf(name), owner));
        return Closest(written, candidates) is { } meant ? $"; did you mean \"{meant}\"?" : "";
    }

    /// <summary>Whether two names differ only in capitals, spaces and punctuation.</summary>
    public static bool IsSameName(string a, string b) => Essence(a).SequenceEqual(Essence(b));

    public static string? Closest(string written, IEnumerable<string> known)
    {
        if (written.Length > LongestCompared) return null;
        var tolerance = written.Length <= 3 ? 1 : 2;
        return known
            .Take(MostCompared)
            .Where(name => Math.Abs(name.Length - written.Length) <= tolerance)
            .Select(name => (Name: name, Edits: Edits(written, name)))
            .Where(match => match.Edits <= tolerance)
            .OrderBy(match => match.Edits)
            .ThenBy(match => match.Name, StringComparer.Ordinal)
            .Select(match => match.Name)
            .FirstOrDefault();
    }

    private static string OwnerOf(string name) => name[..Math.Max(0, name.LastIndexOf('/'))];

    private static IEnumerable<char> Essence(string name) =>
        name.Where(char.IsLetterOrDigit).Select(char.ToUpperInvariant);

    private static int Edits(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var isSame = char.ToUpperInvariant(a[i - 1]) == char.ToUpperInvariant(b[j - 1]);
                var replace = diagonal + (isSame ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
