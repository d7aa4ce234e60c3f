namespace Replan.Scheduling.Machines;

/// <summary>
/// The paper's resource management stage: each setup in turn takes the first gap that any crew has
/// for it.
/// </summary>
internal sealed class ResourceManagement(MachinesSearchModel model)
{
    /// <summary>By crew, in order.</summary>
    private readonly List<(double From, double To)>[] _setups =
        [.. Enumerable.Range(0, model.CrewCount).Select(_ => new List<(double, double)>())];

    private readonly double[] _ends = new double[model.MachineCount];
    private readonly double[] _sortKeys = new double[model.MachineCount];
    private readonly int[] _machineOrder = new int[model.MachineCount];

    /// <summary>By <see cref="MachinesSearchModel.PartOf"/>.</summary>
    public PartTimes[] Times { get; } = new PartTimes[model.PairCount];

    public double Makespan { get; private set; }

    public static ResourceManagement ByLoad(MachinesSearchModel model, MachinesSolution solution)
    {
        var stage = new ResourceManagement(model);
        stage.ServeByLoad(solution);
        return stage;
    }

    /// <summary>Serves the parts in a given order, which must agree with the queues.</summary>
    public static ResourceManagement InOrder(
        MachinesSearchModel model,
        MachinesSolution solution,
        IEnumerable<(int Machine, int Job)> parts)
    {
        var stage = new ResourceManagement(model);
        foreach (var (machine, job) in parts) stage.Place(solution, machine, job);
        return stage;
    }

    /// <summary>Starts afresh, and serves whole machines, the most loaded first.</summary>
    public void ServeByLoad(MachinesSolution solution)
    {
        foreach (var crew in _setups) crew.Clear();
        Array.Clear(_ends);
        Makespan = 0;
        for (var m = 0; m < _machineOrder.Length; m++)
        {
            _machineOrder[m] = m;
            _sortKeys[m] = -solution.Load[m];
        }

        Array.Sort(_sortKeys, _machineOrder);
        foreach (var machine in _machineOrder)
        {
            foreach (var job in solution.Queue(machine)) Place(solution, machine, job);
        }
    }

    private void Place(MachinesSolution solution, int machine, int job)
    {
        var part = solution.PartOf(machine, job);
        var from = _ends[machine];
        if (part.Setup > 0 && model.AreCrewsScarce)
        {
            var gap = FirstGap(from, part.Setup);
            from = gap.From;
            _setups[gap.Crew].Insert(gap.Place, (from, from + part.Setup));
        }

        _ends[machine] = from + part.Setup + part.Work;
        Times[model.PartOf(machine, job)] = new PartTimes(from, from + part.Setup, _ends[machine]);
        Makespan = Math.Max(Makespan, _ends[machine]);
    }

    private (int Crew, int Place, double From) FirstGap(double ready, double length)
    {
        var best = (Crew: 0, Place: 0, From: double.PositiveInfinity);
        for (var crew = 0; crew < _setups.Length; crew++)
        {
            var setups = _setups[crew];
            var place = ~setups.BinarySearch((ready, double.PositiveInfinity));
            var from = place > 0 ? Math.Max(ready, setups[place - 1].To) : ready;
            for (; place < setups.Count && setups[place].From < from + length; place++)
            {
                from = setups[place].To;
            }

            if (from < best.From) best = (crew, place, from);
        }

        return best;
    }
}
