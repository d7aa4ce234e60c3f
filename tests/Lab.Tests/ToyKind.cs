namespace Replan.Lab.Tests;

internal sealed record ToyProblem(double Floor) : Problem("toy");

/// <summary>
/// One task, whose plan spells out its own objectives: cost is its start, and lateness its length.
/// It may not start before the floor. Each method's result is thus known in advance.
/// </summary>
internal sealed class ToyKind(string name = "toy") : Kind<ToyProblem>
{
    private static readonly Parameter Extra =
        Parameter.Number("extra", "Added to the cost", 0, 0, 100);
    private static readonly Parameter Heat = Parameter.Number("heat", "Best at 0.01", 1, 1e-4, 100);
    private static readonly Parameter Share =
        Parameter.Number("share", "Best at 0.7; no plan above 0.9", 0.2, 0, 1);
    private static readonly Parameter Size = Parameter.Whole("size", "Best at 7", 2, 1, 12);
    private static readonly Parameter Move =
        Parameter.Choice("move", "Best is swap", "shift", "swap", "flip");
    private static readonly Parameter Note = Parameter.Text("note", "Changes nothing");

    public override string Name => name;

    public override bool HasWholePeriods => false;

    public override int LatestTime => 1_000_000;

    public override IReadOnlyList<string> ReportTypes => [];

    public override IReadOnlyList<Method> Methods { get; } =
    [
        Way("default", Descend, Extra),
        Way("seeded", (floor, settings) => One(floor + settings.Seed)),
        Way("patient", (floor, settings) => One(floor + (1000 / settings.Budget.Left))),
        Way("flaky", (floor, settings) => settings.Seed == 1 ? One(floor) : new Outcome([])),
        Way("cheat", (floor, _) => One(floor - 1)),
        Way("picky", (_, _) => throw new BadInputException("floor", "is too <high>")),
        Way("broken", (_, _) => throw new InvalidOperationException("out of order")),
        Way("stingy", (floor, _) =>
            new Outcome([new Plan([new Assignment("short", null, floor, floor + 1)])])),
        Way(
            "front",
            (floor, _) => new Outcome([At(floor, 10), At(floor + 5, 5), At(floor + 10, 0)])),
        Way("ends", (floor, _) => new Outcome([At(floor, 10), At(floor + 10, 0)])),
        Way("bowl", (floor, settings) =>
            settings.Number(Share) > 0.9 ? new Outcome([]) : One(floor + Bowl(settings)),
            Heat, Share, Size, Move, Note),
        Way(
            "bowl-front",
            (floor, settings) => new Outcome([At(floor, 50), At(floor + Bowl(settings), 0)]),
            Share),
        Way("lucky", (floor, settings) =>
            One(floor + 10 + ((settings.Seed <= 2 ? -1 : 1) * settings.Number(Extra) / 10)), Extra),
    ];

    public static NamedProblem Problem(
        double floor = 100, string name = "toy", string kind = "toy") =>
        new(name, Scenario.Of(new ToyKind(kind), new ToyProblem(floor)));

    protected override ToyProblem Read(Fields document) => new(document["floor"].Number());

    protected override IReadOnlyList<Objective> ObjectivesOf(ToyProblem problem) =>
        [new("cost"), new("lateness"), new("profit", IsMaximised: true)];

    protected override IEnumerable<string> TasksOf(ToyProblem problem) => ["task", "short"];

    protected override IEnumerable<Resource> ResourcesOf(ToyProblem problem) => [];

    protected override double DefaultChangeCost(ToyProblem problem) => 0;

    protected override ToyProblem Apply(
        ToyProblem problem, Report report, Fields fields, Situation situation) => problem;

    protected override Verdict Check(Brief<ToyProblem> brief, Plan plan)
    {
        var row = plan.Assignments[0];
        return new Verdict(
            row.Start < brief.Problem.Floor ? [new Violation("floor", "starts too early")] : [],
            new Dictionary<string, double>
            {
                ["cost"] = row.Start,
                ["lateness"] = row.End - row.Start,
                ["profit"] = 300 - row.Start,
                ["shortfall"] = row.Task == "short" ? 3 : 0,
            });
    }

    protected override IEnumerable<Plan> Slots(Brief<ToyProblem> brief, int count) => [];

    protected override IReadOnlyList<Chart> Charts(Brief<ToyProblem> brief, Plan plan) => [];

    private static Method Way(
        string name, Func<double, SearchSettings, Outcome> search, params Parameter[] parameters) =>
        Method.Of<ToyProblem>(
            name, name, (brief, settings) => search(brief.Problem.Floor, settings), parameters);

    private static Plan At(double cost, double lateness) =>
        new([new Assignment("task", null, cost, cost + lateness)]);

    private static Outcome One(double cost) => new([At(cost, 1)]);

    /// <summary>
    /// Tells of two worse plans, then of its own, then of a better one that it does not return.
    /// </summary>
    private static Outcome Descend(double floor, SearchSettings settings)
    {
        var cost = floor + settings.Number(Extra);
        foreach (var above in (double[])[50, 0.5, 0, -5])
        {
            // Each pause is a fifth of the time so far, which keeps the steps apart however slow
            // the machine.
            Thread.Sleep(1 + (int)(200 * settings.Budget.Elapsed));
            settings.Budget.Found(cost + above);
        }

        return One(cost) with
        {
            Bounds = new Dictionary<string, double> { ["cost"] = 0.8 * floor },
        };
    }

    private static double Bowl(SearchSettings settings) =>
        Math.Pow(Math.Log10(settings.Number(Heat)) + 2, 2)
        + (40 * Math.Pow(settings.Number(Share) - 0.7, 2))
        + (0.2 * Math.Pow(settings.Whole(Size) - 7, 2)) + (settings.Text(Move) == "swap" ? 0 : 4);
}
