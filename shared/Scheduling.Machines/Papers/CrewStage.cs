namespace Replan.Scheduling.Machines;

/// <summary>The paper's resource management stage: each setup in turn takes the first gap that any crew has for it.</summary>
internal sealed class CrewStage(Mill mill)
{
    private readonly List<(double From, double To)>[] _crews =
        [.. Enumerable.Range(0, mill.Crews).Select(_ => new List<(double, double)>())];
    private readonly double[] _ends = new double[mill.Machines];
    private readonly double[] _keys = new double[mill.Machines];
    private readonly int[] _order = new int[mill.Machines];

    /// <summary>By <see cref="Mill.PartOf"/>.</summary>
    public (double SetupStart, double Start)[] Times { get; } = new (double, double)[mill.Jobs * mill.Machines];

    public double Makespan { get; private set; }

    /// <summary>Serves whole machines, the most loaded first.</summary>
    public CrewStage ByLoad(Layout layout)
    {
        Reset();
        for (var m = 0; m < _order.Length; m++)
        {
            _order[m] = m;
            _keys[m] = -layout.Load[m];
        }

        Array.Sort(_keys, _order);
        foreach (var machine in _order)
        {
            foreach (var job in layout.Queue(machine)) Place(layout, machine, job);
        }

        return this;
    }

    /// <summary>Serves the parts in a given order, which must agree with the queues.</summary>
    public CrewStage InOrder(Layout layout, IEnumerable<(int Machine, int Job)> parts)
    {
        Reset();
        foreach (var (machine, job) in parts) Place(layout, machine, job);
        return this;
    }

    private void Reset()
    {
        foreach (var crew in _crews) crew.Clear();
        Array.Clear(_ends);
        Makespan = 0;
    }

    private void Place(Layout layout, int machine, int job)
    {
        var part = layout.PartOf(machine, job);
        var from = part.Setup > 0 && mill.Crews < mill.Machines ? Book(_ends[machine], part.Setup) : _ends[machine];
        Times[mill.PartOf(machine, job)] = (from, from + part.Setup);
        Makespan = Math.Max(Makespan, _ends[machine] = from + part.Setup + part.Work);
    }

    private double Book(double ready, double length)
    {
        var best = _crews[0];
        var bestPlace = 0;
        var earliest = double.PositiveInfinity;
        foreach (var crew in _crews)
        {
            var place = ~crew.BinarySearch((ready, double.PositiveInfinity));
            var from = place > 0 ? Math.Max(ready, crew[place - 1].To) : ready;
            while (place < crew.Count && crew[place].From < from + length) from = crew[place++].To;
            if (from < earliest)
            {
                best = crew;
                bestPlace = place;
                earliest = from;
            }
        }

        best.Insert(bestPlace, (earliest, earliest + length));
        return earliest;
    }
}
