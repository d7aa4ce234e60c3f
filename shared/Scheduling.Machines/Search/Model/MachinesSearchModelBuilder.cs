namespace Replan.Scheduling.Machines;

/// <summary>Turns a brief into the search's dense arrays.</summary>
internal sealed class MachinesSearchModelBuilder
{
    private const string NoMachine = "no machine can run it";

    private readonly Brief<MachinesProblem> _brief;
    private readonly MachinesProblem _problem;
    private readonly MachinesCommitments _commitments;
    private readonly MachinesLookup _lookup;
    private readonly List<Machine> _machines;
    private readonly string[] _jobIds;
    private readonly Unassigned[] _impossible;
    private readonly double[] _shareLeft;

    /// <summary>By job: its place in the document's lists.</summary>
    private readonly int[] _documentPlaces;
    private readonly int[] _setupColumns;
    private readonly double[] _times;
    private readonly double[] _firstSetups;
    private readonly double[][] _setupRows;

    private MachinesSearchModelBuilder(Brief<MachinesProblem> brief)
    {
        _brief = brief;
        _problem = brief.Problem;
        _commitments = MachinesCommitments.Of(brief);
        _lookup = _commitments.Lookup;
        _machines = [.. _problem.Machines.OrderBy(machine => machine.Id, IdOrder.Instance)];
        var isPossible = _problem.Jobs.Select(job => job.Id)
            .Where(job => _commitments.ShareLeft(job) > 0)
            .Order(IdOrder.Instance)
            .ToLookup(_lookup.HasMachineFor);
        _jobIds = [.. isPossible[true]];
        _impossible = [.. isPossible[false].Select(job => Unassigned.Impossible(job, NoMachine))];
        _shareLeft = Array.ConvertAll(_jobIds, _commitments.ShareLeft);
        _documentPlaces = Array.ConvertAll(_jobIds, _lookup.IndexOf);
        _setupColumns = Array.ConvertAll(_jobIds, _lookup.SetupIndexOf);
        _times = new double[_jobIds.Length * _machines.Count];
        _firstSetups = new double[_times.Length];
        _setupRows = new double[_times.Length][];
    }

    public static MachinesSearchModel Build(Brief<MachinesProblem> brief) =>
        new MachinesSearchModelBuilder(brief).Build();

    private MachinesSearchModel Build()
    {
        var begun = Assignment.InOrder(_commitments.Begun).ToLookup(row => row.Resource);
        var lastBegun = _machines.ConvertAll(machine => begun[machine.Id].LastOrDefault());
        for (var m = 0; m < _machines.Count; m++) FillTables(m, lastBegun[m]?.Task);
        for (var job = 0; job < _jobIds.Length; job++) RestrictMachines(job);

        var now = _brief.Now;
        double[] busyUntil = [.. lastBegun.Select(row => Math.Max(0, (row?.End ?? 0) - now))];
        double[] minShare = [.. Enumerable.Range(0, _jobIds.Length).Select(MinShare)];
        var lastBegunEnd = _commitments.Begun.Select(row => row.End).DefaultIfEmpty().Max();
        return new MachinesSearchModel(_times, _firstSetups, _setupRows, _setupColumns)
        {
            Brief = _brief,
            Commitments = _commitments,
            JobIds = _jobIds,
            MachineIds = [.. _machines.Select(machine => machine.Id)],
            Impossible = _impossible,
            MachineCount = _machines.Count,
            CrewCount = Math.Min(_machines.Count, _problem.CrewCount),
            ShareLeft = _shareLeft,
            MinShare = minShare,
            IsLocked = Array.ConvertAll(_jobIds, IsLocked),
            BusyUntil = busyUntil,
            FreeFrom = [.. _machines.Zip(busyUntil, FirstInService)],
            LastBegunEnd = lastBegunEnd - now,
            CanSplit = Array.Exists(minShare, share => share < 1),
            HasFixedTimes = _brief.Published is not null
                || _commitments.Begun.Count > 0
                || _commitments.Pins.Any()
                || !_brief.Situation.Outages.IsEmpty,
        };
    }

    private int PartOf(int machine, int job) => (machine * _jobIds.Length) + job;

    /// <param name="lastJob">The job for which the machine is now set up, if any.</param>
    private void FillTables(int m, string? lastJob)
    {
        var machine = _machines[m];
        var zeros = new double[_problem.Families?.Count ?? _problem.Jobs.Count];
        var setups = machine.Setups ?? _problem.Setups;
        var firstSetups = lastJob is null
            ? machine.FirstSetups ?? _problem.FirstSetups
            : setups?[_lookup.SetupIndexOf(lastJob)];
        firstSetups ??= zeros;
        for (var job = 0; job < _jobIds.Length; job++)
        {
            var part = PartOf(m, job);
            var wholeTime = machine.Times[_documentPlaces[job]];
            _times[part] = _shareLeft[job] * wholeTime ?? double.PositiveInfinity;
            _firstSetups[part] = _jobIds[job] == lastJob ? 0 : firstSetups[_setupColumns[job]];
            _setupRows[part] = setups?[_setupColumns[job]] ?? zeros;
        }
    }

    private double FirstInService(Machine machine, double from)
    {
        foreach (var outage in _brief.OutagesOf(machine.Id))
        {
            if (outage.From - _brief.Now > from + Assignment.Tolerance) continue;
            from = Math.Max(from, outage.Until - _brief.Now);
        }

        return from;
    }

    private bool IsLocked(string job) =>
        _commitments.PinOf(job) is { Parts: { Count: > 0 } parts }
        && parts.All(part => _lookup.Time(part.Resource, job) is not null)
        && parts.DistinctBy(part => part.Resource).Count() == parts.Count;

    private double MinShare(int job)
    {
        var id = _jobIds[job];
        var ownLimit = _problem.MinShareOf(_lookup.Job(id)) / _shareLeft[job];
        var smallest = Math.Max(MachinesSearchModel.DefaultMinShare, ownLimit);
        var hasRoomForTwo = smallest <= 0.5 && _machines.Count > 1;
        var isPinnedToMachine = _commitments.PinOf(id)?.Machine is not null;
        return _problem.Splitting && hasRoomForTwo && !isPinnedToMachine ? smallest : 1;
    }

    private void RestrictMachines(int job)
    {
        var id = _jobIds[job];
        if (_commitments.PinOf(id)?.Machine is { } pinned)
        {
            AllowOnly(job, machine => machine == pinned);
        }

        if (_shareLeft[job] < 1) AllowOnly(job, machine => !_commitments.IsDoneWith(machine, id));
    }

    /// <summary>
    /// Keeps a job to some machines, unless none of them can run it: the clash is then named, and
    /// the job is still planned.
    /// </summary>
    private void AllowOnly(int job, Func<string, bool> isAllowed)
    {
        var parts = _machines.Index().ToLookup(
            machine => isAllowed(machine.Item.Id), machine => PartOf(machine.Index, job));
        if (parts[true].All(part => double.IsPositiveInfinity(_times[part]))) return;
        foreach (var part in parts[false]) _times[part] = double.PositiveInfinity;
    }
}
