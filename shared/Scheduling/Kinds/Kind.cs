using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling;

/// <summary>
/// A kind of problem: its document, how reports change it, its checker and its methods.
/// </summary>
public abstract class Kind<TProblem> : IKind
    where TProblem : Problem
{
    public abstract string Name { get; }

    public abstract bool HasWholePeriods { get; }

    public virtual bool TasksRecur => false;

    public abstract int LatestTime { get; }

    public virtual int DaysKept => IKind.UsualDaysKept;

    public virtual IReadOnlyList<string> FirstPriorities => [];

    public abstract IReadOnlyList<string> ReportTypes { get; }

    public abstract IReadOnlyList<Method> Methods { get; }

    /// <exception cref="BadInputException">The document has faults.</exception>
    public TProblem Read(JsonElement document)
    {
        var faults = new Faults();
        var problem = new Field(document, faults).Object(ReadDocument);
        faults.ThrowIfAny();
        return problem;
    }

    public double ReadTime(Field field) =>
        HasWholePeriods ? field.Period(0, LatestTime) : field.Time(0, LatestTime);

    public Brief<TProblem> Prepare(
        Scenario scenario, Baseline? baseline = null, double? changeCost = null)
    {
        var problem = (TProblem)scenario.Problem;
        var price = changeCost ?? problem.ChangeCost ?? DefaultChangeCost(problem);
        return new(scenario, baseline, price);
    }

    /// <summary>
    /// Reads and validates the kind's own fields. Faults are recorded on the fields, never thrown.
    /// </summary>
    protected abstract TProblem Read(Fields document);

    /// <summary>The first is the default.</summary>
    protected abstract IReadOnlyList<Objective> ObjectivesOf(TProblem problem);

    protected abstract IEnumerable<string> TasksOf(TProblem problem);

    protected abstract IEnumerable<Resource> ResourcesOf(TProblem problem);

    protected abstract double DefaultChangeCost(TProblem problem);

    /// <summary>
    /// The problem after a report, or the same instance when the report leaves it alone. It is
    /// called for every report but a retraction, shared types too, so the kind can refuse or react.
    /// A refusal is a fault on the report's fields, which may already hold faults.
    /// </summary>
    /// <param name="situation">With the report's shared part applied.</param>
    protected abstract TProblem Apply(
        TProblem problem, Report report, Fields fields, Situation situation);

    /// <summary>
    /// Judges any plan, however wrong, without throwing. It shares no arithmetic with the search.
    /// </summary>
    protected abstract Verdict Check(Brief<TProblem> brief, Plan plan);

    /// <summary>
    /// Up to <paramref name="count"/> whole plans, each the published plan with the tasks that it
    /// lacks put in a different good place and as little else moved as can be.
    /// </summary>
    protected abstract IEnumerable<Plan> Slots(Brief<TProblem> brief, int count);

    protected abstract IReadOnlyList<Chart> Charts(Brief<TProblem> brief, Plan plan);

    /// <summary>
    /// A plan as the simulator needs it; null for a kind that cannot be simulated.
    /// </summary>
    protected virtual Simulation.PlanNetwork? NetworkOf(Brief<TProblem> brief, Plan plan) => null;

    /// <summary>What is the kind's own in telling how far its work has got.</summary>
    protected virtual WorkRules WorkRulesOf(Brief<TProblem> brief) => new(brief);

    /// <summary>Whether the checker would hold a published row in place.</summary>
    protected virtual bool HasBegun(Brief<TProblem> brief, Assignment published) =>
        brief.Progress.HasBegun(published);

    /// <summary>
    /// The cause of a change where only the kind can know it, such as a demand; null leaves it to
    /// the shared wording.
    /// </summary>
    protected virtual string? CauseOf(Brief<TProblem> brief, Change change) => null;

    /// <summary>
    /// The alerts about the kind's own due dates and deadlines. The plan's rows have their states.
    /// </summary>
    protected virtual IEnumerable<Alert> AlertsOf(Brief<TProblem> brief, Plan plan) => [];

    /// <summary>
    /// The problem without the work that was completed before <paramref name="cutoff"/>, or the
    /// same instance.
    /// </summary>
    protected virtual TProblem WithoutOldWork(
        TProblem problem, Situation situation, double cutoff) => problem;

    /// <summary>The names, due times and costs of its tasks.</summary>
    protected virtual TaskTermsLookup TermsOf(TProblem problem) => (_, _) => null;

    protected virtual DisplayUnits UnitsOf(TProblem problem) => new(HasWholePeriodsIn(problem));

    /// <summary>How much more it costs to move work that is near.</summary>
    protected virtual Steadiness SteadinessOf(TProblem problem) => Steadiness.Usual;

    /// <summary>
    /// Open questions for a planner, such as a meter reading too high to believe.
    /// </summary>
    protected virtual IReadOnlyList<string> QueriesOf(TProblem problem) => [];

    /// <summary>
    /// The reports, without ids, that bring a running scenario in line with a newer export, whose
    /// calendar may start on another day. Null when the kind cannot tell.
    /// </summary>
    protected virtual IReadOnlyList<JsonObject>? ReportsImpliedBy(
        Scenario current, TProblem newer, double at) => null;

    /// <summary>Whether every time of this problem is a whole number of periods.</summary>
    protected virtual bool HasWholePeriodsIn(TProblem problem) => HasWholePeriods;

    /// <summary>
    /// The task that a new report is about, where that is not simply the one it names. The report
    /// is not yet validated, so this must not throw.
    /// </summary>
    protected virtual string? TaskMeant(TProblem problem, Report report) => null;

    private TProblem ReadDocument(Fields fields)
    {
        fields["kind"].OneOf(Name);
        var calendar = fields.Optional("calendar") is { } given ? PlanCalendar.Read(given) : null;
        fields.Owner.Calendar = calendar;
        var name = fields.Optional("name")?.Text();
        var changeCost = fields.Optional("changeCost")?.Number(0, 1e15);
        var nearTerm = fields.Optional("nearTerm")?.Number();
        var confirmWithin = fields.Optional("confirmWithin")?.Number();
        var problem = Read(fields);
        var objectives = fields.Optional("objectives")?.Ids(min: 1);
        fields.Optional("objectives")?.List(item => item.OneOf([.. NamesOfObjectives(problem)]));
        var weights = fields.Optional("weights")?.Map(ReadWeight);
        return problem with
        {
            Name = name,
            Calendar = calendar,
            Objectives = objectives,
            ChangeCost = changeCost,
            NearTerm = nearTerm,
            ConfirmWithin = confirmWithin,
            Weights = weights,
        };

        double ReadWeight(string objective, Field weight)
        {
            var known = NamesOfObjectives(problem).ToList();
            if (!known.Contains(objective))
            {
                var choices = string.Join(", ", known);
                weight.Fault($"there is no objective \"{objective}\"; choose from {choices}");
            }

            return weight.Number();
        }
    }

    private IEnumerable<string> NamesOfObjectives(TProblem problem) =>
        ObjectivesOf(problem).Select(objective => objective.Name);

    Problem IKind.Read(JsonElement document) => Read(document);

    Problem IKind.ReadAccepted(JsonElement document) =>
        new Field(document, new Faults { IsWaived = true }).Object(ReadDocument);

    bool IKind.HasWholePeriodsIn(Problem problem) => HasWholePeriodsIn((TProblem)problem);

    string? IKind.TaskMeant(Problem problem, Report report) => TaskMeant((TProblem)problem, report);

    IReadOnlyList<Objective> IKind.ObjectivesOf(Problem problem) => ObjectivesOf((TProblem)problem);

    IEnumerable<string> IKind.TasksOf(Problem problem) => TasksOf((TProblem)problem);

    IEnumerable<Resource> IKind.ResourcesOf(Problem problem) => ResourcesOf((TProblem)problem);

    Problem IKind.Apply(Problem problem, Report report, Fields fields, Situation situation) =>
        Apply((TProblem)problem, report, fields, situation);

    Brief IKind.Prepare(Scenario scenario, Baseline? baseline, double? changeCost) =>
        Prepare(scenario, baseline, changeCost);

    Verdict IKind.Check(Brief brief, Plan plan) => Check((Brief<TProblem>)brief, plan);

    Steadiness IKind.SteadinessOf(Problem problem) => SteadinessOf((TProblem)problem);

    WorkRules IKind.WorkRulesOf(Brief brief) => WorkRulesOf((Brief<TProblem>)brief);

    bool IKind.HasBegun(Brief brief, Assignment published) =>
        HasBegun((Brief<TProblem>)brief, published);

    string? IKind.CauseOf(Brief brief, Change change) => CauseOf((Brief<TProblem>)brief, change);

    IEnumerable<Plan> IKind.Slots(Brief brief, int count) => Slots((Brief<TProblem>)brief, count);

    IReadOnlyList<Chart> IKind.Charts(Brief brief, Plan plan) =>
        Charts((Brief<TProblem>)brief, plan);

    Simulation.PlanNetwork? IKind.NetworkOf(Brief brief, Plan plan) =>
        NetworkOf((Brief<TProblem>)brief, plan);

    IEnumerable<Alert> IKind.AlertsOf(Brief brief, Plan plan) =>
        AlertsOf((Brief<TProblem>)brief, plan);

    Problem IKind.WithoutOldWork(Problem problem, Situation situation, double cutoff) =>
        WithoutOldWork((TProblem)problem, situation, cutoff);

    TaskTermsLookup IKind.TermsOf(Problem problem) => TermsOf((TProblem)problem);

    DisplayUnits IKind.UnitsOf(Problem problem) => UnitsOf((TProblem)problem);

    IReadOnlyList<string> IKind.QueriesOf(Problem problem) => QueriesOf((TProblem)problem);

    IReadOnlyList<JsonObject>? IKind.ReportsImpliedBy(Scenario current, Problem newer, double at) =>
        ReportsImpliedBy(current, (TProblem)newer, at);
}
