using Replan.Importing;
using Replan.Scheduling.Generators.Formats;

namespace Replan.Scheduling.Generators;

/// <summary>
/// Outages of generating units, placed so that the reserve is as level as it can be.
/// </summary>
public sealed class GeneratorsKind : Kind<GeneratorsProblem>, IKindFormats
{
    internal const string KindName = "generators";

    public override string Name => KindName;

    ISheetSet IKindFormats.Sheets => new GeneratorsSheets();

    public override bool HasWholePeriods => true;

    public override int LatestTime => 10 * GeneratorsReader.MostPeriods;

    /// <summary>A plan is usually a year's, and its past counts in the reserve.</summary>
    public override int DaysKept => 366;

    public override IReadOnlyList<string> ReportTypes => GeneratorsReports.Types;

    public override IReadOnlyList<Method> Methods { get; } =
        [GeneratorsSearch.Method, HybridAnnealing.Method, GeneratorsCpSat.Method];

    protected override GeneratorsProblem Read(Fields document) => GeneratorsReader.Read(document);

    protected override IReadOnlyList<Objective> ObjectivesOf(GeneratorsProblem problem) =>
        [new(GeneratorsProblem.SquaredReserve)];

    protected override IEnumerable<string> TasksOf(GeneratorsProblem problem) =>
        problem.Units.Where(unit => unit.HasOutage).Select(unit => unit.Id);

    protected override TaskTermsLookup TermsOf(GeneratorsProblem problem)
    {
        var latest = problem.Units.ToDictionary(unit => unit.Id, unit => unit.Latest);
        return (task, _) => new TaskTerms { Due = latest.GetValueOrDefault(task) };
    }

    /// <summary>A unit is a pool of megawatts, so that a report can take some or all.</summary>
    protected override IEnumerable<Resource> ResourcesOf(GeneratorsProblem problem) =>
        problem.Units.Select(unit => unit.Id)
            .Prepend(GeneratorsProblem.CrewName)
            .Select(id => new Resource(id, IsPool: true));

    protected override double DefaultChangeCost(GeneratorsProblem problem) =>
        GeneratorsChangeCost.Default(problem);

    protected override GeneratorsProblem Apply(
        GeneratorsProblem problem, Report report, Fields fields, Situation situation) =>
        new GeneratorsReports(problem, report, fields, situation).Apply();

    protected override Verdict Check(Brief<GeneratorsProblem> brief, Plan plan) =>
        GeneratorsChecker.Check(brief, plan);

    protected override Simulation.PlanNetwork NetworkOf(
        Brief<GeneratorsProblem> brief, Plan plan) => new GeneratorsNetwork(brief, plan);

    protected override WorkRules WorkRulesOf(Brief<GeneratorsProblem> brief) =>
        new GeneratorsWork(brief);

    protected override IEnumerable<Alert> AlertsOf(Brief<GeneratorsProblem> brief, Plan plan) =>
        from unit in brief.Problem.Units
        where unit is { HasOutage: true, FailedAt: null }
        join row in plan.Assignments on unit.Id equals row.Task
        let alert = StartLimit.AlertFor(brief, unit.Id, row, unit.Latest ?? 0)
        where alert is not null
        select alert;

    protected override GeneratorsProblem WithoutOldWork(
        GeneratorsProblem problem, Situation situation, double cutoff) =>
        PastOutages.Without(problem, situation, cutoff);

    protected override string? CauseOf(Brief<GeneratorsProblem> brief, Change change) =>
        GeneratorsCauses.Of(brief, change);

    protected override IEnumerable<Plan> Slots(Brief<GeneratorsProblem> brief, int count) =>
        GeneratorsSlots.Find(brief, count);

    protected override IReadOnlyList<Chart> Charts(Brief<GeneratorsProblem> brief, Plan plan) =>
        GeneratorsCharts.Of(brief, plan);
}
