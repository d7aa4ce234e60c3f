using Replan.Importing;
using Replan.Scheduling.Shop.Formats;

namespace Replan.Scheduling.Shop;

/// <summary>Job shops: classical, flexible, open and mixed.</summary>
public sealed class ShopKind : Kind<ShopProblem>, IKindFormats
{
    internal const string KindName = "shop";

    public override string Name => KindName;

    ISheetSet IKindFormats.Sheets => new ShopSheets();

    IReadOnlyList<ITextFormat> IKindFormats.TextFormats =>
    [
        new FjsFormat(), new OpenShopFormat(), new OrLibraryFormat(), new TaillardFormat(),
        new FlowShopFormat(), new FjsWorkersFormat(), new BruckerThieleFormat(),
    ];

    public override bool HasWholePeriods => false;

    public override int LatestTime => ShopReader.LatestTime;

    public override IReadOnlyList<string> ReportTypes => ShopReports.Types;

    public override IReadOnlyList<Method> Methods { get; } =
        [ShopSearch.Method, ShopCpSat.Method, FjspMoea.Method, NguyenGa.Method];

    protected override ShopProblem Read(Fields document) => ShopReader.Read(document);

    protected override IReadOnlyList<Objective> ObjectivesOf(ShopProblem problem) =>
        ShopObjectives.All;

    protected override IEnumerable<string> TasksOf(ShopProblem problem) =>
        problem.Tasks.Select(task => task.Task);

    protected override TaskTermsLookup TermsOf(ShopProblem problem)
    {
        var dues = problem.Tasks.ToDictionary(task => task.Task, task => task.Job.Due);
        return (task, _) =>
            new TaskTerms { Due = dues.GetValueOrDefault(task), DueRule = DueRule.End };
    }

    protected override IEnumerable<Resource> ResourcesOf(ShopProblem problem)
    {
        var machines = problem.Machines.Select(ShopResource (id) => problem.Resources.Machines[id]);
        return machines.Concat(problem.Workers ?? []).Select(each => new Resource(each.Id)
        {
            IsWorker = each is ShopWorker ? true : null,
            Shifts = each.Shifts,
            Holidays = Shift.AllHolidays(problem.Holidays, each.Holidays),
            Overtime = each.Overtime,
        });
    }

    protected override double DefaultChangeCost(ShopProblem problem) => ShopChangeCost.Of(problem);

    protected override ShopProblem Apply(
        ShopProblem problem, Report report, Fields fields, Situation situation) =>
        new ShopReports(problem, report, fields, situation).Apply();

    protected override Verdict Check(Brief<ShopProblem> brief, Plan plan) =>
        new ShopChecker(brief, plan).Check();

    protected override IEnumerable<Plan> Slots(Brief<ShopProblem> brief, int count) =>
        ShopSlots.Find(brief, count);

    protected override IReadOnlyList<Chart> Charts(Brief<ShopProblem> brief, Plan plan) =>
        ShopCharts.Of(brief, plan);

    protected override Simulation.PlanNetwork NetworkOf(
        Brief<ShopProblem> brief, Plan plan) => new ShopNetwork(brief, plan);

    protected override WorkRules WorkRulesOf(Brief<ShopProblem> brief) => new ShopWork(brief);

    protected override IEnumerable<Alert> AlertsOf(Brief<ShopProblem> brief, Plan plan) =>
        DueDateAlerts.Of(brief, plan);

    protected override ShopProblem WithoutOldWork(
        ShopProblem problem, Situation situation, double cutoff) =>
        ShopReports.WithoutOldJobs(problem, situation, cutoff);

    protected override string? CauseOf(Brief<ShopProblem> brief, Change change) =>
        ShopCauses.Of(brief, change);
}
