using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Machines;

/// <summary>GHA: assign, sequence, give out the crews; and again with fewer parts, until no job is split.</summary>
internal static class GreedyHeuristic
{
    /// <summary>
    /// In a long queue the TSP has only this many of the shortest arcs into each job, beside those of a greedy tour.
    /// </summary>
    private const int ArcsIntoJob = 25;

    private const int LongestTour = 2000;

    /// <summary>It always leaves the run with a plan: where the MIP finds none in time, the jobs are assigned greedily.</summary>
    public static void Run(PaperRun run, Relaxation model, Budget budget)
    {
        var mill = run.Mill;
        var crews = new CrewStage(run.Mill);
        var greedy = new Layout(mill).Restore(Repair.Build(mill, null, budget));
        for (var mostParts = mill.Jobs * mill.Machines; mostParts >= mill.Jobs;)
        {
            var isFirst = run.Best.Parts.Count == 0;
            var assigned = AssignmentMip.Assign(run, model, mostParts, greedy, budget.Part(isFirst ? 0.5 : 0.35));
            if (assigned is null && !isFirst) return;
            var layout = Sequence(run, assigned ?? greedy, budget.Part(assigned is null ? 1 : 0.5));
            run.Offer(layout, crews.ByLoad(layout));
            mostParts = layout.Count.Sum() - 1;
        }
    }

    private static Layout Sequence(PaperRun run, Layout assigned, Budget budget)
    {
        var mill = run.Mill;
        var threads = Math.Min(run.Settings.Threads, run.Mill.Machines);
        var queues = new int[mill.Machines][];
        var layout = new Layout(mill);
        budget.InParallel(threads, (worker, own) =>
        {
            for (var m = worker; m < mill.Machines; m += threads)
            {
                queues[m] =
                    Tour(run, m, assigned.Queue(m).ToArray(), own.Part(1 / Math.Ceiling((double)(mill.Machines - m) / threads)));
            }
        });
        foreach (var (m, queue) in queues.Index())
        {
            foreach (var job in queue) layout.Insert(m, layout.Count[m], job, assigned.PartOf(m, job).Share);
        }

        return layout;
    }

    /// <summary>
    /// The order with the least setups. The paper's distances add the parts' work, which is the same in any order.
    /// </summary>
    private static int[] Tour(PaperRun run, int machine, int[] jobs, Budget budget)
    {
        if (jobs.Length is < 2 or > LongestTour || budget.IsInterrupted) return jobs;
        var mill = run.Mill;
        var greedy = new List<int> { Mill.None };
        var left = jobs.ToList();
        while (left.Count > 0)
        {
            greedy.Add(left.MinBy(job => mill.Setup(machine, greedy[^1], job)));
            left.Remove(greedy[^1]);
        }

        if (budget.IsOver) return [.. greedy.Skip(1)];
        var model = new CpModel();
        var circuit = model.AddCircuit();
        var arcs = new List<(int From, int To, BoolVar IsUsed)>();
        foreach (var to in Enumerable.Range(0, greedy.Count))
        {
            var along = (to + greedy.Count - 1) % greedy.Count;
            var sources = Enumerable.Range(0, greedy.Count).Where(from => from != to).OrderBy(from => Setup(from, to));
            foreach (var from in to == 0 ? sources : sources.Take(ArcsIntoJob).Union([along]))
            {
                arcs.Add((from, to, model.NewBoolVar("")));
                circuit.AddArc(from, to, arcs[^1].IsUsed);
                model.AddHint(arcs[^1].IsUsed, from == along ? 1 : 0);
            }
        }

        var scale = 1e5 / Math.Max(1e-9, arcs.Max(arc => Setup(arc.From, arc.To)));
        model.Minimize(LinearExpr.WeightedSum(
            arcs.Select(arc => arc.IsUsed), arcs.Select(arc => (long)Math.Round(scale * Setup(arc.From, arc.To)))));
        var answer = new CpSatRun(budget, run.Settings.Seed) { Parameters = "linearization_level:2" }.Solve(model);
        return answer.HasSolution
            ? [.. Circuits.Follow(arcs.Where(arc => answer.IsTrue(arc.IsUsed)).Select(arc => (arc.From, arc.To)), 0)
                .Select(node => greedy[node])]
            : [.. greedy.Skip(1)];

        double Setup(int from, int to) => mill.Setup(machine, greedy[from], greedy[to]);
    }
}

internal static class Circuits
{
    /// <summary>The nodes of a circuit in order, from its depot and without it.</summary>
    public static IEnumerable<int> Follow(IEnumerable<(int From, int To)> arcs, int depot)
    {
        var next = arcs.ToDictionary(arc => arc.From, arc => arc.To);
        for (var node = next[depot]; node != depot; node = next[node]) yield return node;
    }
}
