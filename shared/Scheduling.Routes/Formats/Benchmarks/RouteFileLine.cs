namespace Replan.Scheduling.Routes.Formats;

using Replan.Formats;
using Replan.Importing;

/// <summary>
/// A line of a Solomon or VRPLIB file that is not blank. A word that cannot be read is refused with
/// its line.
/// </summary>
internal sealed record RouteFileLine(string Place, string Text)
{
    /// <summary>The score of a file that has only some of its format's headings.</summary>
    public const double LikenessOfDamaged = 0.7;

    public string[] Words { get; } =
        Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public bool IsNumeric => double.TryParse(Words[0], out _);

    public static IEnumerable<RouteFileLine> All(InputFile file)
    {
        using var reader = new StringReader(file.Text);
        for (var number = 1; reader.ReadLine() is { } text; number++)
        {
            if (!string.IsNullOrWhiteSpace(text))
            {
                yield return new RouteFileLine($"{file.Name}, line {number}", text.Trim());
            }
        }
    }

    /// <summary>
    /// Whether the opening of a file holds a word, which is all that detection needs to look at.
    /// </summary>
    public static bool Mentions(InputFile file, string word) =>
        file.Text.AsSpan(0, Math.Min(file.Text.Length, 2000))
            .Contains(word, StringComparison.OrdinalIgnoreCase);

    public BadInputException Refusal(string message) => new(Place, message) { IsMalformed = true };

    public void Expect(int count, string what)
    {
        if (Words.Length != count)
        {
            throw Refusal($"must hold {count} numbers ({what}), not {Words.Length}");
        }
    }

    public double Number(int index, string what, double min = 0, double max = DepotProblem.Largest)
    {
        if (index >= Words.Length) throw Refusal($"{what} is missing");
        return double.TryParse(Words[index], out var number) && !Words[index].Contains(',')
            && number >= min && number <= max
            ? number
            : throw Refusal(
                $"{what} must be a number from {min} to {max}, not {CellText.Quote(Words[index])}");
    }

    public int Whole(int index, string what, int min, int max) =>
        Number(index, what, min, max) is var number && double.IsInteger(number)
        ? (int)number
        : throw Refusal($"{what} must be a whole number, not {CellText.Quote(Words[index])}");

    public (double, double) Position(int index) =>
        (Number(index, "x", -DepotProblem.Largest), Number(index + 1, "y", -DepotProblem.Largest));

    public (double, double) Window(int index)
    {
        var opens = Number(index, "the ready time");
        return (opens, Number(index + 1, "the due time", min: opens));
    }
}
