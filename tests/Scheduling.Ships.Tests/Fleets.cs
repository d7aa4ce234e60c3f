using System.Text.Json.Nodes;

namespace Replan.Scheduling.Ships.Tests;

/// <summary>Problems, plans and reports for the tests.</summary>
internal static class Fleets
{
    private static readonly string[] Objectives =
    [
        "readiness", "cost", "cost,cycle", "readiness:q0,readiness:q1", "readiness,cost",
        "availability",
    ];

    public static ShipsKind Kind { get; } = new();

    /// <summary>
    /// Three ships take turns in one dock: a/0 at 0, b/0 at 5, c/0 at 10, each for 4, and again
    /// every 20.
    /// </summary>
    public static Scenario InTurn(
        int slack = 3, int docks = 1, bool repeat = true) => Kind.Open($$$"""
        {"kind": "ships", "horizon": 60, "repeat": {{{(repeat ? "true" : "false")}}},
         "readinessTarget": 0.6,
         "resources": [{"id": "dock", "capacity": {{{docks}}}, "cost": 10}],
         "maintenance": [{"id": "refit", "modes": [{"duration": 4, "uses": {"dock": 1}}]}],
         "classes": [{"id": "k", "cycle": [{"maintenance": "refit", "service": 16,
          "slack": {{{slack}}}}]}],
         "squadrons": [{"id": "all", "minAvailable": 0.2}],
         "ships": [{"id": "a", "class": "k", "squadron": "all", "start": 0},
             {"id": "b", "class": "k", "squadron": "all", "start": 5},
                   {"id": "c", "class": "k", "squadron": "all", "start": 10}]}
        """);

    public static Scenario Edit(this Scenario scenario, Action<JsonNode> edit)
    {
        var document = JsonObject.Create(Json.ToElement(scenario.Problem)) ?? [];
        edit(document);
        return Kind.Open(document.ToJsonString());
    }

    public static JsonNode At(this JsonNode node, params object[] path) =>
        path.Aggregate(node, (here, step) =>
            (step is int index ? here[index] : here[(string)step])
                ?? throw new KeyNotFoundException());

    public static ShipsProblem Ships(this Scenario scenario) => (ShipsProblem)scenario.Problem;

    public static Assignment Pass(this Result result, string task, int pass) =>
        result.Plan().Assignments.Single(row => row.Task == task && row.Pass == pass);

    public static IEnumerable<string> Moved(this Result result) =>
        result.Plan().Changes.Where(change => change.IsMove)
            .Select(change => $"{change.Task}@{change.After?.Pass}");

    /// <summary>
    /// Pass 0 of unbroken cycles, from each ship's start and modes in the order it does its jobs.
    /// </summary>
    public static Plan Cycles(Scenario scenario, IEnumerable<(int Start, int[] Modes)> ships) =>
        new(
        [
            .. ShipCycle.AllOf(scenario.Ships()).Zip(ships)
                .SelectMany(
                    ship => ship.First.Rows(
scenario.Ships(), ship.Second.Start, VariantsOf(ship.First, ship.Second.Modes)))
                .Where(row => row.Pass == 0),
        ]);

    /// <summary>A problem small enough to try every plan of.</summary>
    public static Scenario Tiny(int seed, int mostShips = 3, int mostSlack = 0)
    {
        var rng = new Rng(seed);
        var unit = rng.Chance(0.25) ? 2 : 1;
        var horizon = rng.Between(6, 14);
        var document = new
        {
            kind = "ships",
            objectives = Objectives[seed % Objectives.Length].Split(','),
            horizon = horizon * unit,
            repeat = rng.Chance(0.5),
            readinessTarget = rng.Chance(0.5) ? 0.6 : 1,
            resources = new object[]
            {
                new { id = "dock", capacity = rng.Between(1, 3), cost = 1.25 },
                new
                {
                    id = "crew",
                    capacity = Many(horizon * unit, period => period / unit == 3 ? 3 : 5),
                    cost = 3,
                },
            },
            maintenance = Many(2, kind => new
            {
                id = $"m{kind}",
                modes = Many(2 - kind, _ => new
                {
                    duration = unit * rng.Between(1, 2),
                    uses =
                    new { dock = rng.Between(0, 3) > 0 ? 1 : 0, crew = rng.Next(4) }
                }),
            }),
            classes = Many(2, steps => new
            {
                id = $"k{steps}",
                cycle = Many(steps + 1, step => new
                {
                    maintenance = $"m{step}",
                    service = unit * (rng.Between(2, 3) - (step * (unit - 1))),
                    slack =
                        rng.Between(0, mostSlack),
                }),
            }),
            squadrons = Many(
                2,
                squadron => new { id = $"q{squadron}", minAvailable = rng.Chance(0.15) ? 0.5 : 0 }),
            ships = Many(rng.Between(2, mostShips), ship => rng.Next(2) is var steps ? new
            {
                id = $"s{ship}",
                @class = $"k{steps}",
                squadron = $"q{ship % 2}",
                firstStep = rng.Next(steps + 1),
                start = ship == 2 || rng.Chance(0.3) ? unit * rng.Between(-2, 9) : (int?)null,
            } : null),
            demands = Many(
                rng.Next(2),
                _ => new { id = "d", from = 2 * unit, to = 4 * unit, ships = rng.Between(1, 2) }),
        };
        return Scenario.Read(Kind, Json.ToElement(document));
    }

    public static IEnumerable<T[]> Product<T>(IEnumerable<IEnumerable<T>> choices) =>
        choices.Aggregate<IEnumerable<T>, IEnumerable<T[]>>(
        [[]], (heads, options) =>
            heads.SelectMany(head => options.Select(option => (T[])[.. head, option])));

    /// <summary>
    /// A tiny problem of two ships with some of a split, a part and a budget, tight enough to bind.
    /// </summary>
    public static Scenario WithSupplies(this Scenario tiny, int seed)
    {
        var rng = new Rng(seed, 3);
        var problem = tiny.Ships();
        var features = rng.Between(1, 7);
        var maintenance = problem.Maintenance.ToArray();
        if ((features & 1) != 0)
        {
            maintenance[1] = new("m1", [maintenance[1].Modes[0] with { Duration = 2 }])
            {
                Split = new SplitTerms(rng.Next(3), MinPart: 1, MaxPause: 2),
            };
            maintenance[0] = new("m0", [.. maintenance[0].Modes.Select(InDock)]);
            problem = problem with { Ships = [.. problem.Ships.Select(WithBothSteps)] };
        }

        if ((features & 2) != 0)
        {
            maintenance[0] = new("m0", [.. maintenance[0].Modes.Select(Consuming)]);
            Delivery[] deliveries = [new("d", rng.Between(2, 7), rng.Between(2, 9))];
            problem = problem with { Parts = [new("seal", rng.Between(0, 2), 0.5, deliveries)] };
        }

        if ((features & 4) != 0)
        {
            var from = rng.Next(4);
            var squadron = rng.Chance(0.3) ? "q0" : null;
            var budget = new MaintenanceBudget("b", from, from + 5, rng.Between(5, 30), squadron);
            problem = problem with { Budgets = [budget] };
        }

        problem = problem with { Maintenance = maintenance, Ships = [.. problem.Ships.Take(2)] };
        return Scenario.Read(Kind, Json.ToElement(problem));

        static Ship WithBothSteps(Ship ship, int index) =>
            index == 0 ? ship with { Class = "k1" } : ship;

        static Mode InDock(Mode mode) =>
            mode with { Uses = new Dictionary<string, int>(mode.Uses) { ["dock"] = 1 } };

        Mode Consuming(Mode mode) =>
            mode with { Consumes = new Dictionary<string, int> { ["seal"] = rng.Next(3) } };
    }

    private static Variant[] VariantsOf(ShipCycle cycle, int[] indexes) =>
        [.. cycle.Jobs.Zip(indexes, (job, index) => job.Variants[index])];

    private static T[] Many<T>(int count, Func<int, T> make) =>
        [.. Enumerable.Range(0, count).Select(make)];
}
