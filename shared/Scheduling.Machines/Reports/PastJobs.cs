namespace Replan.Scheduling.Machines;

/// <summary>
/// Takes jobs that were completed or cancelled long ago out of the problem and its tables.
/// </summary>
internal static class PastJobs
{
    public static MachinesProblem Without(
        MachinesProblem problem, Situation situation, double cutoff)
    {
        if (!problem.Jobs.Any(IsPast)) return problem;
        var staying = Enumerable.Range(0, problem.Jobs.Count)
            .Where(job => !IsPast(problem.Jobs[job]))
            .ToList();

        // A problem holds at least one job.
        if (staying.Count == 0) staying.Add(problem.Jobs.Count - 1);
        if (staying.Count == problem.Jobs.Count) return problem;
        return problem with
        {
            Jobs = Staying(problem.Jobs),
            Machines = [.. problem.Machines.Select(Narrowed)],
        };

        bool IsPast(Job job) =>
            (job.CancelledAt ?? situation.Completions.GetValueOrDefault(job.Id)?.At) < cutoff;

        T[] Staying<T>(IReadOnlyList<T> byJob) => [.. staying.Select(job => byJob[job])];

        Machine Narrowed(Machine machine)
        {
            var narrowed = machine with { Times = Staying(machine.Times) };
            if (problem.Families is not null) return narrowed;
            return narrowed with
            {
                FirstSetups = machine.FirstSetups is { } firsts ? Staying(firsts) : null,
                Setups = machine.Setups is { } setups ? [.. Staying(setups).Select(Staying)] : null,
            };
        }
    }
}
