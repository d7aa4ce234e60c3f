using Google.OrTools.LinearSolver;

namespace Replan.Scheduling.Machines.Tests;

/// <summary>Optima of tiny problems, by trying every order of setups.</summary>
internal static class BruteForce
{
    /// <summary>
    /// Whole jobs. Taking the setups in their order of time, each with the crew that is free first,
    /// misses no optimum.
    /// </summary>
    public static double Whole(MachinesProblem problem)
    {
        var best = double.PositiveInfinity;
        var count = problem.Machines.Count;
        Extend(
            0,
            new double[count],
            [.. Enumerable.Repeat(-1, count)],
            new double[problem.SetupCrews ?? count]);
        return best;

        void Extend(int done, double[] ends, int[] lasts, double[] crews)
        {
            if (ends.Max() >= best) return;
            if (done == (1 << problem.Jobs.Count) - 1) best = ends.Max();
            foreach (var job in Enumerable.Range(0, problem.Jobs.Count)
                .Where(job => (done & (1 << job)) == 0))
            {
                foreach (var (m, machine) in problem.Machines.Index()
                    .Where(machine => machine.Item.Times[job] is not null))
                {
                    var setup = Setup(machine, lasts[m], job);
                    var start = setup == 0 ? ends[m] : Math.Max(ends[m], crews[0]) + setup;
                    double[] nextEnds = [.. ends];
                    int[] nextLasts = [.. lasts];
                    nextEnds[m] = start + machine.Times[job]!.Value;
                    nextLasts[m] = job;
                    Extend(
                        done | (1 << job),
                        nextEnds,
                        nextLasts,
                        setup == 0 ? crews : [.. crews.Skip(1).Append(start).Order()]);
                }
            }
        }
    }

    /// <summary>
    /// Split jobs, with one crew or no limit: a linear programme sets the shares for each order of
    /// parts.
    /// </summary>
    public static double Split(MachinesProblem problem)
    {
        List<(int Machine, int Job)> pairs =
        [
            .. from m in Enumerable.Range(0, problem.Machines.Count)
               from job in Enumerable.Range(0, problem.Jobs.Count)
               where problem.Machines[m].Times[job] is not null
               select (m, job),
        ];
        return Orders([])
            .Where(order => order.DistinctBy(part => part.Job).Count() == problem.Jobs.Count)
            .Min(order => Shares(problem, order));

        // Without a crew limit only the order within each machine matters.
        IEnumerable<List<(int Machine, int Job)>> Orders(List<(int Machine, int Job)> sofar) =>
            pairs.Except(sofar)
                .Where(next => problem.SetupCrews == 1
                    || sofar.Count == 0
                    || next.Machine >= sofar[^1].Machine)
                .SelectMany(next => Orders([.. sofar, next])).Prepend(sofar);
    }

    private static double Setup(Machine machine, int before, int job) =>
        before < 0 ? machine.FirstSetups![job] : machine.Setups![before][job];

    private static double Shares(MachinesProblem problem, List<(int Machine, int Job)> order)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var makespan = solver.MakeNumVar(0, 1e6, "");
        var crew = new LinearExpr();
        var ends = problem.Machines.Select(_ => new LinearExpr()).ToArray();
        var lasts = problem.Machines.Select(_ => -1).ToArray();
        var wholes = problem.Jobs.Select(_ => solver.MakeConstraint(1, 1)).ToArray();
        foreach (var (m, job) in order)
        {
            var from = solver.MakeNumVar(0, 1e6, "");
            var share = solver.MakeNumVar(problem.MinPart ?? 0, 1, "");
            var setup = Setup(problem.Machines[m], lasts[m], job);
            wholes[job].SetCoefficient(share, 1);
            solver.Add(from >= ends[m]);
            if (problem.SetupCrews == 1 && setup > 0)
            {
                solver.Add(from >= crew);
                crew = from + setup;
            }

            ends[m] = from + setup + (share * problem.Machines[m].Times[job]!.Value);
            lasts[m] = job;
            solver.Add(makespan >= ends[m]);
        }

        solver.Minimize(makespan);
        return solver.Solve() == Solver.ResultStatus.OPTIMAL
            ? makespan.SolutionValue()
            : double.PositiveInfinity;
    }
}
