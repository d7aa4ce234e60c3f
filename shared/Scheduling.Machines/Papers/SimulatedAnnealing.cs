namespace Replan.Scheduling.Machines;

/// <summary>
/// Moustakis's annealer: swaps within a machine and between two machines take turns. Unlike in the
/// paper, a moved part takes its new machine's time, and each plan is timed under the crew limit.
/// </summary>
internal sealed class SimulatedAnnealing(PaperRun run, Rng rng, Snapshot best)
{
    private const double WorkPerPart = 6e-5;

    private static readonly Parameter Hot =
        Parameter.Number("hot", "The first temperature", 200, 1e-3, 1e6);

    private static readonly Parameter Cold =
        Parameter.Number("cold", "The last temperature", 1, 1e-4, 1e6);

    private static readonly Parameter Cooling = Parameter.Number(
        "cooling", "The factor from one temperature to the next", 0.95, 0.5, 0.9999);

    private static readonly Parameter Iterations =
        Parameter.Whole("iterations", "Swaps at each temperature", 100, 1, 1_000_000);

    private readonly MachinesSearchModel _model = run.Model;
    private readonly MachinesSolution _solution = new(run.Model);
    private readonly ResourceManagement _crews = new(run.Model);
    private double _makespan;

    public static IReadOnlyList<Parameter> Parameters { get; } = [Hot, Cold, Cooling, Iterations];

    /// <summary>
    /// As in the paper, every run starts from the same plan; here there are as many runs as the
    /// budget allows.
    /// </summary>
    public static void Run(PaperRun run)
    {
        var settings = run.Settings;
        var bests = Enumerable.Range(0, settings.Threads)
            .Select(_ => new Snapshot { Score = run.Best.Score })
            .ToArray();
        run.Budget.InParallel(settings.Threads, (index, budget) =>
        {
            var rng = new Rng(settings.Seed, index);
            var annealing = new SimulatedAnnealing(run, rng, bests[index]);
            while (!budget.IsOver) annealing.Cool(budget);
        });
        if (bests.MinBy(each => each.Score) is not { Parts.Count: > 0 } winner) return;
        var solution = MachinesSolution.From(run.Model, winner);
        run.KeepIfBest(solution, ResourceManagement.ByLoad(run.Model, solution));
    }

    private void Cool(Budget budget)
    {
        _solution.Restore(run.Best);
        _makespan = run.Best.Score;
        var temperature = run.Settings.Number(Hot);
        var cold = run.Settings.Number(Cold);
        var cooling = run.Settings.Number(Cooling);
        var iterations = run.Settings.Whole(Iterations);
        do
        {
            for (var i = 0; i < iterations; i++)
            {
                if (!budget.Spend(WorkPerPart * (_model.JobCount + _model.MachineCount))) return;
                if (TrySwap(isInner: i % 2 == 0)) AcceptOrUndo(temperature, budget);
            }

            temperature *= cooling;
        }
        while (temperature > cold);
    }

    private void AcceptOrUndo(double temperature, Budget budget)
    {
        _crews.ServeByLoad(_solution);
        var makespan = _crews.Makespan;
        if (makespan < best.Score - Tolerances.Rounding && _model.Impossible.Length == 0)
        {
            best.CopyFrom(_solution, makespan);
            budget.Found(_model.Brief.Now + makespan);
        }

        if (!Annealing.Accepts(makespan - _makespan, temperature, rng))
        {
            _solution.Undo();
            return;
        }

        _solution.Commit();
        _makespan = makespan;
    }

    private bool TrySwap(bool isInner)
    {
        var machines = _model.MachineCount;
        var a = rng.Next(machines);
        var b = isInner || machines == 1 ? a : (a + rng.Between(1, machines - 1)) % machines;
        if (_solution.QueueLength[a] == 0 || _solution.QueueLength[b] == 0) return false;
        var placeA = rng.Next(_solution.QueueLength[a]);
        var placeB = rng.Next(_solution.QueueLength[b]);
        if (a == b && placeA > placeB) (placeA, placeB) = (placeB, placeA);
        var jobA = _solution.JobAt(a, placeA);
        var jobB = _solution.JobAt(b, placeB);
        if (jobA == jobB) return false;
        if (a != b && !(CanReceive(b, jobA) && CanReceive(a, jobB))) return false;

        var shareA = _solution.ShareOf(a, jobA);
        var shareB = _solution.ShareOf(b, jobB);
        _solution.Remove(b, placeB);
        _solution.Remove(a, placeA);
        _solution.Insert(a, placeA, jobB, shareB);
        _solution.Insert(b, placeB, jobA, shareA);
        return true;
    }

    private bool CanReceive(int machine, int job) =>
        _model.CanRun(machine, job) && !_solution.Has(machine, job);
}
