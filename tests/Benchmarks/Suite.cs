using System.Diagnostics;

namespace Replan.Benchmarks;

/// <summary>
/// The measurements of one subject. The program finds every class that derives from it.
/// </summary>
internal abstract class Suite
{
    /// <summary>What the service gives a re-plan unless it is told otherwise.</summary>
    protected const double ReplanSeconds = 0.5;

    public abstract string Name { get; }

    /// <summary>Each can be run alone, which a part that measures peak memory needs.</summary>
    public abstract IReadOnlyList<(string Name, Action<ReferenceData> Run)> Parts { get; }

    /// <summary>The peak resident memory of this process so far.</summary>
    public static double PeakMegabytes => Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;

    /// <summary>By how many percent a value lies above a reference.</summary>
    public static double Gap(double value, double reference) =>
        100 * (value - reference) / Math.Abs(reference);

    /// <summary>Starts a Markdown table.</summary>
    public static void Header(params string[] columns)
    {
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params object?[] cells) => Console.WriteLine(
        $"| {string.Join(" | ", cells.Select(cell => cell is double number ? $"{number:0.####}" : cell ?? "none"))} |");

    public static void Target(string target, string measured, bool isMet) =>
        Console.WriteLine($"{(isMet ? "met" : "MISSED")}: {target}; measured {measured}");
}
