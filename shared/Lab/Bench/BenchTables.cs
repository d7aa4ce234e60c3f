using static Replan.Lab.Figures;

namespace Replan.Lab;

/// <summary>A bench's results in words, the same on a terminal and on a page.</summary>
public static class BenchTables
{
    public static string Conditions(BenchReport report)
    {
        var lastSeed = report.FirstSeed + report.Seeds - 1;
        var seeds = report.Seeds == 1
            ? $"Seed {report.FirstSeed}"
            : $"Seeds {report.FirstSeed} to {lastSeed}";
        var threads = report.Threads == 1 ? "thread" : "threads";
        var conditions = $"{seeds}, {report.Threads} {threads}. Gaps are those of the median run. "
            + $"The target is within {report.Target}% of the best known.";
        return report.IsComplete
            ? conditions
            : $"{conditions} Stopped early: only the runs that had finished are here.";
    }

    public static string Caption(Race race)
    {
        var objectives = race.Objectives.Select(objective =>
            objective.IsMaximised ? $"{objective.Name} (maximised)" : objective.Name);
        var caption = $"{race.Kind}; {string.Join(", ", objectives)}";
        var best = race.IsPublished ? "best known" : "best seen";
        if (race.BestKnown is not null) caption += $"; {best} {Number(race.BestKnown)}";
        if (race.Bound is not null) caption += $"; bound {Number(race.Bound)}";
        return caption;
    }

    public static TextTable Of(Race race)
    {
        string[] columns =
        [
            "Method", "Budget", "Valid", .. ForFront("Hypervolume"), "Best", "Median", "Gap %",
            "To bound %", "To target", "Seconds", "Peak MB",
        ];
        return new TextTable(columns, [.. race.Methods.Select(Row)], race.Notes);

        string[] Row(Standing method) =>
        [
            method.Label,
            method.Budget,
            Valid(method),
            .. ForFront(method.Valid > 0 ? Number(method.Hypervolume) : None),
            Number(method.Best),
            Number(method.Median),
            Short(method.GapToBestKnown),
            Short(method.GapToBound),
            TimeToTarget(method),
            method.Seconds?.ToString("0.00") ?? None,
            Memory(method.Memory),
        ];

        string[] ForFront(string cell) => race.Objectives.Count > 1 ? [cell] : [];
    }

    /// <summary>Each method over all the problems that it was entered for.</summary>
    public static TextTable Overall(BenchReport report)
    {
        var entries = report.Problems.SelectMany(
            race => race.Methods.Select(it => (Standing: it, Leads: Leads(race, it))));
        return new TextTable(
            [
                "Method",
                "Best or tied on",
                "Mean gap %",
                "Worst gap %",
                "Mean to bound %",
                "Valid runs",
                "On target",
            ],
            [.. entries.GroupBy(entry => entry.Standing.Label).Select(Row)],
            []);

        static string[] Row(IGrouping<string, (Standing Standing, bool Leads)> method)
        {
            var all = method.Select(entry => entry.Standing).ToList();
            var runs = all.Sum(it => it.Runs.Count);
            return
            [
                method.Key, $"{method.Count(entry => entry.Leads)}/{all.Count}",
                Mean(all.ConvertAll(it => it.GapToBestKnown)),
                Short(all.Max(it => it.GapToBestKnown)),
                Mean(all.ConvertAll(it => it.GapToBound)),
                $"{all.Sum(it => it.Valid)}/{runs}", $"{all.Sum(it => it.OnTarget)}/{runs}",
            ];
        }

        static string Mean(List<double?> gaps)
        {
            var mean = Short(gaps.Average());
            var known = gaps.Count(gap => gap is not null);
            return known > 0 && known < gaps.Count ? $"{mean} (on {known} of {gaps.Count})" : mean;
        }
    }

    internal static TextTable Runs(Race race)
    {
        string[] columns =
        [
            "Method", "Seed", "Ending", "Plans", "Value", "Own bound", "Gap %", "Hypervolume",
            "To target", "Seconds", "Peak MB",
        ];
        var rows = race.Methods.SelectMany(method => method.Runs, Row);
        return new TextTable(columns, [.. rows], []);

        static string[] Row(Standing method, ScoredRun scored)
        {
            var run = scored.Attempt;
            var shortfall = run.Shortfall is null ? "" : $", {Number(run.Shortfall)} short";
            return
            [
                method.Label,
                $"{run.Seed}",
                Words(run.Ending) + shortfall,
                $"{run.Points.Count}",
                Number(run.Value),
                Number(run.Bound),
                Short(scored.GapToBestKnown),
                Number(scored.Hypervolume),
                scored.SecondsToTarget?.ToString("0.000 s") ?? None,
                $"{run.Seconds:0.00}",
                Memory(run.Memory),
            ];
        }
    }

    internal static string Words(Ending ending) =>
        ending == Ending.NoPlan ? "no valid plan" : ending.ToString().ToLowerInvariant();

    private static string Valid(Standing method)
    {
        if (method.Runs.Count == 0) return "not run";
        var endings = method.Runs.Select(run => run.Attempt.Ending).Distinct().ToList();
        var allFailAlike = endings is [> Ending.Feasible];
        return allFailAlike ? Words(endings[0]) : $"{method.Valid}/{method.Runs.Count}";
    }

    private static string TimeToTarget(Standing method) => method.OnTarget > 0
        ? $"{method.SecondsToTarget:0.000} s ({method.OnTarget}/{method.Runs.Count})"
        : None;

    private static string Memory(MemoryUse? use) =>
        use is null ? None : $"{use.PeakMegabytes:0} (+{use.AddedMegabytes:0})";

    private static bool Leads(Race race, Standing standing)
    {
        return Loss(standing) <= race.Methods.Min(Loss) + Tolerances.Rounding;

        double? Loss(Standing method)
        {
            if (method.Median is not { } median) return null;
            return method.Hypervolume is { } volume ? -volume : race.Objectives[0].ToLoss(median);
        }
    }
}
