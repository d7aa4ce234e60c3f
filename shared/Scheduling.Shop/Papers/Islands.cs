namespace Replan.Scheduling.Shop;

/// <summary>Runs a paper's method once on each thread and pools the results, as the papers pool their independent runs.</summary>
internal static class Islands
{
    public static Parameter Evaluations { get; } =
        Parameter.Whole("evaluations", "The most evaluations of each run; 0 leaves it to the budget.", 0, 0, int.MaxValue);

    public static Outcome Run(
        Findings findings, SearchSettings settings, int size, Func<(IGenetics<Schedule>, ISelection)> create)
    {
        if (findings.Floor.Steps.Length == 0) return findings.Conclude([new Builder(findings.Floor).Mended()]);
        var found = new Schedule[settings.Threads][];
        var most = settings.Whole(Evaluations);
        settings.Budget.InParallel(settings.Threads, (index, own) =>
        {
            var (genetics, selection) = create();
            var evolution = new Evolution<Schedule>(genetics, selection, size, new Rng(settings.Seed, index))
            {
                OnArchived = (_, schedule) => findings.Found(schedule),
            };
            evolution.Run(own, most > 0 ? most : long.MaxValue);
            found[index] = [.. evolution.Archive.Entries.Select(entry => entry.Item)];
        });
        return findings.Conclude([.. found.SelectMany(schedules => schedules)]);
    }

    /// <summary>
    /// The papers know no pins. A schedule that misses one is made worse in every objective than any that does not.
    /// </summary>
    public static double[] Penalised(Score score, Measure[] measures)
    {
        var point = score.Point(measures);
        for (var i = 0; score.PinMiss > 0 && i < point.Length; i++) point[i] = 1e30 * score.PinMiss;
        return point;
    }
}
