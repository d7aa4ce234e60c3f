using System.Text.Json.Nodes;
using Replan.Importing;
using Replan.Scheduling.Fleet.Formats;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Maintenance of a vehicle fleet: which services share a visit, on which day, with which workshop
/// team.
/// </summary>
public sealed class FleetKind : Kind<FleetProblem>, IKindFormats, IKindWithLives, IYearSimulator
{
    internal const string KindName = "fleet";

    public override string Name => KindName;

    ISheetSet IKindFormats.Sheets => new FleetSheets();

    IHistoryTables IKindFormats.History => new HistoryTables();

    public override bool HasWholePeriods => true;

    public override int LatestTime => Limits.LatestDay;

    public override IReadOnlyList<string> FirstPriorities { get; } = [FleetCosts.Shortfall];

    public override IReadOnlyList<string> ReportTypes => FleetReports.Types;

    public override IReadOnlyList<Method> Methods { get; } =
    [
        FleetSearch.Method,
        .. WangMethods.All,

        // The lambda keeps OR-Tools from loading until it is asked for.
        Method.Of<FleetProblem>(
            "cp-sat",
            "The same problem as an OR-Tools CP-SAT model",
            (brief, settings) => FleetCpSat.Solve(brief, settings)),
    ];

    public YearComparison SimulateYear(
        Scenario scenario, YearOptions options, CancellationToken cancel) =>
        FleetYear.Compare(scenario, options, cancel);

    protected override FleetProblem Read(Fields document) => FleetReader.Read(document);

    protected override IReadOnlyList<Objective> ObjectivesOf(FleetProblem problem)
    {
        List<string> names =
            [FleetCosts.TotalCost, FleetCosts.Cost, FleetCosts.Workload, FleetCosts.Shortfall];
        if (problem.CountsFailures) names.Add(FleetCosts.Failures);
        return names.ConvertAll(name => new Objective(name));
    }

    protected override IEnumerable<string> TasksOf(FleetProblem problem) =>
        problem.Tasks.All.Select(task => task.Id);

    public ILifeRecorder RecordLives(Scenario opened) =>
        new FleetLifeRecorder((FleetProblem)opened.Problem);

    public AcceptedFit ReportsAccepting(Scenario current, FitChoice choice) =>
        new FitReports((FleetProblem)current.Problem, choice).Write(current.Situation.Now);

    protected override TaskTermsLookup TermsOf(FleetProblem problem) =>
        new FleetTerms(problem).Find;

    protected override DisplayUnits UnitsOf(FleetProblem problem) => FleetTerms.UnitsOf(problem);

    protected override IEnumerable<Resource> ResourcesOf(FleetProblem problem) =>
        from workshop in problem.Workshops
        from team in workshop.TeamIds
        select new Resource(team, workshop.Id);

    protected override double DefaultChangeCost(FleetProblem problem) =>
        FleetChangeCost.DefaultFor(problem);

    protected override bool HasWholePeriodsIn(FleetProblem problem) => !problem.Resolution.IsHours;

    protected override string? TaskMeant(FleetProblem problem, Report report) =>
        TaskNames.Meant(problem, report);

    protected override FleetProblem Apply(
        FleetProblem problem, Report report, Fields fields, Situation situation) =>
        FleetReports.Apply(problem, report, fields, situation);

    protected override Verdict Check(Brief<FleetProblem> brief, Plan plan) =>
        new FleetChecker(brief).Check(plan);

    protected override IEnumerable<Plan> Slots(Brief<FleetProblem> brief, int count) =>
        FleetSlots.Find(brief, count);

    protected override IReadOnlyList<Chart> Charts(Brief<FleetProblem> brief, Plan plan) =>
        FleetCharts.Of(brief, plan);

    protected override Steadiness SteadinessOf(FleetProblem problem) =>
        FleetChangeCost.SteadinessOf(problem);

    protected override Simulation.PlanNetwork NetworkOf(
        Brief<FleetProblem> brief, Plan plan) => new FleetNetwork(brief, plan);

    protected override WorkRules WorkRulesOf(Brief<FleetProblem> brief) => new FleetWork(brief);

    protected override IEnumerable<Alert> AlertsOf(Brief<FleetProblem> brief, Plan plan) =>
        new FleetAlerts(brief).Of(plan);

    protected override string? CauseOf(Brief<FleetProblem> brief, Change change) =>
        FleetCauses.Of(brief, change);

    protected override IReadOnlyList<string> QueriesOf(FleetProblem problem) =>
        [.. new FleetQueries(problem).All()];

    protected override IReadOnlyList<JsonObject> ReportsImpliedBy(
        Scenario current, FleetProblem newer, double at) =>
        ExportDiff.Between(current, newer, (int)at);
}
