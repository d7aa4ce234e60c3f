using System.Diagnostics;
using Replan.Scheduling;
using Replan.Scheduling.Fleet;

namespace Replan.Benchmarks;

/// <summary>The fleet suite's parts on uncertain failure days and on the simulated year.</summary>
internal static class FleetRisk
{
    private const int Seeds = 3;
    private const int RunsForSaving = 24;

    private static readonly FleetKind Kind = new();

    /// <summary>How many of the 100 published plans for 20 cars our front dominates.</summary>
    public static void Front(ReferenceData data)
    {
        var scenario = data.Load(Kind, "public/fleet-risk/cars-20.json");
        var lines = File.ReadAllLines(data.PathOf("public/fleet-risk/cars-20-front.csv"));
        var objectives = lines[0].Split(',');
        var published = lines.Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), double.Parse))
            .ToList();
        var counts = new List<int>();
        Suite.Header("Seed", "Seconds", "Plans", "Published plans dominated", "Most by one plan");
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var result = Planner.Solve(scenario, new SolveOptions { Seconds = 10, Seed = seed });
            var ours = result.Plans
                .Select(plan => Array.ConvertAll(objectives, name => plan.Objectives[name]))
                .ToList();
            counts.Add(
                published.Count(theirs => ours.Exists(own => Pareto.Dominates(own, theirs))));
            var most = ours.Max(own => published.Count(theirs => Pareto.Dominates(own, theirs)));
            Suite.Row(seed, result.Run?.Seconds, ours.Count, counts[^1], most);
        }

        Suite.Target(
            $"the front dominates at least 90 of the {published.Count} published plans in 10 s",
            $"at least {counts.Min()}, over {Seeds} seeds",
            counts.Min() >= 90);
    }

    /// <summary>
    /// The time of one comparison, and what re-planning saves made-up fleets with assumed lives.
    /// </summary>
    public static void Year()
    {
        var inHours = Open(new MadeUpFleets(40, seed: 11).InHours(vansPerBay: 35));
        var clock = Stopwatch.StartNew();
        var usual = Kind.SimulateYear(inHours, new YearOptions(), CancellationToken.None);
        Suite.Target(
            "a simulated year of 40 vehicles in 10 s",
            $"{clock.Elapsed.TotalSeconds:0.#} s for {usual.Runs} runs of each of three policies",
            clock.Elapsed.TotalSeconds <= 10);

        var inDays = Open(new MadeUpFleets(40, seed: 12).InDays());
        Suite.Header(
            "Fleet",
            "Policy",
            "Cost",
            "Days off the road",
            "Failures",
            "Missed deadlines",
            "Saved by re-planning");
        Compare("40 vans in hours", inHours, extraTeams: 0);
        Compare("40 vans in whole days, 9 teams", inDays, extraTeams: 4);
        Compare("40 vans in whole days, 7 teams", inDays, extraTeams: 2);
        foreach (var assumption in usual.Assumptions) Console.WriteLine(assumption);
    }

    private static void Compare(string name, Scenario scenario, int extraTeams)
    {
        var options = new YearOptions { Runs = RunsForSaving, ExtraTeams = extraTeams };
        var year = Kind.SimulateYear(scenario, options, CancellationToken.None);
        foreach (var policy in year.Policies)
        {
            var saved = year.Savings.FirstOrDefault(
                saving => saving.Against == policy.Policy)?.Cost;
            var percent = 100 / policy.Cost.Value;
            var saving = saved is null
                ? ""
                : $"{saved.Value * percent:0.0}% "
                    + $"({saved.Low * percent:0.0} to {saved.High * percent:0.0})";
            Suite.Row(
                name,
                policy.Policy,
                Math.Round(policy.Cost.Value),
                policy.DaysOffRoad.Value,
                policy.Failures.Value,
                policy.MissedDeadlines.Value,
                saving);
        }
    }

    private static Scenario Open(FleetProblem fleet) => Scenario.Read(Kind, Json.ToElement(fleet));
}
