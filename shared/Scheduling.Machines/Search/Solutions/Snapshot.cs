namespace Replan.Scheduling.Machines;

/// <summary>A saved solution, in the order of its queues.</summary>
internal sealed class Snapshot
{
    public List<(int Machine, int Job, double Share, double Bias)> Parts { get; } = [];

    public DispatchPolicy Policy { get; private set; }

    /// <summary>Its makespan with the price of its moves and broken pins.</summary>
    public double Score { get; set; } = double.PositiveInfinity;

    public static Snapshot Of(MachinesSolution solution, double score)
    {
        var snapshot = new Snapshot();
        snapshot.CopyFrom(solution, score);
        return snapshot;
    }

    public Snapshot Clone()
    {
        var clone = new Snapshot { Policy = Policy, Score = Score };
        clone.Parts.AddRange(Parts);
        return clone;
    }

    public void CopyFrom(MachinesSolution solution, double score)
    {
        Parts.Clear();
        for (var m = 0; m < solution.QueueLength.Length; m++)
        {
            foreach (var job in solution.Queue(m))
            {
                ref var part = ref solution.PartOf(m, job);
                Parts.Add((m, job, part.Share, part.Bias));
            }
        }

        Policy = solution.Policy;
        Score = score;
    }
}
