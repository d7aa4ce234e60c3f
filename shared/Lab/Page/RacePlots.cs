using System.Xml.Linq;

namespace Replan.Lab;

/// <summary>
/// The plots of one problem: how the methods converge and, for fronts, what they attain.
/// </summary>
internal static class RacePlots
{
    private const double Earliest = 1e-3;
    private const int Moments = 150;
    private const int MostSingleRuns = 10;

    /// <summary>Null when no run has a valid plan.</summary>
    public static XElement? Convergence(Race race, double target)
    {
        var runs = race.Methods.SelectMany(Counted).ToList();
        if (runs.Count == 0 || race.BestKnown is not { } best) return null;
        var goal = race.Objectives[0];
        double Gap(double value) =>
            goal.ToLoss(value - best) * (best == 0 ? 1 : 100 / Math.Abs(best));

        var from = runs.Min(run => run.Curve[0].Seconds);
        var to = runs.Max(run => run.Seconds);
        var x = Axis.Logarithmic("Seconds", Math.Max(Earliest, from), Math.Max(2 * Earliest, to));
        var gaps = runs.SelectMany(run => run.Curve).Select(step => Gap(step.Value)).ToList();
        var fine = runs.Select(run => Math.Abs(Gap(run.Curve[^1].Value)))
            .Where(gap => gap > 0)
            .Append(0.1)
            .Min();
        var title = best == 0
            ? $"{goal.Name}, distance from 0"
            : $"{goal.Name}, gap to the best known, %";
        var y = Axis.AroundZero(title, gaps.Min(), gaps.Max(), fine);
        var plot = new Plot(x, y);
        if (best != 0 && target <= y.Max)
        {
            plot.Stairs([(x.Min, target), (x.Max, target)], "target", "The target");
        }

        var moments = Enumerable.Range(0, Moments + 1)
            .Select(at => x.Min * Math.Pow(x.Max / x.Min, 1.0 * at / Moments));
        double GapAt(Attempt run, double seconds) =>
            run.Curve.LastOrDefault(step => step.Seconds <= seconds) is { } last
                ? Gap(last.Value)
                : double.PositiveInfinity;
        foreach (var (index, method) in race.Methods.Index()
            .Reverse()
            .Where(entry => entry.Item.Valid > 0))
        {
            var series = Plot.Series(index);
            var end = Counted(method).Max(run => run.Seconds);
            double[] times = [.. moments.Where(moment => moment < end), end];
            foreach (var run in Counted(method).Take(MostSingleRuns))
            {
                plot.Stairs(
                    Trace(times, at => GapAt(run, at)),
                    $"{series} single",
                    $"{method.Label}, seed {run.Seed}");
            }

            var median = Trace(times, at => Figures.Median(method.Runs.Select(run =>
                run.Counts ? GapAt(run.Attempt, at) : double.PositiveInfinity)));
            plot.Stairs(median, $"{series} median", method.Label);
            plot.Dots(median.TakeLast(1), $"{series} end", method.Label);
        }

        return plot.Figure(
            "Convergence: the median run in bold, single runs faint, the target dashed");
    }

    public static IEnumerable<XElement> Surfaces(Race race)
    {
        var points = race.Methods.SelectMany(Counted).SelectMany(run => run.Points).ToList();
        if (points.Count == 0) yield break;
        var axes = race.Objectives
            .Select(
                (goal, axis) => Axis.Linear(
                    goal.Name, points.Min(point => point[axis]), points.Max(point => point[axis])))
            .ToList();
        for (var across = 0; across < axes.Count; across++)
        {
            for (var up = across + 1; up < axes.Count; up++)
            {
                yield return Surface(race, axes, across, up);
            }
        }
    }

    private static XElement Surface(Race race, List<Axis> axes, int across, int up)
    {
        double WorstOf(int axis) =>
            race.Objectives[axis].IsMaximised ? axes[axis].Min : axes[axis].Max;
        var plot = new Plot(axes[across], axes[up]);
        foreach (var (index, method) in race.Methods.Index().Reverse())
        {
            var plans = Counted(method)
                .SelectMany(run => run.Points)
                .Select(point => (point[across], point[up]));
            plot.Dots(plans, $"{Plot.Series(index)} plans", method.Label);
            var surface = method.Surfaces?.First(
                it => it.X == axes[across].Title && it.Y == axes[up].Title);
            if (surface?.Corners is not [var first, ..] corners) continue;
            plot.Stairs(
                [
                    (first[0], WorstOf(up)),
                    .. corners.Select(at => (at[0], at[1])),
                    (WorstOf(across), corners[^1][1]),
                ],
                $"{Plot.Series(index)} median",
                method.Label);
        }

        return plot.Figure("50% attainment surfaces, with every run's plans as dots");
    }

    private static IEnumerable<Attempt> Counted(Standing method) =>
        method.Runs.Where(run => run.Counts).Select(run => run.Attempt);

    /// <summary>The moments at which a value changes, and the last.</summary>
    private static List<(double X, double Y)> Trace(double[] times, Func<double, double?> valueAt)
    {
        var points = new List<(double X, double Y)>();
        foreach (var time in times)
        {
            if (valueAt(time) is not { } value || !double.IsFinite(value)) continue;
            if (points.Count == 0 || points[^1].Y != value || time == times[^1])
            {
                points.Add((time, value));
            }
        }

        return points;
    }
}
