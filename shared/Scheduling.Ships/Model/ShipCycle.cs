namespace Replan.Scheduling.Ships;

/// <summary>A ship with its jobs in the order it does them, from its first step.</summary>
internal sealed record ShipCycle(Ship Ship, IReadOnlyList<Job> Jobs)
{
    public int Shortest { get; } = Jobs.Sum(job => job.Shortest + job.Service);

    public int Longest { get; } = Jobs.Sum(job => job.Longest + job.Service);

    /// <summary>The shortest that a re-plan can make it, by using all slack.</summary>
    public int Tightest => Shortest - Jobs.Sum(job => job.Slack);

    /// <summary>Every ship's cycle, in id order.</summary>
    public static IReadOnlyList<ShipCycle> AllOf(ShipsProblem problem)
    {
        var maintenance = problem.Maintenance.ToDictionary(kind => kind.Id);
        var variants = problem.Maintenance.ToDictionary(
            kind => kind.Id, kind => Variant.AllOf(kind));
        var classes = problem.Classes.ToDictionary(shipClass => shipClass.Id);
        return [.. problem.Ships.OrderBy(ship => ship.Id, IdOrder.Instance).Select(CycleOf)];

        ShipCycle CycleOf(Ship ship)
        {
            var steps = classes[ship.Class].Cycle;
            var jobs =
                from turn in Enumerable.Range(ship.FirstStep, steps.Count)
                let index = turn % steps.Count
                let step = steps[index]
                let id = step.Maintenance
                select new Job(
                    $"{ship.Id}/{index}", maintenance[id], variants[id], step.Service, step.Slack);
            return new ShipCycle(ship, [.. jobs]);
        }
    }

    public static IEnumerable<Job> JobsOf(ShipsProblem problem) =>
        AllOf(problem).SelectMany(cycle => cycle.Jobs);

    /// <param name="turn">A place in the endless cycle; 0 is the first step of pass 0.</param>
    public Job JobAt(int turn) => Jobs[((turn % Jobs.Count) + Jobs.Count) % Jobs.Count];

    public Assignment Row(Job job, int pass, int start, Variant variant)
    {
        var pauseStart = variant.Pause > 0 ? start + variant.PauseAfter : (int?)null;
        return new Assignment(job.Task, null, start, start + variant.Length)
        {
            Asset = Ship.Id,
            Mode = variant.Mode,
            Pass = pass,
            PauseStart = pauseStart,
            PauseEnd = pauseStart + variant.Pause,
        };
    }

    /// <summary>
    /// The rows of an unbroken cycle: pass 0 and, in steady state, the other passes that reach into
    /// the horizon.
    /// </summary>
    public IEnumerable<Assignment> Rows(
        ShipsProblem problem, int start, IReadOnlyList<Variant> variants)
    {
        var length = variants.Sum(variant => variant.Length) + Jobs.Sum(job => job.Service);
        var firstPass = problem.Repeat ? -1 - (Math.Max(0, start) / length) : 0;
        var clock = start + (firstPass * length);
        for (var pass = firstPass; pass <= 0 || (problem.Repeat && clock < problem.Horizon); pass++)
        {
            foreach (var (position, job) in Jobs.Index())
            {
                var end = clock + variants[position].Length;
                var reachesHorizon = pass < 0 ? end > 0 : clock < problem.Horizon;
                if (pass == 0 || reachesHorizon)
                {
                    yield return Row(job, pass, clock, variants[position]);
                }

                clock = end + job.Service;
            }
        }
    }
}
