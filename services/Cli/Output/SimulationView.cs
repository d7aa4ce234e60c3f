namespace Replan.Cli;

/// <summary>Shows a simulation in the terminal.</summary>
internal static class SimulationView
{
    private const int MostRows = 10;
    private const int LongestBar = 50;

    public static void Show(SimulationResult result, Outline outline)
    {
        Terminal.Say($"Lived through the plan {result.Options.Runs:#,0} times.");
        if (result.Risks.Count > 0)
        {
            Terminal.Say($"Chance of keeping every deadline and demand: {Chance(result.KeepsAll)}");
        }

        Terminal.Table(
            ["Figure", "Planned", "Median", "80th percentile"],
            result.Measures.Select(measure => MeasureRow(measure, outline)));
        if (result.Charts is [var histogram, ..]) ShowHistogram(histogram);
        ShowRisks(result.Risks, outline);
        ShowTasks(result.Tasks);
        ShowAssumptions(result.Assumptions);
    }

    public static string Chance(Estimate chance) => Interval(chance, share => $"{share:0.#%}");

    public static string Number(double value) =>
        value.ToString(Math.Abs(value) >= 1000 ? "#,0" : "0.##");

    public static string Interval(Estimate estimate, Func<double, string> write)
    {
        var (value, low, high) = estimate;
        return write(low) == write(high)
            ? write(value)
            : $"{write(value)} ({write(low)} to {write(high)})";
    }

    public static void ShowAssumptions(IEnumerable<string> assumptions)
    {
        Terminal.Say("This assumes:");
        foreach (var sentence in assumptions) Terminal.Say($"  - {sentence}");
    }

    private static string[] MeasureRow(SimulatedMeasure measure, Outline outline)
    {
        Func<double, string> write = measure.IsTime ? outline.Describe : Number;
        return
        [
            measure.Name,
            write(measure.Planned),
            Interval(measure.Median, write),
            Interval(measure.P80, write),
        ];
    }

    private static void ShowHistogram(Chart chart)
    {
        var bars = chart.Series[0].Points;
        var labelWidth = bars.Max(bar => bar.Label?.Length ?? 0);
        var highest = bars.Max(bar => bar.Y);
        Terminal.Say($"{chart.Title}, in {chart.Unit}");
        foreach (var bar in bars)
        {
            var line = new string('█', (int)Math.Ceiling(LongestBar * bar.Y / highest));
            Terminal.Say($"  {bar.Label?.PadLeft(labelWidth)}  {line} {bar.Y:0.#}");
        }

        Terminal.Say();
    }

    private static void ShowRisks(IReadOnlyList<TargetRisk> risks, Outline outline)
    {
        var shown = risks.Where(risk => risk.Chance.Value > 0).Take(MostRows).ToList();
        if (shown.Count == 0) return;
        Terminal.Table(
            ["At risk", "When", "Chance of a miss", "Typically missed by"],
            shown.Select(risk => new[]
            {
                risk.Name,
                outline.Describe(risk.At),
                Chance(risk.Chance),
                Number(risk.MissedBy ?? 0),
            }));
        if (risks.Count == shown.Count) return;
        var next = risks[shown.Count].Chance.Value;
        var fate = next == 0 ? "never missed" : $"each missed in at most {next:0.#%} of the runs";
        Terminal.Say($"The other {risks.Count - shown.Count} were {fate}. --json lists them all.");
    }

    private static void ShowTasks(IReadOnlyList<TaskInfluence> tasks)
    {
        (string Heading, Func<TaskInfluence, Estimate?> Of)[] columns =
        [
            ("Causes a miss", task => task.CausesMiss),
            ("On the critical path", task => task.Critical),
            ("Fails first", task => task.Fails),
            ("Delays others", task => task.DelaysOthers),
        ];
        var shown = tasks.Take(MostRows).ToList();
        var used = columns.Where(column => shown.Exists(it => column.Of(it)?.Value > 0)).ToList();
        if (used.Count == 0) return;
        Terminal.Table(
            ["Tasks that matter most", .. used.Select(column => column.Heading)],
            shown.Select(task => used
                .Select(column => column.Of(task) is { } chance ? Chance(chance) : "")
                .Prepend(task.Task)));
    }
}
