namespace Replan.Scheduling.Ships;

/// <summary>One step of one ship's cycle.</summary>
internal sealed record Job(string Task, Maintenance Maintenance, int Service, int Slack)
{
    public IReadOnlyList<Mode> Modes => Maintenance.Modes;

    public int Shortest { get; } = Maintenance.Modes.Min(mode => mode.Duration);

    public int Longest { get; } = Maintenance.Modes.Max(mode => mode.Duration);

    public bool HasMode(int? mode) => (mode ?? 0) >= 0 && (mode ?? 0) < Modes.Count;
}

/// <summary>A ship with its jobs in the order it does them, from its first step.</summary>
internal sealed record Rota(Ship Ship, IReadOnlyList<Job> Jobs)
{
    public int ShortestCycle { get; } = Jobs.Sum(job => job.Shortest + job.Service);

    public int LongestCycle { get; } = Jobs.Sum(job => job.Longest + job.Service);

    /// <summary>The shortest that a re-plan can make a cycle.</summary>
    public int TightestCycle => ShortestCycle - Jobs.Sum(job => job.Slack);

    /// <summary>Every ship's rota, in id order.</summary>
    public static IReadOnlyList<Rota> AllOf(ShipsProblem problem)
    {
        var maintenance = problem.Maintenance.ToDictionary(kind => kind.Id);
        var classes = problem.Classes.ToDictionary(shipClass => shipClass.Id);
        return [.. problem.Ships.OrderBy(ship => ship.Id, IdOrder.Instance).Select(ship => Of(ship, classes[ship.Class].Cycle))];

        Rota Of(Ship ship, IReadOnlyList<CycleStep> cycle) => new(ship,
        [
            .. from index in Enumerable.Range(ship.FirstStep, cycle.Count)
               let step = cycle[index % cycle.Count]
               select new Job($"{ship.Id}/{index % cycle.Count}", maintenance[step.Maintenance], step.Service, step.Slack),
        ]);
    }

    /// <param name="turn">A place in the endless cycle; 0 is the first step of pass 0.</param>
    public Job JobAt(int turn) => Jobs[((turn % Jobs.Count) + Jobs.Count) % Jobs.Count];

    public Assignment Row(Job job, int pass, int start, int end, int mode) =>
        new(job.Task, null, start, end) { Asset = Ship.Id, Mode = mode, Pass = pass };

    /// <summary>
    /// The rows of an unbroken cycle: pass 0 and, in steady state, the other passes that reach into the horizon.
    /// </summary>
    public IEnumerable<Assignment> Rows(ShipsProblem problem, int start, IReadOnlyList<int> modes)
    {
        var length = Jobs.Select((job, position) => job.Modes[modes[position]].Duration + job.Service).Sum();
        var pass = problem.Repeat ? -1 - (Math.Max(0, start) / length) : 0;
        for (var clock = start + (pass * length); pass <= 0 || (problem.Repeat && clock < problem.Horizon); pass++)
        {
            foreach (var (position, job) in Jobs.Index())
            {
                var end = clock + job.Modes[modes[position]].Duration;
                if (pass == 0 || (pass < 0 ? end > 0 : clock < problem.Horizon))
                {
                    yield return Row(job, pass, clock, end, modes[position]);
                }

                clock = end + job.Service;
            }
        }
    }
}
