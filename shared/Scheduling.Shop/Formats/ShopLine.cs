namespace Replan.Scheduling.Shop.Formats;

using Replan.Formats;
using Replan.Importing;

/// <summary>
/// A line of a benchmark file, read word by word. It keeps its first fault, and yields zeros from
/// then on.
/// </summary>
/// <param name="number">From 1.</param>
internal sealed class ShopLine(string file, int number, string[] words)
{
    private int _next;

    public string[] Words => words;

    public Fault? Fault { get; private set; }

    public bool IsNumeric => words.All(word => double.TryParse(word, out _));

    /// <summary>Whether a word is still to be read, and no fault has been found.</summary>
    public bool HasMore => Fault is null && _next < words.Length;

    /// <summary>The lines that hold anything but a <c>#</c> comment.</summary>
    public static IEnumerable<ShopLine> Of(InputFile file)
    {
        using var reader = new StringReader(file.Text);
        for (var number = 1; reader.ReadLine() is { } text; number++)
        {
            var words = text.Split('#')[0].Replace('\x1a', ' ')
                .Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
            if (words.Length > 0) yield return new ShopLine(file.Name, number, words);
        }
    }

    public bool Says(string word) =>
        words[0].TrimEnd(':').Equals(word, StringComparison.OrdinalIgnoreCase);

    public void Refuse(string message) => Fault ??= new Fault($"{file}, line {number}", message);

    public int Whole(string what, int min, int max) =>
        (int)Read(what, "a whole number", min, max, double.IsInteger);

    public double Time() => Read("a time", "a number", 0, Field.Largest, _ => true);

    /// <summary>The whole line as so many times; fewer, if it has a fault.</summary>
    public List<double> Times(int count)
    {
        var times = new List<double>();
        while (times.Count < count && Fault is null) times.Add(Time());
        End($"its {count} times");
        return times;
    }

    /// <param name="what">What the line has held so far.</param>
    public void End(string what)
    {
        if (_next < words.Length)
        {
            Refuse($"has a stray {CellText.Quote(words[_next])} after {what}");
        }
    }

    private double Read(
        string what, string form, double min, double max, Func<double, bool> hasForm)
    {
        if (Fault is not null) return 0;
        if (_next == words.Length)
        {
            Refuse($"ends where {what} should be, after {_next} numbers");
            return 0;
        }

        var word = words[_next];
        _next++;
        var isNumber = double.TryParse(word, out var value);
        if (isNumber && value >= min && value <= max && hasForm(value)) return value;
        Refuse(
            $"item {_next} is {what}, so it must be {form} from {min} to {max}, not "
            + $"{CellText.Quote(word)}");
        return 0;
    }
}
