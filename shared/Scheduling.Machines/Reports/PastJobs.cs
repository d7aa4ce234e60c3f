namespace Replan.Scheduling.Machines;

/// <summary>Takes jobs that were completed or cancelled long ago out of the problem and its tables.</summary>
internal static class PastJobs
{
    public static MachinesProblem Without(MachinesProblem problem, Situation situation, double cutoff)
    {
        if (!problem.Jobs.Any(IsPast)) return problem;

        // A problem holds at least one job.
        List<int> staying = [.. Enumerable.Range(0, problem.Jobs.Count).Where(job => !IsPast(problem.Jobs[job]))];
        if (staying.Count == 0) staying.Add(problem.Jobs.Count - 1);
        if (staying.Count == problem.Jobs.Count) return problem;
        return problem with { Jobs = Pick(problem.Jobs), Machines = [.. problem.Machines.Select(Narrowed)] };

        bool IsPast(Job job) => (job.CancelledAt ?? situation.Completions.GetValueOrDefault(job.Id)?.At) < cutoff;

        T[] Pick<T>(IReadOnlyList<T> byJob) => [.. staying.Select(job => byJob[job])];

        Machine Narrowed(Machine machine) => problem.Families is not null
            ? machine with { Times = Pick(machine.Times) }
            : machine with
            {
                Times = Pick(machine.Times),
                FirstSetups = machine.FirstSetups is { } firsts ? Pick(firsts) : null,
                Setups = machine.Setups is { } setups ? [.. Pick(setups).Select(Pick)] : null,
            };
    }
}
