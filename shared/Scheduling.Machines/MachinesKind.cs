using Replan.Importing;
using Replan.Scheduling.Machines.Formats;

namespace Replan.Scheduling.Machines;

/// <summary>
/// Unrelated parallel machines with job splitting, sequence-dependent setups and setup crews.
/// </summary>
public sealed class MachinesKind : Kind<MachinesProblem>, IKindFormats
{
    internal const string KindName = "machines";
    internal const int Latest = 1_000_000_000;

    public override string Name => KindName;

    public override bool HasWholePeriods => false;

    public override int LatestTime => Latest;

    public override IReadOnlyList<string> ReportTypes => MachinesReports.Types;

    public override IReadOnlyList<Method> Methods { get; } =
        [MachinesSearch.Method, .. PaperMethods.All];

    ISheetSet IKindFormats.Sheets => new MachinesSheets();

    IReadOnlyList<ITextFormat> IKindFormats.TextFormats =>
        [new ValladaRuizFormat()];

    protected override MachinesProblem Read(Fields document) => MachinesReader.Read(document);

    protected override IReadOnlyList<Objective> ObjectivesOf(MachinesProblem problem) =>
        MachinesObjectives.All;

    protected override TaskTermsLookup TermsOf(MachinesProblem problem) =>
        MachinesDueDates.TermsOf(problem);

    protected override IEnumerable<Alert> AlertsOf(Brief<MachinesProblem> brief, Plan plan) =>
        MachinesDueDates.AlertsOf(brief, plan);

    protected override IEnumerable<string> TasksOf(MachinesProblem problem) =>
        problem.Jobs.Where(job => !job.IsCancelled).Select(job => job.Id);

    protected override IEnumerable<Resource> ResourcesOf(MachinesProblem problem) =>
    [
        .. problem.Machines.Select(machine => new Resource(machine.Id)
        {
            Shifts = machine.Shifts,
            Holidays = Shift.AllHolidays(problem.Holidays, machine.Holidays),
            Overtime = machine.Overtime,
        }),
        new Resource(MachinesProblem.CrewPool, IsPool: true),
    ];

    protected override double DefaultChangeCost(MachinesProblem problem) =>
        MachinesChangeCost.Default(problem);

    protected override MachinesProblem Apply(
        MachinesProblem problem, Report report, Fields fields, Situation situation) =>
        MachinesReports.Apply(problem, report, fields, situation);

    protected override Verdict Check(Brief<MachinesProblem> brief, Plan plan) =>
        MachinesChecker.Check(brief, plan);

    protected override Simulation.PlanNetwork NetworkOf(
        Brief<MachinesProblem> brief, Plan plan) => new MachinesNetwork(brief, plan);

    protected override WorkRules WorkRulesOf(Brief<MachinesProblem> brief) =>
        new MachinesWork(brief);

    protected override MachinesProblem WithoutOldWork(
        MachinesProblem problem, Situation situation, double cutoff) =>
        OvertimeReport.WithoutOld(PastJobs.Without(problem, situation, cutoff), cutoff);

    protected override bool HasBegun(Brief<MachinesProblem> brief, Assignment published) =>
        MachinesCommitments.Of(brief).HasBegun(published);

    protected override string? CauseOf(Brief<MachinesProblem> brief, Change change) =>
        MachinesCauses.Of(brief, change);

    protected override IEnumerable<Plan> Slots(Brief<MachinesProblem> brief, int count) =>
        MachinesSlots.Of(brief, count);

    protected override IReadOnlyList<Chart> Charts(Brief<MachinesProblem> brief, Plan plan) =>
        MachinesCharts.Of(brief, plan);
}
