namespace Replan.Scheduling.Machines;

/// <summary>
/// Sets the shares of split jobs so that the machines which they link end together. The links form
/// a forest, on which the linear programme for the shares is solved by removing leaves.
/// </summary>
internal sealed class ShareLeveller(MachinesSearchModel model)
{
    private const int MostPasses = 4;

    /// <summary>A part that takes less time than this can level nothing.</summary>
    private const double NoTime = 1e-9;

    private const double ShareTolerance = 1e-12;
    private const double NoChange = 1e-14;

    private readonly Link[] _links = new Link[model.MachineCount];
    private readonly Node[] _nodes = new Node[model.MachineCount];
    private readonly int[] _removedLeaves = new int[model.MachineCount];

    /// <summary>By part: how its share changes, and the call in which it hit its least.</summary>
    private readonly (double Change, long BlockedIn)[] _parts = new (double, long)[model.PairCount];
    private int _linkCount;
    private long _call;

    /// <summary>How many passes the last levelling took.</summary>
    public int Passes { get; private set; }

    /// <param name="waits">By machine: what it is taken to lose beyond its load.</param>
    /// <param name="movedJob">The job that has just moved.</param>
    /// <param name="isOnlyMoved">Whether only that job's shares may change.</param>
    /// <param name="rotation">
    /// Varies which link is left out of a cycle, and which smallest part may grow.
    /// </param>
    public void Level(
        MachinesSolution solution, double[] waits, int movedJob, bool isOnlyMoved, int rotation)
    {
        _call++;
        for (Passes = 1; ; Passes++)
        {
            var jobs = isOnlyMoved ? new ReadOnlySpan<int>(in movedJob) : solution.SplitJobs;
            ResetNodes(solution, waits);
            LinkMachines(solution, jobs, movedJob, rotation);
            if (_linkCount == 0) return;
            SpreadChanges(RemoveLeaves());
            var (step, machine, job) = LongestStep(solution);
            ApplyChanges(solution, step);
            if (job < 0) return;
            _parts[model.PartOf(machine, job)].BlockedIn = _call;
            var hasShrunk = model.MaxShares is null
                || solution.ShareOf(machine, job) <= model.MinShare[job] + Tolerances.Rounding;
            if (hasShrunk && model.MinShare[job] <= MachinesSearchModel.DefaultMinShare)
            {
                DropVanishedPart(solution, machine, job);
            }

            if (Passes == MostPasses) return;
        }
    }

    /// <summary>A part that has shrunk to nothing goes, unless setups would then grow.</summary>
    private static void DropVanishedPart(MachinesSolution solution, int machine, int job)
    {
        var place = solution.PlaceOf(machine, job);
        if (solution.RemovalDelta(machine, place) > 0) return;
        var share = solution.ShareOf(machine, job);
        solution.Remove(machine, place);
        solution.AddShare(solution.MachinesOf(job)[0], job, share);
    }

    private void ResetNodes(MachinesSolution solution, double[] waits)
    {
        for (var m = 0; m < _nodes.Length; m++)
        {
            _nodes[m] = new Node { Group = m, End = solution.Load[m] + waits[m], Weight = 1 };
        }

        _linkCount = 0;
    }

    private void LinkMachines(
        MachinesSolution solution, ReadOnlySpan<int> jobs, int movedJob, int rotation)
    {
        var at = rotation % Math.Max(1, jobs.Length);
        for (var i = 0; i < jobs.Length; i++)
        {
            var job = jobs[at];
            at = at + 1 == jobs.Length ? 0 : at + 1;
            if (model.IsLocked[job]) continue;

            // A part at its smallest mostly stays so, and finding that out takes a pass for each.
            var maySmallestGrow = i == 0 || job == movedJob;
            var smallest = model.MinShare[job] + ShareTolerance;
            var first = -1;
            foreach (var machine in solution.MachinesOf(job))
            {
                if (_parts[model.PartOf(machine, job)].BlockedIn == _call) continue;
                if (model.Time(machine, job) < NoTime) continue;
                if (!maySmallestGrow && solution.ShareOf(machine, job) <= smallest) continue;
                if (first < 0) first = machine;
                else LinkUnlessConnected(job, first, machine);
            }
        }
    }

    private void LinkUnlessConnected(int job, int a, int b)
    {
        var groupA = GroupOf(a);
        var groupB = GroupOf(b);
        if (groupA == groupB) return;
        _nodes[groupB].Group = groupA;
        Attach(a, job);
        Attach(b, job);
        _links[_linkCount] = new Link(job, a, b);
        _linkCount++;
    }

    private int GroupOf(int machine)
    {
        while (_nodes[machine].Group != machine) machine = _nodes[machine].Group;
        return machine;
    }

    private void Attach(int machine, int job)
    {
        _nodes[machine].Degree++;
        _nodes[machine].Links ^= _linkCount;
        _parts[model.PartOf(machine, job)].Change = 0;
    }

    /// <summary>
    /// A leaf hands its excess over the common end C, which is End - C x Weight, to its neighbour,
    /// until only roots are left.
    /// </summary>
    /// <returns>The leaves in the order of their removal.</returns>
    private ReadOnlySpan<int> RemoveLeaves()
    {
        var count = 0;
        for (var m = 0; m < _nodes.Length; m++)
        {
            var leaf = m;
            while (_nodes[leaf].Degree == 1)
            {
                ref var node = ref _nodes[leaf];
                var link = _links[node.Links];
                var neighbour = link.OtherThan(leaf);
                var rate = model.Time(neighbour, link.Job) / model.Time(leaf, link.Job);
                ref var parent = ref _nodes[neighbour];
                parent.End += rate * node.End;
                parent.Weight += rate * node.Weight;
                parent.CommonEnd = parent.End / parent.Weight;
                parent.Degree--;
                parent.Links ^= node.Links;
                node.Degree = 0;
                _removedLeaves[count] = leaf;
                count++;
                leaf = neighbour;
            }
        }

        return _removedLeaves.AsSpan(0, count);
    }

    /// <summary>Carries each root's end back out, and notes what each link hands on.</summary>
    private void SpreadChanges(ReadOnlySpan<int> leaves)
    {
        for (var i = leaves.Length - 1; i >= 0; i--)
        {
            var leaf = leaves[i];
            ref var node = ref _nodes[leaf];
            var link = _links[node.Links];
            var neighbour = link.OtherThan(leaf);
            node.CommonEnd = _nodes[neighbour].CommonEnd;
            var handed = (node.End - (node.CommonEnd * node.Weight)) / model.Time(leaf, link.Job);
            _parts[model.PartOf(leaf, link.Job)].Change -= handed;
            _parts[model.PartOf(neighbour, link.Job)].Change += handed;
        }
    }

    /// <summary>How far the shares' limits let the changes go, and the part in the way.</summary>
    private (double Step, int Machine, int Job) LongestStep(MachinesSolution solution)
    {
        var longest = (Step: 1.0, Machine: -1, Job: -1);
        for (var end = 0; end < 2 * _linkCount; end++)
        {
            var (machine, job) = PartAtLinkEnd(end);
            var loss = -_parts[model.PartOf(machine, job)].Change;
            var share = solution.ShareOf(machine, job);
            var room = Math.Max(0, share - model.MinShare[job]);
            if (loss * longest.Step > room) longest = (room / loss, machine, job);
            if (model.MaxShares is null) continue;
            var headroom = Math.Max(0, model.MaxShare(machine, job) - share);
            if (-loss * longest.Step > headroom) longest = (headroom / -loss, machine, job);
        }

        return longest;
    }

    private void ApplyChanges(MachinesSolution solution, double step)
    {
        for (var end = 0; end < 2 * _linkCount; end++)
        {
            var (machine, job) = PartAtLinkEnd(end);
            ref var change = ref _parts[model.PartOf(machine, job)].Change;
            if (Math.Abs(step * change) > NoChange) solution.AddShare(machine, job, step * change);

            // A part may be an end of several links.
            change = 0;
        }
    }

    private (int Machine, int Job) PartAtLinkEnd(int end)
    {
        var link = _links[end >> 1];
        return ((end & 1) == 0 ? link.A : link.B, link.Job);
    }

    /// <summary>Two machines that share a job.</summary>
    private readonly record struct Link(int Job, int A, int B)
    {
        public int OtherThan(int machine) => A + B - machine;
    }

    private struct Node
    {
        /// <summary>Its parent in a union-find of the linked machines.</summary>
        public int Group;
        public int Degree;

        /// <summary>The exclusive-or of its links' numbers, which for a leaf is its link.</summary>
        public int Links;
        public double End;
        public double Weight;
        public double CommonEnd;
    }
}
