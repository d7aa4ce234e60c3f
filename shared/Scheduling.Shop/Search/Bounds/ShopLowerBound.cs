namespace Replan.Scheduling.Shop;

/// <summary>
/// A proved bound on each measure, from each job alone, each machine alone, and groups of machines
/// that share work.
/// </summary>
internal sealed class ShopLowerBound
{
    /// <summary>Each group is compared with every operation, so a large shop gets fewer.</summary>
    private const int MostComparisons = 400_000;
    private const int MostGroups = 64;

    private readonly ShopSearchModel _model;
    private readonly SearchOperation[] _operations;
    private readonly HeadsAndTails _paths;

    /// <summary>The operations that take any time.</summary>
    private readonly int[] _lasting;

    private ShopLowerBound(ShopSearchModel model)
    {
        _model = model;
        _operations = model.Operations;
        _paths = new HeadsAndTails(model);
        _lasting = [.. Enumerable.Range(0, _operations.Length).Where(i => Shortest(i) > 0)];
    }

    public static Score Of(ShopSearchModel model) => new ShopLowerBound(model).Find();

    private Score Find()
    {
        var makespan = _model.FixedEnd;
        var tardiness = 0.0;
        foreach (var (index, job) in _model.Jobs.Index())
        {
            makespan = Math.Max(makespan, _paths.JobEnds[index]);
            tardiness += job.Tardiness(_paths.JobEnds[index]);
        }

        var machines = _model.Machines;
        var critical = machines.Max(machine => machine.FixedLoad);
        foreach (var own in ByOnlyMachine())
        {
            makespan = Math.Max(makespan, JacksonSchedule.Makespan(own.Select(_paths.Of)));
            critical = Math.Max(critical, machines[own.Key].FixedLoad + own.Sum(Shortest));
        }

        foreach (var group in _model.IsFlexible && _lasting.Length > 0 ? Groups() : [])
        {
            var members = ConfinedTo(group);
            makespan = Math.Max(makespan, SharedMakespan(members, group));
            critical = Math.Max(critical, SharedWorkload(members, group));
        }

        if (!_model.IsClassic)
        {
            makespan = Math.Max(makespan, new CapacityBound(_model, _paths, _lasting).Makespan());
        }

        var total = machines.Sum(machine => machine.FixedLoad) + _lasting.Sum(Shortest);
        var moves = Enumerable.Range(0, _operations.Length).Count(MustMove);
        return new Score(makespan, total, critical, tardiness, moves);
    }

    private long Shortest(int operation) => _operations[operation].Shortest;

    private IEnumerable<IGrouping<int, int>> ByOnlyMachine() => _lasting
        .Where(operation => _operations[operation].HasOneMachine)
        .GroupBy(operation => _operations[operation].Options[0].Machine);

    private bool MustMove(int index)
    {
        var operation = _operations[index];
        var published = operation.PublishedStart;
        if (!operation.IsPublished) return false;
        if (operation.PublishedChoice < 0 || _paths.Heads[index] > published) return true;
        if (operation.IsPinned && operation.Pin != published) return true;
        var option = operation.Options[operation.PublishedChoice];
        return Timing.Alone(_model, index, option, published).Start > published;
    }

    /// <summary>
    /// The sets of machines that most operations choose from, and all the machines.
    /// </summary>
    private IEnumerable<int[]> Groups() => _lasting
        .Where(index => !_operations[index].HasOneMachine)
        .Select(index => _operations[index].Machines.ToArray())
        .GroupBy(group => string.Join(' ', group))
        .OrderByDescending(same => same.Count())
        .Select(same => same.First())
        .Take(Math.Min(MostGroups, MostComparisons / _lasting.Length))
        .Append([.. Enumerable.Range(0, _model.RealMachines)]);

    private int[] ConfinedTo(int[] group)
    {
        var isMember = new bool[_model.Machines.Length];
        foreach (var machine in group) isMember[machine] = true;
        return Array.FindAll(
            _lasting,
            index => Array.TrueForAll(_operations[index].Options, way => isMember[way.Machine]));
    }

    /// <summary>
    /// However many of the group's machines are used, each has the head of a first operation and
    /// the tail of a last, besides its share of the work.
    /// </summary>
    private long SharedMakespan(int[] members, int[] group)
    {
        var heads = Array.ConvertAll(members, operation => _paths.Heads[operation]);
        var tails = Array.ConvertAll(members, operation => _paths.Tails[operation]);
        var ready = Array.ConvertAll(group, machine => _model.Machines[machine].Ready);
        Array.Sort(heads);
        Array.Sort(tails);
        Array.Sort(ready);
        Int128 total = members.Sum(Shortest);
        var least = long.MaxValue;
        for (var used = 1; used <= Math.Min(group.Length, members.Length); used++)
        {
            total += Math.Max(heads[used - 1], ready[used - 1]) + tails[used - 1];
            least = Math.Min(least, (long)((total + used - 1) / used));
        }

        return least;
    }

    private long SharedWorkload(int[] members, int[] group)
    {
        var work = members.Sum(Shortest) + group.Sum(machine => _model.Machines[machine].FixedLoad);
        var evenShare = (work + group.Length - 1) / group.Length;
        return Math.Max(evenShare, members.Max(Shortest));
    }
}
