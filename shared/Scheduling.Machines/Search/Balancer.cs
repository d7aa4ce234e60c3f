namespace Replan.Scheduling.Machines;

/// <summary>
/// Sets the shares of split jobs so that the machines which they link end together. The links form a forest, on which the
/// linear programme for the shares is solved by peeling leaves.
/// </summary>
internal sealed class Balancer(Mill mill)
{
    private const int MostPasses = 4;

    private readonly Link[] _links = new Link[mill.Machines];
    private readonly Node[] _nodes = new Node[mill.Machines];
    private readonly int[] _peeled = new int[mill.Machines];

    /// <summary>By part: the change of its share, and the call in which it reached its smallest.</summary>
    private readonly (double Change, long StuckIn)[] _parts = new (double, long)[mill.Jobs * mill.Machines];
    private int _linkCount;
    private long _call;

    /// <summary>Levels the layout, and says how many passes that took.</summary>
    /// <param name="waits">By machine: what it is taken to lose beyond its load.</param>
    /// <param name="moved">The job that has just moved.</param>
    /// <param name="isOnly">Whether only that job's shares may change.</param>
    /// <param name="turn">Varies which link is left out of a cycle, and which smallest part may grow.</param>
    public int Level(Layout layout, double[] waits, int moved, bool isOnly, int turn)
    {
        _call++;
        for (var pass = 1; ; pass++)
        {
            Connect(layout, waits, moved, isOnly ? new ReadOnlySpan<int>(in moved) : layout.SplitJobs, turn);
            if (_linkCount == 0) return pass;
            Solve();
            if (Step(layout) || pass == MostPasses) return pass;
        }
    }

    private void Connect(Layout layout, double[] waits, int moved, ReadOnlySpan<int> jobs, int turn)
    {
        for (var m = 0; m < _nodes.Length; m++) _nodes[m] = new Node { Group = m, End = layout.Load[m] + waits[m], Weight = 1 };
        _linkCount = 0;
        for (var (i, at) = (0, turn % Math.Max(1, jobs.Length)); i < jobs.Length; i++, at = at + 1 == jobs.Length ? 0 : at + 1)
        {
            var job = jobs[at];
            var hub = -1;
            if (mill.IsLocked[job]) continue;
            foreach (var machine in layout.Homes(job))
            {
                if (_parts[mill.PartOf(machine, job)].StuckIn == _call || mill.Time(machine, job) < 1e-9) continue;

                // A part at its smallest mostly wants to stay so, and finding that out would take a pass for each.
                if (i > 0 && job != moved && layout.PartOf(machine, job).Share <= mill.MinShare[job] + 1e-12) continue;
                if (hub < 0) hub = machine;
                else Join(job, hub, machine);
            }
        }
    }

    private void Join(int job, int a, int b)
    {
        var groupA = a;
        var groupB = b;
        while (_nodes[groupA].Group != groupA) groupA = _nodes[groupA].Group;
        while (_nodes[groupB].Group != groupB) groupB = _nodes[groupB].Group;
        if (groupA == groupB) return;
        _nodes[groupB].Group = groupA;
        (_nodes[a].Degree, _nodes[a].Links) = (_nodes[a].Degree + 1, _nodes[a].Links ^ _linkCount);
        (_nodes[b].Degree, _nodes[b].Links) = (_nodes[b].Degree + 1, _nodes[b].Links ^ _linkCount);
        _parts[mill.PartOf(a, job)].Change = _parts[mill.PartOf(b, job)].Change = 0;
        _links[_linkCount++] = new Link(job, a, b);
    }

    /// <summary>
    /// A leaf hands its excess over the common end C, which is End - C x Weight, to its neighbour, until only roots are left.
    /// </summary>
    private void Solve()
    {
        var count = 0;
        for (var m = 0; m < _nodes.Length; m++)
        {
            for (var leaf = m; _nodes[leaf].Degree == 1;)
            {
                ref var node = ref _nodes[leaf];
                var link = _links[node.Links];
                var next = link.A + link.B - leaf;
                var rate = mill.Time(next, link.Job) / mill.Time(leaf, link.Job);
                ref var parent = ref _nodes[next];
                (parent.End, parent.Weight) = (parent.End + (rate * node.End), parent.Weight + (rate * node.Weight));
                (parent.Degree, parent.Links, node.Degree) = (parent.Degree - 1, parent.Links ^ node.Links, 0);
                parent.Common = parent.End / parent.Weight;
                (_peeled[count++], leaf) = (leaf, next);
            }
        }

        while (count > 0)
        {
            var leaf = _peeled[--count];
            ref var node = ref _nodes[leaf];
            var link = _links[node.Links];
            var next = link.A + link.B - leaf;
            node.Common = _nodes[next].Common;
            var handed = (node.End - (node.Common * node.Weight)) / mill.Time(leaf, link.Job);
            _parts[mill.PartOf(leaf, link.Job)].Change -= handed;
            _parts[mill.PartOf(next, link.Job)].Change += handed;
        }
    }

    /// <summary>Goes as far towards the solution as the smallest shares allow. True when that is all the way.</summary>
    private bool Step(Layout layout)
    {
        var step = 1.0;
        var stuckMachine = -1;
        var stuckJob = -1;
        for (var end = 0; end < 2 * _linkCount; end++)
        {
            var (machine, job) = EndOf(end);
            var change = _parts[mill.PartOf(machine, job)].Change;
            var room = Math.Max(0, layout.PartOf(machine, job).Share - mill.MinShare[job]);
            if (-change * step > room)
            {
                step = room / -change;
                stuckMachine = machine;
                stuckJob = job;
            }
        }

        for (var end = 0; end < 2 * _linkCount; end++)
        {
            var (machine, job) = EndOf(end);
            ref var change = ref _parts[mill.PartOf(machine, job)].Change;
            if (Math.Abs(step * change) > 1e-14)
            {
                layout.SetShare(machine, job, layout.PartOf(machine, job).Share + (step * change));
            }

            change = 0;
        }

        if (stuckJob < 0) return true;
        _parts[mill.PartOf(stuckMachine, stuckJob)].StuckIn = _call;
        if (mill.MinShare[stuckJob] <= Mill.Sliver) DropSliver(layout, stuckMachine, stuckJob);
        return false;
    }

    private (int Machine, int Job) EndOf(int end) =>
        ((end & 1) == 0 ? _links[end >> 1].A : _links[end >> 1].B, _links[end >> 1].Job);

    /// <summary>A part that has shrunk to nothing goes, unless the setups around it would then take longer.</summary>
    private static void DropSliver(Layout layout, int machine, int job)
    {
        var place = layout.Queue(machine).IndexOf(job);
        if (layout.RemovalDelta(machine, place) > 0) return;
        var share = layout.PartOf(machine, job).Share;
        layout.Remove(machine, place);
        var heir = layout.Homes(job)[0];
        layout.SetShare(heir, job, layout.PartOf(heir, job).Share + share);
    }

    private readonly record struct Link(int Job, int A, int B);

    private struct Node
    {
        public int Group;
        public int Degree;

        /// <summary>The exclusive-or of the numbers of its links, which for a leaf is its one link.</summary>
        public int Links;
        public double End;
        public double Weight;
        public double Common;
    }
}
