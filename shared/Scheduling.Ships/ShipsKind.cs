using Replan.Importing;
using Replan.Scheduling.Ships.Formats;

namespace Replan.Scheduling.Ships;

/// <summary>
/// Maintenance cycles of ships that share a yard, after chapter 4 of Nguyen's thesis.
/// </summary>
public sealed class ShipsKind : Kind<ShipsProblem>, IKindFormats
{
    internal const string KindName = "ships";

    public override string Name => KindName;

    ISheetSet IKindFormats.Sheets => new ShipsSheets();

    public override bool HasWholePeriods => true;

    public override bool TasksRecur => true;

    public override int LatestTime => ShipsLimits.LatestTime;

    /// <summary>
    /// Readiness counts over the whole horizon, so the dockings in its past stay. This bounds only
    /// closures.
    /// </summary>
    public override int DaysKept => 366;

    public override IReadOnlyList<string> ReportTypes => ShipsReports.Types;

    public override IReadOnlyList<Method> Methods { get; } =
        [ShipsSearch.Method, .. EvolutionMethods.All, .. ShipsCpSat.All];

    protected override ShipsProblem Read(Fields document) => ShipsReader.Read(document);

    protected override IReadOnlyList<Objective> ObjectivesOf(ShipsProblem problem) =>
        ShipsObjectives.Of(problem.Squadrons);

    protected override IEnumerable<string> TasksOf(ShipsProblem problem) =>
        ShipCycle.JobsOf(problem).Select(job => job.Task);

    protected override TaskTermsLookup TermsOf(ShipsProblem problem)
    {
        var names = ShipCycle.JobsOf(problem)
            .ToDictionary(job => job.Task, job => job.Maintenance.Id);
        return (task, _) => new TaskTerms { Name = names.GetValueOrDefault(task) };
    }

    protected override IEnumerable<Resource> ResourcesOf(ShipsProblem problem) =>
        problem.Resources.Select(resource => new Resource(resource.Id, IsPool: true));

    protected override double DefaultChangeCost(ShipsProblem problem) =>
        ShipsChangeCost.Default(problem);

    protected override ShipsProblem Apply(
        ShipsProblem problem, Report report, Fields fields, Situation situation) =>
        new ShipsReports(problem, report, fields, situation).Apply();

    protected override Verdict Check(Brief<ShipsProblem> brief, Plan plan) =>
        ShipsChecker.Check(brief, plan);

    protected override IEnumerable<Plan> Slots(Brief<ShipsProblem> brief, int count) =>
        ShipsSlots.Find(brief, count);

    protected override IReadOnlyList<Chart> Charts(Brief<ShipsProblem> brief, Plan plan) =>
        ShipsCharts.Of(brief, plan);

    protected override Simulation.PlanNetwork NetworkOf(
        Brief<ShipsProblem> brief, Plan plan) => new ShipsNetwork(brief, plan);

    protected override WorkRules WorkRulesOf(Brief<ShipsProblem> brief) => new ShipsWork(brief);

    protected override IEnumerable<Alert> AlertsOf(Brief<ShipsProblem> brief, Plan plan) =>
        ShipsAlerts.Of(brief, plan);

    protected override bool HasBegun(Brief<ShipsProblem> brief, Assignment published) =>
        !ShipsCommitments.IsAtOutset(brief) && base.HasBegun(brief, published);

    protected override string? CauseOf(Brief<ShipsProblem> brief, Change change) =>
        ShipsCauses.Of(brief, change);
}
