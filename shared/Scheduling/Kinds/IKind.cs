using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling;

/// <summary>
/// All that the services know of a kind of problem. Implement it by deriving from
/// <see cref="Kind{TProblem}"/>.
/// </summary>
public interface IKind
{
    internal const int UsualDaysKept = 30;

    /// <summary>The <c>kind</c> of its documents.</summary>
    string Name { get; }

    /// <summary>Whether every time is a whole number of periods.</summary>
    bool HasWholePeriods { get; }

    /// <summary>
    /// Whether a task comes round again, so that the kind itself records starts, ends, pins and
    /// breakdowns.
    /// </summary>
    bool TasksRecur { get; }

    /// <summary>The latest time that a report may speak of.</summary>
    int LatestTime { get; }

    /// <summary>For how many days completed work and past outages stay in a schedule.</summary>
    int DaysKept => UsualDaysKept;

    /// <summary>How much more it costs to move work that is near.</summary>
    Steadiness SteadinessOf(Problem problem) => Steadiness.Usual;

    /// <summary>The reports that it takes besides <see cref="ReportType.Shared"/>.</summary>
    IReadOnlyList<string> ReportTypes { get; }

    /// <summary>The ways to solve it; the first is the tuned default.</summary>
    IReadOnlyList<Method> Methods { get; }

    /// <summary>
    /// The figures of a plan that its search minimises before any objective. Neither an
    /// alternative nor the knee of a front gives way in them.
    /// </summary>
    IReadOnlyList<string> FirstPriorities => [];

    /// <exception cref="BadInputException">The document has faults.</exception>
    Problem Read(JsonElement document);

    /// <summary>
    /// Reads a document that was accepted once, or derived from one, without judging it again.
    /// </summary>
    Problem ReadAccepted(JsonElement document) => Read(document);

    /// <summary>The objectives that may be selected; the first is the default.</summary>
    IReadOnlyList<Objective> ObjectivesOf(Problem problem);

    IEnumerable<string> TasksOf(Problem problem);

    IEnumerable<Resource> ResourcesOf(Problem problem);

    double ReadTime(Field field);

    /// <summary>Whether every time of this problem is a whole number of periods.</summary>
    bool HasWholePeriodsIn(Problem problem) => HasWholePeriods;

    /// <summary>Reads a time as finely as this problem counts it.</summary>
    double ReadTime(Field field, Problem problem) =>
        HasWholePeriodsIn(problem) ? field.Period(0, LatestTime) : field.Time(0, LatestTime);

    /// <summary>
    /// The task that a new report is about, where that is not simply the one it names.
    /// </summary>
    string? TaskMeant(Problem problem, Report report) => null;

    Problem Apply(Problem problem, Report report, Fields fields, Situation situation);

    Brief Prepare(Scenario scenario, Baseline? baseline = null, double? changeCost = null);

    Verdict Check(Brief brief, Plan plan);

    WorkRules WorkRulesOf(Brief brief) => new(brief);

    /// <summary>Whether a published row has begun, so that a new plan must not move it.</summary>
    bool HasBegun(Brief brief, Assignment published);

    string? CauseOf(Brief brief, Change change);

    IEnumerable<Plan> Slots(Brief brief, int count);

    IReadOnlyList<Chart> Charts(Brief brief, Plan plan);

    /// <summary>
    /// A plan as the simulator needs it; null for a kind that cannot be simulated.
    /// </summary>
    Simulation.PlanNetwork? NetworkOf(Brief brief, Plan plan) => null;

    IEnumerable<Alert> AlertsOf(Brief brief, Plan plan) => [];

    Problem WithoutOldWork(Problem problem, Situation situation, double cutoff) => problem;

    /// <summary>The names, due times and costs of its tasks.</summary>
    TaskTermsLookup TermsOf(Problem problem) => (_, _) => null;

    DisplayUnits UnitsOf(Problem problem) => new(HasWholePeriodsIn(problem));

    IReadOnlyList<string> QueriesOf(Problem problem);

    IReadOnlyList<JsonObject>? ReportsImpliedBy(Scenario current, Problem newer, double at);
}

public sealed record Objective(string Name, bool IsMaximised = false)
{
    /// <summary>The value on a scale where less is better.</summary>
    public double ToLoss(double value) => IsMaximised ? -value : value;
}
