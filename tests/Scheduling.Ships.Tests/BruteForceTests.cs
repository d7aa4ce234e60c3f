namespace Replan.Scheduling.Ships.Tests;

/// <summary>The searches against every plan of tiny problems, each judged by the checker.</summary>
public class BruteForceTests
{
    public static TheoryData<int> Seeds(int count) => [.. Enumerable.Range(1, count)];

    [Theory, MemberData(nameof(Seeds), 36)]
    public void Exact_methods_prove_the_true_front_or_that_there_is_none(int seed)
    {
        var scenario = Fleets.Tiny(seed);
        var objectives = new SearchSettings(scenario, new SolveOptions()).Objectives;
        var ships = ShipCycle.AllOf(scenario.Ships()).Select(cycle => (
            from modes in Fleets.Product(
                cycle.Jobs.Select(job => Enumerable.Range(0, job.Modes.Count)))
            let length = cycle.Jobs
                .Select((job, position) => job.Modes[modes[position]].Duration + job.Service)
                .Sum()
            from start in Enumerable.Range(
                cycle.Ship.Start ?? 0, cycle.Ship.Start is null ? length : 1)
            select (start, modes)).ToList());
        var valid = Fleets.Product(ships)
            .Select(choice => Planner.Check(scenario, Fleets.Cycles(scenario, choice)))
            .Where(verdict => verdict.Violations.Count == 0);
        var front = Pareto.Front(
            valid.Select(verdict => Losses(verdict.Objectives)), point => point);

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

    [Theory, MemberData(nameof(Seeds), 30)]
    public void The_price_of_every_start_is_what_a_recount_gives(int seed)
    {
        var scenario = Fleets.Tiny(seed, mostShips: 6);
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
                Assert.Equal(After(cell, 1) - without, prices[period], 1e-3);
                Assert.Equal(prices[period], table.OfCycle(ship, cell, modes), 1e-6);
                After(cell, -1);
            }

            Assert.Equal(After(start, 1) - without, table.OfCycle(ship, start, modes), 1e-3);

            double After(int from, float sign)
            {
                load.PutCycle(ship, from, modes, sign);
                load.Recount(ship);
                return load.Penalty + rates.Of(move.Score);
            }
        }
    }

    [Theory, MemberData(nameof(Seeds), 24)]
    public void A_replan_makes_the_fewest_moves_that_keep_every_rule(int seed)
    {
        var first =
            Fleets.Tiny(seed, mostSlack: 1)
                .Edit(document => (document["changeCost"], document["horizon"], document["repeat"],
            document.At("resources", 1)["capacity"]) = (1e6, 12, false, 5));
        var published = first.Solve();
        var rng = new Rng(seed, 1);
        var from = rng.Between(2, 8);
        var scenario = first.After(
            $$"""
            {"id": "r", "type": "resource-down", "at": 1, "resource": "crew", "units": 3,
             "from": {{from}}, "until": {{from + 2}}}
            """);
        var brief = Fleets.Kind.Prepare(scenario, new Baseline(published.Plan()));
        var ships = ShipsCommitments.AllOf(brief);
        var fewest = Fleets.Product(ships.Select(ship => Timetables(ship, 0, 0).ToList()))
            .Select(choice => new Plan([.. choice.SelectMany(rows => rows)]))
            .Select(
                plan => (
                    Plan: plan,
                    Moves: PlanDiff.Between(published.Plan(), plan).Count(change => change.IsMove)))
            .OrderBy(option => option.Moves)
            .Where(option => ShipsChecker.Check(brief, option.Plan).Violations.Count == 0)
            .Select(option => (int?)option.Moves).FirstOrDefault();

        var result = scenario.Replan(published);
        Assert.Equal(fewest is not null, result.KeepsEveryRule);

        // Work that a closure interrupts is also done soon, which can be worth a move.
        if (fewest is { } moves
            && ships.All(ship => ship.Open.All(docking => docking.WaitsSince is null)))
        {
            Assert.Equal(moves, result.Moved().Count());
        }

        static IEnumerable<Assignment[]> Timetables(CommittedShip ship, int row, int since) =>
            row == ship.Open.Count
                ? [[.. ship.Begun.Select(docking => docking.Kept).OfType<Assignment>()]]
                : from docking in ship.Open.Skip(row).Take(1)
                  from start in Enumerable.Range(
                      since + docking.Least,
                      Math.Min(docking.Most - docking.Least, docking.WaitsSince is null ? 99 : 20)
                      + 1)
                  from mode in Enumerable.Range(0, docking.Job.Modes.Count)
                  from rest in Timetables(ship, row + 1, start + docking.DurationIn(mode))
                  select (Assignment[])[ship.Cycle.Row(
                      docking.Job, docking.Pass, start, start + docking.DurationIn(mode), mode),
                      .. rest];
    }
}
