using Replan.Importing;
using Replan.Scheduling.Routes.Formats;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Crew routes: teams with skills drive to jobs, urgent ones first, at the least cost of travel and
/// overtime.
/// </summary>
public sealed class RoutesKind : Kind<RoutesProblem>, IKindFormats
{
    internal const string KindName = "routes";
    internal const string Cost = "cost";

    public override string Name => KindName;

    ISheetSet IKindFormats.Sheets => new RoutesSheets();

    IReadOnlyList<ITextFormat> IKindFormats.TextFormats =>
        [new LiLimFormat(), new SolomonFormat(), new VroomFormat(), new VrplibFormat()];

    IReadOnlyList<IPlanFormat> IKindFormats.PlanFormats =>
        [new GeoJsonFormat(), new VroomSolutionFormat()];

    public override bool HasWholePeriods => false;

    public override int LatestTime => RoutesProblem.LatestTime;

    public override IReadOnlyList<string> ReportTypes => RoutesReports.Types;

    public override IReadOnlyList<Method> Methods { get; } =
        [RoutesSearch.Method, LongoAnnealing.Method, Exhaustive.Method, OrToolsRouting.Method];

    protected override RoutesProblem Read(Fields document) => RoutesReader.Read(document);

    protected override IReadOnlyList<Objective> ObjectivesOf(RoutesProblem problem) => [new(Cost)];

    protected override IEnumerable<string> TasksOf(RoutesProblem problem) =>
        problem.Jobs.Select(job => job.Id);

    protected override TaskTermsLookup TermsOf(RoutesProblem problem)
    {
        var jobs = problem.Jobs.ToDictionary(job => job.Id);
        var days = new PlanDays(problem.Calendar);
        return (task, _) => jobs.GetValueOrDefault(task) switch
        {
            { Due: { } due } => new TaskTerms { Due = days.LastMinuteOf(due) },
            { LatestStart: null, LatestEnd: { } end } =>
                new TaskTerms { Due = end, DueRule = DueRule.End },
            var job => new TaskTerms { Due = job?.LatestStart },
        };
    }

    protected override IEnumerable<Resource> ResourcesOf(RoutesProblem problem) =>
        problem.Teams.Select(team => new Resource(team.Id));

    protected override double DefaultChangeCost(RoutesProblem problem) =>
        RoutesChangeCost.Of(problem);

    protected override RoutesProblem Apply(
        RoutesProblem problem, Report report, Fields fields, Situation situation) =>
        RoutesReports.Apply(problem, report, fields, situation);

    protected override Verdict Check(Brief<RoutesProblem> brief, Plan plan) =>
        RoutesChecker.Check(brief, plan);

    protected override IEnumerable<Plan> Slots(Brief<RoutesProblem> brief, int count) =>
        RoutesSlots.Find(brief, count);

    protected override IReadOnlyList<Chart> Charts(Brief<RoutesProblem> brief, Plan plan) =>
        RoutesCharts.Of(brief.Problem, plan);

    protected override Simulation.PlanNetwork NetworkOf(
        Brief<RoutesProblem> brief, Plan plan) => new RoutesNetwork(brief, plan);

    protected override WorkRules WorkRulesOf(Brief<RoutesProblem> brief) => new RoutesWork(brief);

    protected override IEnumerable<Alert> AlertsOf(Brief<RoutesProblem> brief, Plan plan) =>
        RoutesAlerts.Of(brief, plan);

    protected override RoutesProblem WithoutOldWork(
        RoutesProblem problem, Situation situation, double cutoff) =>
        RoutesReports.WithoutOldJobs(problem, situation, DaysKept);

    protected override string? CauseOf(Brief<RoutesProblem> brief, Change change) =>
        RoutesCauses.Of(brief, change);
}
