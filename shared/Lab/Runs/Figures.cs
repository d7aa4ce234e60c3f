namespace Replan.Lab;

/// <summary>A table in words, as both a terminal and a page show it.</summary>
/// <param name="Notes">Sentences that belong under it.</param>
public sealed record TextTable(
    IReadOnlyList<string> Columns, IReadOnlyList<string[]> Rows, IReadOnlyList<string> Notes);

/// <summary>The arithmetic and the notation that races and tunings share.</summary>
internal static class Figures
{
    public const string None = "-";

    /// <summary>Values this close are equal: results are rounded to four decimals.</summary>
    public static double Tolerance(double value) => 1.5e-4 + (1e-12 * Math.Abs(value));

    /// <summary>
    /// By how many per cent a value is worse than a reference. Nothing but 0 has a gap to 0.
    /// </summary>
    public static double? Gap(Objective objective, double? value, double? reference) =>
        value is not { } found || reference is not { } from ? null
        : found == from ? 0
        : from == 0 ? null
        : 100 * objective.ToLoss(found - from) / Math.Abs(from);

    /// <summary>Null when there are none, or the middle one is infinite.</summary>
    public static double? Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        if (sorted.Length == 0) return null;
        var lower = sorted[(sorted.Length - 1) / 2];
        var upper = sorted[sorted.Length / 2];
        return Finite((lower + upper) / 2);
    }

    /// <summary>Of the mean; null for fewer than two values.</summary>
    public static double? StandardError(IReadOnlyList<double> values)
    {
        if (values.Count < 2) return null;
        var mean = values.Average();
        var squares = values.Sum(value => (value - mean) * (value - mean));
        return Math.Sqrt(squares / (values.Count - 1) / values.Count);
    }

    public static double? Finite(double value) => double.IsFinite(value) ? value : null;

    public static string Number(double? value) =>
        value?.ToString(Math.Abs(value.Value) < 1000 ? "0.####" : "#,0.##") ?? None;

    /// <summary>Three digits that count, as gaps run from hundreds to millionths.</summary>
    public static string Short(double? value) =>
        value is { } number ? Significant(number).ToString("0.########") : None;

    public static string Budget(double? seconds, double? work) => (seconds, work) switch
    {
        (_, null) => $"{seconds ?? SolveOptions.DefaultSeconds} s",
        (null, _) => $"work {work}",
        _ => $"{seconds} s or work {work}",
    };

    public static void CheckCount(Faults faults, string name, int count, int min, int max)
    {
        if (count < min || count > max)
        {
            faults.Add(name, $"must be from {min} to {max}, not {count}");
        }
    }

    /// <summary>
    /// Seeds follow one another from the first, and must not run past the largest whole number.
    /// </summary>
    public static void CheckFirstSeed(Faults faults, int? seed)
    {
        if (seed > 2_000_000_000) faults.Add("seed", $"must be at most 2000000000, not {seed}");
    }

    private static double Significant(double value) => double.Parse(value.ToString("G3")) + 0.0;
}
