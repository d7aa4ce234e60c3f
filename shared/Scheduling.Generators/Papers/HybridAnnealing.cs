namespace Replan.Scheduling.Generators;

/// <summary>
/// Salie's hybrid simulated annealing, after Schlünz and van Vuuren. Runs are repeated on every
/// thread until the budget is over, and the best valid plan that any of them met is the answer.
/// </summary>
internal static class HybridAnnealing
{
    private static readonly Parameter Cooling =
        Parameter.Choice("cooling", "The cooling schedule", "geometric", "van-laarhoven");

    private static readonly Parameter Alpha =
        Parameter.Number("alpha", "Geometric cooling's factor", 0.9, 0.5, 0.9999);

    private static readonly Parameter Delta =
        Parameter.Number("delta", "Van Laarhoven cooling's distance", 0.35, 0.001, 10);

    private static readonly Parameter Acceptance =
        Parameter.Number("acceptance", "Share of worse moves taken at first", 0.5, 0.01, 0.99);

    private static readonly Parameter Widening =
        Parameter.Whole("widening", "Periods by which windows are widened", 2, 0, 52);

    private static readonly Parameter WindowWeight =
        Weight("windowWeight", "a period outside a window", 0.5);

    private static readonly Parameter CrewWeight =
        Weight("crewWeight", "a crew member too many", 0.25);

    private static readonly Parameter ExclusionWeight =
        Weight("exclusionWeight", "a unit too many out", 0.25);

    private static readonly Parameter LoadWeight =
        Parameter.Number("loadWeight", "Penalty of a megawatt short", 1, 0.001, 1e9);

    public static Method Method { get; } = Method.Of<GeneratorsProblem>(
        "hybrid-sa",
        "Salie's simulated annealing with ejection chains and local search on the incumbent",
        Solve,
        Cooling, Alpha, Delta, Acceptance, Widening,
        WindowWeight, CrewWeight, ExclusionWeight, LoadWeight);

    /// <param name="spread">The standard deviation of the values met at this temperature.</param>
    internal static double VanLaarhoven(double temperature, double spread, double delta) =>
        temperature / (1 + (Math.Log(1 + delta) * temperature / (3 * spread)));

    private static Parameter Weight(string name, string breach, double value)
    {
        var summary = $"Penalty of {breach}, as a share of a typical outage's capacity² x length";
        return Parameter.Number(name, summary, value, 0.001, 1000);
    }

    private static Outcome Solve(Brief<GeneratorsProblem> brief, SearchSettings settings)
    {
        var budget = settings.Budget;
        var clashes = GeneratorsClashes.Find(GeneratorsSearchModelBuilder.Build(brief), budget);
        if (clashes.Count > 0) return new Outcome([]) { Clashes = clashes };

        // Harm is counted in typical outages, so that the test for none suits systems of any size.
        var harms = new Harms(
            settings.Number(WindowWeight),
            settings.Number(LoadWeight) / brief.Problem.TypicalOutageCost,
            settings.Number(CrewWeight),
            settings.Number(ExclusionWeight));
        var model = GeneratorsSearchModelBuilder.Build(brief, settings.Whole(Widening), harms);
        if (model.Outages.Length == 0)
        {
            return new Outcome([GeneratorsPlanWriter.Write(model, [])]) { IsProvedOptimal = true };
        }

        var cool = CoolingOf(settings);
        var runs = new HybridRun[settings.Threads];
        budget.InParallel(runs.Length, (thread, own) =>
        {
            runs[thread] = new HybridRun(model, new Rng(settings.Seed, thread), own);
            do runs[thread].Anneal(settings.Number(Acceptance), cool);
            while (!own.IsOver);
        });
        foreach (var run in runs) runs[0].Best.Offer(run.Best);
        return new Outcome([GeneratorsPlanWriter.Write(model, runs[0].Best.Starts)]);
    }

    private static Func<double, double, double> CoolingOf(SearchSettings settings)
    {
        var alpha = settings.Number(Alpha);
        var delta = settings.Number(Delta);
        return settings.Text(Cooling) == "geometric"
            ? (temperature, _) => alpha * temperature
            : (temperature, spread) => VanLaarhoven(temperature, spread, delta);
    }
}
