namespace Replan.Scheduling.Ships.Tests;

/// <summary>The searches against every plan of tiny problems, each judged by the checker.</summary>
public class BruteForceTests
{
    /// <summary>Seeds for problems without parts, budgets and splits, and with them.</summary>
    public static TheoryData<int, bool> Seeds(int plain, int supplied) =>
    [
        .. Enumerable.Range(1, plain).Select(seed => (seed, false)),
        .. Enumerable.Range(1, supplied).Select(seed => (seed, true)),
    ];

    [Theory, MemberData(nameof(Seeds), 36, 30)]
    public void Exact_methods_prove_the_true_front_or_that_there_is_none(int seed, bool isSupplied)
    {
        var scenario = Fleets.Tiny(seed);
        if (isSupplied) scenario = scenario.WithSupplies(seed);
        var objectives = new SearchSettings(scenario, new SolveOptions()).Objectives;
        var valid = Fleets.Product(ShipCycle.AllOf(scenario.Ships()).Select(EveryCycle))
            .Select(choice => Planner.Check(scenario, Fleets.Cycles(scenario, choice)))
            .Where(verdict => verdict.Violations.Count == 0);
        var front = Pareto.Front(valid.Select(one => Losses(one.Objectives)), point => point);

        foreach (var method in seed <= 12 ? ["default", "exact", "cp-sat"] : new[] { "default" })
        {
            var result = scenario.Solve(work: 5000, method, threads: method == "default" ? 2 : 1);
            Assert.Equal(
                front.Count == 0 ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
            Assert.Equal(front, result.Plans.Select(plan => Losses(plan.Objectives)));
        }

        double[] Losses(IReadOnlyDictionary<string, double> values) =>
            [.. objectives.Select(objective => objective.ToLoss(values[objective.Name]))];
    }

    [Theory, MemberData(nameof(Seeds), 30, 30)]
    public void The_price_of_every_start_is_what_a_recount_gives(int seed, bool isSupplied)
    {
        var scenario = Fleets.Tiny(seed, mostShips: 6);
        if (isSupplied) scenario = scenario.WithSupplies(seed);
        var brief = Fleets.Kind.Prepare(scenario);
        var cycles = ShipCycle.AllOf(brief.Problem);
        var objectives = new SearchObjectives(
            brief.Problem, cycles, [new Objective("readiness"), new Objective("readiness:q0")]);
        var model = ShipsSearchModelBuilder.ForCycles(brief, cycles, objectives);
        var rates = new Rates(0, 0, [1, 0.5]);
        var rng = new Rng(seed);
        var move = new HeatBathMove(model, new CycleTargets(brief, model, 0), rng);
        var load = move.Load;
        var table = new PriceTable(load);
        var prices = new double[100];
        load.ResetPenalties(3);
        move.StartFrom(ShipsConstruction.AtRandom(model, rng));
        foreach (var (index, ship) in model.Ships.Index())
        {
            move.Move(index, rates, temperature: 1, pull: 0.3f);
            var verdict = Planner.Check(scenario, ShipsPlanWriter.Write(model, move.Solution));
            Assert.Equal(verdict.Violations.Count == 0, move.Harm == 0);
            Assert.Equal(verdict.Objectives["readiness"], objectives.FirstValue(move.Score));
            Assert.Equal(verdict.Objectives["cost"], move.Score.Cost, 4);

            var modes = move.Solution.ModesOf(index).ToArray();
            var start = model.CellOf(move.Solution.Starts[index]);
            var without = After(start, -1);
            table.Fill(ship, rates.Unready);
            table.PriceEveryStart(ship, modes, ship.Length(modes), prices);
            for (var period = 0; ship.IsFree && period < ship.Length(modes); period++)
            {
                var cell = model.CellOf(period);
                Assert.Equal(prices[period], table.OfCycle(ship, cell, modes), 1e-6);
                Assert.Equal(After(cell, 1) - without, prices[period], 1e-3);
                After(cell, -1);
            }

            var price = table.OfCycle(ship, start, modes);
            Assert.Equal(After(start, 1) - without, price, 1e-3);

            double After(int from, float sign)
            {
                load.PutCycle(ship, from, modes, sign);
                load.Recount(ship);
                return load.Penalty + rates.Of(move.Score);
            }
        }
    }

    [Theory, MemberData(nameof(Seeds), 24, 40)]
    public void A_replan_makes_the_fewest_moves_that_keep_every_rule(int seed, bool isSupplied)
    {
        var first = Fleets.Tiny(seed, mostSlack: 1).Edit(document =>
        {
            document["changeCost"] = 1e6;
            document["horizon"] = 12;
            document["repeat"] = false;
            document.At("resources", 1)["capacity"] = 5;
        });
        if (isSupplied) first = first.WithSupplies(seed).Edit(document => document["nearTerm"] = 0);
        var published = first.Solve();
        var from = new Rng(seed, 1).Between(2, 8);
        var scenario = first.After(
            $$"""
            {"id": "r", "type": "resource-down", "at": 1, "resource": "crew", "units": 3,
             "from": {{from}}, "until": {{from + 2}}}
            """);
        if (isSupplied)
        {
            scenario = scenario.After(
                $$$"""
                {"id": "cut", "type": "budget-changed", "at": 1,
                 "budget": {"id": "cut", "from": {{{from - 2}}}, "to": {{{from}}}, "amount": 9}}
                """);
        }

        var brief = Fleets.Kind.Prepare(scenario, new Baseline(published.Plan()));
        var ships = ShipsCommitments.AllOf(brief);
        var movesOfValidPlans =
            from choice in Fleets.Product(ships.Select(ship => Timetables(ship, 0, 0).ToList()))
            let plan = new Plan([.. choice.SelectMany(rows => rows)])
            let moves = PlanDiff.Between(published.Plan(), plan).Count(change => change.IsMove)
            orderby moves
            where ShipsChecker.Check(brief, plan).Violations.Count == 0
            select (int?)moves;
        var fewest = movesOfValidPlans.FirstOrDefault();

        var result = scenario.Replan(published);
        Assert.Equal(fewest is not null, result.KeepsEveryRule);

        // Work that a closure interrupts is also done soon, which can be worth a move.
        var waits = ships.Any(ship => ship.Open.Any(docking => docking.WaitsSince is not null));
        if (fewest is not null && !waits) Assert.Equal(fewest, result.Moved().Count());
    }

    private static List<(int Start, int[] Modes)> EveryCycle(ShipCycle cycle)
    {
        var choices = cycle.Jobs.Select(job => Enumerable.Range(0, job.Variants.Length));
        return
        [
            .. from modes in Fleets.Product(choices)
               let steps = cycle.Jobs.Zip(modes, (job, i) => job.Variants[i].Length + job.Service)
               let starts = cycle.Ship.Start is null ? steps.Sum() : 1
               from start in Enumerable.Range(cycle.Ship.Start ?? 0, starts)
               select (start, modes),
        ];
    }

    private static IEnumerable<Assignment[]> Timetables(CommittedShip ship, int row, int since)
    {
        if (row == ship.Open.Count)
        {
            return [[.. ship.Begun.Select(docking => docking.Kept).OfType<Assignment>()]];
        }

        var open = ship.Open[row];
        var slack = Math.Min(open.Most - open.Least, open.WaitsSince is null ? 99 : 20);
        return
            from start in Enumerable.Range(since + open.Least, slack + 1)
            from variant in open.Variants
            from rest in Timetables(ship, row + 1, start + variant.Length)
            select (Assignment[])[ship.Cycle.Row(open.Job, open.Pass, start, variant), .. rest];
    }
}
