using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Replan.Scheduling.Kinds;

namespace Replan.Scheduling.Tests;

/// <summary>
/// A schedule at one moment: what has been reported, and the plan that was published after it.
/// </summary>
internal sealed record Moment(Scenario Scenario, Result Result)
{
    private static readonly SolveOptions Quickly = new() { Work = 1, Threads = 1 };

    public Plan Plan => Result.Plan();

    public double Now => Scenario.Situation.Now;

    public Report Last => Scenario.Reports[^1];

    public Baseline Baseline => new(Plan, Scenario.Reports.Count);

    /// <summary>The rows of tasks, which leaves out a team's break.</summary>
    public IEnumerable<Assignment> Rows =>
        Plan.Assignments.Where(row => Scenario.Outline.Tasks.Contains(row.Task));

    public static Moment Opening(Scenario scenario) =>
        new(scenario, Planner.Solve(scenario, Quickly with { Work = 5 }));

    /// <summary>
    /// Takes a report and re-plans. The plan goes through its stored form, as in the services.
    /// </summary>
    /// <param name="at">A number or a date.</param>
    public Moment Then(string type, object at, object? fields = null)
    {
        var report = JsonSerializer.SerializeToNode(fields ?? new object(), Json.Options)
            ?? new JsonObject();
        report["id"] = $"r{Scenario.Reports.Count + 1}";
        report["type"] = type;
        report["at"] = JsonSerializer.SerializeToNode(at);
        var next = Scenario.After(report.ToJsonString());
        var result = Planner.Solve(next, Quickly, Baseline);
        var stored = PackedPlan.Unpack(Plan, PackedPlan.Of(result.Plan(), Plan));
        return new Moment(next, result.Plans.Count > 0
            ? result with { Plans = [stored], Chosen = 0 }
            : result with { LeastHarmful = stored });
    }

    /// <summary>Reports on a row, by its pass where tasks recur.</summary>
    public Moment ThenOf(Assignment row, string type, object at) =>
        Then(type, at, new { task = row.Task, pass = row.Pass });

    public Result Replanned() => Planner.Solve(Scenario, Quickly, Baseline);

    public IEnumerable<Assignment> RowsLike(Assignment row) =>
        Plan.Assignments.Where(other => other.Task == row.Task && other.Pass == row.Pass);

    /// <summary>The other tasks of a fleet's visit.</summary>
    public IEnumerable<Assignment> MatesOf(Assignment row) => Scenario.Kind.Name != "fleet"
        ? []
        : Plan.Assignments.Where(other =>
            other.Task != row.Task && other.Asset == row.Asset && other.Start == row.Start);

    public override string ToString() =>
        string.Join('\n', Scenario.Reports.Select(report => report.Document));
}

/// <summary>
/// A seeded run of reports on a kind's sample, late, contradicting and mistaken ones among them,
/// with a re-plan after each.
/// </summary>
internal sealed class Story
{
    /// <summary>
    /// Stands for a kind of its own, as its times are finer and its vehicles keep driving.
    /// </summary>
    public const string FleetInHours = "fleet in hours";

    private const int Length = 24;
    private static readonly ConcurrentDictionary<(string Kind, int Seed), Lazy<Story>> Told = [];

    private readonly Rng _rng;
    private readonly List<Moment> _moments = [];

    private Story(string kind, int seed)
    {
        _rng = new Rng(seed);
        var sample = kind == FleetInHours
            ? VansInHours()
            : AllKinds.Registry.Named(kind).OpenSample($"{kind}-demo.json");
        var first = Moment.Opening(sample);
        Step = Math.Ceiling(
            first.Rows.Select(row => row.Start).Order().ElementAt(first.Rows.Count() / 2) / 8) + 1;
        ConfirmWithin = seed % 2 == 0 ? Step : null;
        _moments.Add(
            first with
            {
                Scenario = Scenario.Of(
                    sample.Kind, sample.Problem with { ConfirmWithin = ConfirmWithin }),
            });
        while (_moments.Count <= Length) _moments.Add(Next(_moments[^1]));
    }

    /// <summary>A whole number of periods in which a few tasks begin.</summary>
    public double Step { get; }

    public double? ConfirmWithin { get; }

    public IReadOnlyList<Moment> Moments => _moments;

    public IEnumerable<(Moment Before, Moment After)> Turns => _moments.Zip(_moments.Skip(1));

    /// <summary>Each story is told once, and every law is held against it.</summary>
    public static Story Of(string kind, int seed) =>
        Told.GetOrAdd((kind, seed), _ => new(() => new Story(kind, seed))).Value;

    private static Scenario VansInHours() => AllKinds.Registry.Read(Json.ToElement(new
    {
        kind = "fleet",
        calendar = new { start = "2027-01-04", unit = "day" },
        waiting = "on-road",
        horizon = 90,
        workshops = Json.Parse("""
            [{"id": "yard", "teams": 2, "opens": "08:00", "closes": "17:00", "setupCost": 40,
              "workingDays": ["mon", "tue", "wed", "thu", "fri"],
              "repairs": {"oil": {"hours": 1.5, "cost": 90}, "test": {"hours": 4, "cost": 150}, "clutch": {"hours": 12, "cost": 700}}}]
            """),
        vehicles = Enumerable.Range(1, 8).Select(van => new
        {
            id = $"van-{van}",
            components = new object[]
            {
                new { id = "oil", everyDays = 200, lastRepair = (3 * van) - 198 },
                new { id = "test", due = 4 * van, deadline = (4 * van) + 10 },
                new { id = "clutch", due = 70 - (5 * van) },
            },
        }),
    }));

    private Moment Next(Moment moment)
    {
        var now = moment.Now + _rng.Next((int)Step + 1);
        var near = moment.Rows.Where(row => row.State != WorkState.Done && row.Start >= 0)
            .OrderBy(row => Math.Abs(row.Start - now)).Take(4).ToList();
        if (near.Count == 0) return moment.Then(ReportType.Clock, now);
        var row = near[_rng.Next(near.Count)];
        var at = _rng.Chance(0.25) ? Math.Max(0, now - (2 * Step)) : now;
        var resource = row.Resource ?? moment.Scenario.Outline.Resources[0].Id;
        var mistake = moment.Scenario.Reports.IsEmpty
            ? null
            : moment.Scenario.Reports[^_rng.Between(1, Math.Min(3, moment.Scenario.Reports.Count))];
        try
        {
            return _rng.Next(14) switch
            {
                < 3 => moment.ThenOf(row, ReportType.Started, at),
                < 6 => moment.ThenOf(row, ReportType.Completed, at),
                6 => moment.ThenOf(row, ReportType.Missed, now),
                7 => moment.Then(ReportType.ResourceDown, at, new { resource, until = at + Step }),
                8 => moment.Then(
                    ReportType.Pinned,
                    now,
                    new { task = row.Task, pass = row.Pass, start = now + Step }),
                9 => moment.ThenOf(row, ReportType.Breakdown, at),
                < 12 => moment.Then(ReportType.Retracted, now, new { report = mistake?.Id }),
                _ => moment.Then(ReportType.Clock, now),
            };
        }
        catch (BadInputException)
        {
            // A random report may be one that the kind does not take, or that contradicts a fact.
            return moment.Then(ReportType.Clock, now);
        }
    }
}
