namespace Replan.Scheduling.Machines;

/// <summary>
/// Moustakis's annealer: swaps within a machine and between two machines take turns. Unlike in the paper, a moved part takes
/// its new
/// machine's time, and each plan is timed under the crew limit.
/// </summary>
internal static class SwapAnnealer
{
    private const double WorkPerPart = 6e-5;

    private static readonly Parameter Hot = Parameter.Number("hot", "The first temperature", 200, 1e-3, 1e6);
    private static readonly Parameter Cold = Parameter.Number("cold", "The last temperature", 1, 1e-4, 1e6);
    private static readonly Parameter Cooling =
        Parameter.Number("cooling", "The factor from one temperature to the next", 0.95, 0.5, 0.9999);
    private static readonly Parameter Iterations = Parameter.Whole("iterations", "Swaps at each temperature", 100, 1, 1_000_000);

    public static IReadOnlyList<Parameter> Parameters { get; } = [Hot, Cold, Cooling, Iterations];

    /// <summary>As in the paper, every run starts from the same plan; here there are as many runs as the budget allows.</summary>
    public static void Run(PaperRun run)
    {
        var mill = run.Mill;
        var settings = run.Settings;
        var start = run.Best;
        var bests = Enumerable.Range(0, settings.Threads).Select(_ => new Snapshot { Score = start.Score }).ToArray();
        run.Budget.InParallel(settings.Threads, (index, budget) =>
        {
            var layout = new Layout(mill);
            var crews = new CrewStage(mill);
            var rng = new Rng(settings.Seed, index);
            while (!budget.IsOver) Anneal(run, layout.Restore(start), crews, rng, bests[index], budget);
        });
        if (bests.MinBy(best => best.Score) is not { Parts.Count: > 0 } winner) return;
        var best = new Layout(mill).Restore(winner);
        run.Offer(best, new CrewStage(mill).ByLoad(best));
    }

    private static void Anneal(PaperRun run, Layout layout, CrewStage crews, Rng rng, Snapshot best, Budget budget)
    {
        var mill = run.Mill;
        var settings = run.Settings;
        var current = run.Best.Score;
        var temperature = settings.Number(Hot);
        var cold = settings.Number(Cold);
        var cooling = settings.Number(Cooling);
        var iterations = settings.Whole(Iterations);
        do
        {
            for (var i = 0; i < iterations; i++)
            {
                if (!budget.Spend(WorkPerPart * (mill.Jobs + mill.Machines))) return;
                var a = rng.Next(mill.Machines);
                var b = i % 2 == 0 || mill.Machines == 1 ? a : (a + rng.Between(1, mill.Machines - 1)) % mill.Machines;
                if (!TrySwap(mill, layout, a, b, rng)) continue;
                var makespan = crews.ByLoad(layout).Makespan;
                if (makespan < best.Score - 1e-9 && mill.Impossible.Length == 0)
                {
                    budget.Found(mill.Brief.Now + layout.Save(best, makespan).Score);
                }

                if (!Annealing.Accepts(makespan - current, temperature, rng))
                {
                    layout.Undo();
                    continue;
                }

                layout.Commit();
                current = makespan;
            }
        }
        while ((temperature *= cooling) > cold);
    }

    private static bool TrySwap(Mill mill, Layout layout, int a, int b, Rng rng)
    {
        if (layout.Count[a] == 0 || layout.Count[b] == 0) return false;
        var x = rng.Next(layout.Count[a]);
        var y = rng.Next(layout.Count[b]);
        if (a == b && x > y) (x, y) = (y, x);
        var first = layout.At(a, x);
        var second = layout.At(b, y);
        if (first == second
            || (a != b && (!mill.CanRun(b, first) || !mill.CanRun(a, second) || layout.Has(b, first) || layout.Has(a, second))))
        {
            return false;
        }

        var firstShare = layout.PartOf(a, first).Share;
        var secondShare = layout.PartOf(b, second).Share;
        layout.Remove(b, y);
        layout.Remove(a, x);
        layout.Insert(a, x, second, secondShare);
        layout.Insert(b, y, first, firstShare);
        return true;
    }
}
