using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The order of one machine's jobs with the least setups. The paper's distances add the parts'
/// work, which is the same in any order.
/// </summary>
internal static class AsymmetricTsp
{
    /// <summary>A job has this many of its shortest arcs in, beside the greedy tour's.</summary>
    private const int ArcsIntoJob = 25;

    private const int LongestTour = 2000;

    /// <summary>The whole number that stands for the longest setup.</summary>
    private const double LongestArc = 1e5;

    public static int[] Order(PaperRun run, int machine, int[] jobs, Budget budget)
    {
        if (jobs.Length is < 2 or > LongestTour || budget.IsInterrupted) return jobs;
        var tour = NearestNeighbourTour(run.Model, machine, jobs);
        if (budget.IsOver) return tour[1..];

        var sat = new CpModel();
        var arcs = AddCircuit(sat, tour.Length, Setup);
        var scale = LongestArc / Math.Max(1e-9, arcs.Max(arc => Setup(arc.From, arc.To)));
        var lengths = arcs.Select(arc => (long)Math.Round(scale * Setup(arc.From, arc.To)));
        sat.Minimize(LinearExpr.WeightedSum(arcs.Select(arc => arc.IsUsed), lengths));
        var solver = new CpSatRun(budget, run.Settings.Seed)
        {
            Parameters = "linearization_level:2",
        };
        var answer = solver.Solve(sat);
        return answer.HasSolution
            ? [.. CircuitArc.Follow(arcs, answer, 0).Select(node => tour[node])]
            : tour[1..];

        double Setup(int from, int to) => run.Model.Setup(machine, tour[from], tour[to]);
    }

    /// <summary>It begins with the empty machine, which is the depot.</summary>
    private static int[] NearestNeighbourTour(MachinesSearchModel model, int machine, int[] jobs)
    {
        var tour = new List<int> { MachinesSearchModel.None };
        var left = jobs.ToList();
        while (left.Count > 0)
        {
            tour.Add(left.MinBy(job => model.Setup(machine, tour[^1], job)));
            left.Remove(tour[^1]);
        }

        return [.. tour];
    }

    /// <summary>The nodes are numbered along a known tour, which is the solver's hint.</summary>
    private static List<CircuitArc> AddCircuit(CpModel sat, int nodes, Func<int, int, double> setup)
    {
        var circuit = sat.AddCircuit();
        var arcs = new List<CircuitArc>();
        foreach (var to in Enumerable.Range(0, nodes))
        {
            var previous = (to + nodes - 1) % nodes;
            var nearestFirst = Enumerable.Range(0, nodes)
                .Where(from => from != to)
                .OrderBy(from => setup(from, to));
            var sources = to == 0 ? nearestFirst : nearestFirst.Take(ArcsIntoJob).Union([previous]);
            foreach (var from in sources)
            {
                var isUsed = sat.NewBoolVar("");
                arcs.Add(new CircuitArc(from, to, isUsed));
                circuit.AddArc(from, to, isUsed);
                sat.AddHint(isUsed, from == previous ? 1 : 0);
            }
        }

        return arcs;
    }
}
