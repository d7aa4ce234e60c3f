namespace Replan.Scheduling.Machines;

/// <summary>Turns a brief into the search's dense arrays.</summary>
internal sealed class MachinesSearchModelBuilder
{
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
        var open = _problem.Jobs.Select(job => job.Id)
            .Where(job => _commitments.ShareLeft(job) > 0)
            .Order(IdOrder.Instance)
            .Select(job => (Id: job, Obstacle: _commitments.WhyImpossible(job)))
            .ToLookup(job => job.Obstacle is null);
        _jobIds = [.. open[true].Select(job => job.Id)];
        _impossible = [.. open[false].Select(job => Unassigned.Impossible(job.Id, job.Obstacle!))];
        _shareLeft = Array.ConvertAll(_jobIds, _commitments.ShareLeft);
        _documentPlaces = Array.ConvertAll(_jobIds, _lookup.IndexOf);
        _setupColumns = Array.ConvertAll(_jobIds, _lookup.SetupIndexOf);
        _times = new double[_jobIds.Length * _machines.Count];
        _firstSetups = new double[_times.Length];
        _setupRows = new double[_times.Length][];
    }

    /// <param name="objectives">Null takes the problem's own.</param>
    public static MachinesSearchModel Build(
        Brief<MachinesProblem> brief, IReadOnlyList<string>? objectives = null) =>
        new MachinesSearchModelBuilder(brief)
            .Build(objectives ?? brief.Problem.Objectives ?? [MachinesObjectives.Makespan]);

    private MachinesSearchModel Build(IReadOnlyList<string> objectives)
    {
        var begun = Assignment.InOrder(_commitments.Begun).ToLookup(row => row.Resource);
        var lastBegun = _machines.ConvertAll(machine => begun[machine.Id].LastOrDefault());
        for (var m = 0; m < _machines.Count; m++) FillTables(m, lastBegun[m]?.Task);
        double[] minShare = [.. Enumerable.Range(0, _jobIds.Length).Select(MinShare)];
        var maxShares = _commitments.Limits is { } limits ? MaxShares(limits) : null;
        if (maxShares is not null) ForbidPartsThatFitNoShift(minShare, maxShares);
        for (var job = 0; job < _jobIds.Length; job++) RestrictMachines(job);

        var now = _brief.Now;
        double[] busyUntil = [.. lastBegun.Select(row => Math.Max(0, (row?.End ?? 0) - now))];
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
            HasClosedHours = _problem.HasClosedHours,
            IsPausable = Array.ConvertAll(_jobIds, job => _problem.IsPausable(_lookup.Job(job))),
            MaxShares = maxShares,
            LongestSetup = [.. _machines.Select(LongestSetup)],
            DueDates = objectives.Contains(MachinesObjectives.WeightedTardiness)
                ? new DueDates(_brief, _jobIds)
                : null,
            CountsMakespan = objectives.Contains(MachinesObjectives.Makespan),
            IsTardinessFirst = objectives[0] == MachinesObjectives.WeightedTardiness,
        };
    }

    private double LongestSetup(Machine machine) =>
        _commitments.Limits?.LongestSetup(machine.Id) ?? double.PositiveInfinity;

    /// <summary>By part, as shares of what is left.</summary>
    private double[] MaxShares(ShiftLimits limits) =>
    [
        .. from machine in _machines
           from job in Enumerable.Range(0, _jobIds.Length)
           let largest = limits.LargestShare(machine.Id, _jobIds[job])
           select largest >= _shareLeft[job] - Tolerances.Rounding
               ? double.PositiveInfinity
               : largest / _shareLeft[job],
    ];

    private void ForbidPartsThatFitNoShift(double[] minShare, double[] maxShares)
    {
        for (var part = 0; part < _times.Length; part++)
        {
            var job = part % _jobIds.Length;
            var tolerance = Tolerances.Rounding / _shareLeft[job];
            if (maxShares[part] < minShare[job] - tolerance) _times[part] = double.PositiveInfinity;
        }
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
        && parts.All(part => _commitments.CanTake(part.Resource!, job, part.Share ?? 1))
        && parts.DistinctBy(part => part.Resource).Count() == parts.Count;

    private double MinShare(int job)
    {
        var id = _jobIds[job];
        var ownLimit = _problem.MinShareOf(_lookup.Job(id)) / _shareLeft[job];
        var smallest = Math.Max(MachinesSearchModel.DefaultMinShare, ownLimit);
        var hasRoomForTwo = smallest <= 0.5 && _machines.Count > 1;
        var isPinnedToMachine = PinnedMachine(job) is not null;
        return _problem.Splitting && hasRoomForTwo && !isPinnedToMachine ? smallest : 1;
    }

    /// <summary>A pin to a machine whose shifts are too short is only named as a clash.</summary>
    private string? PinnedMachine(int job)
    {
        var id = _jobIds[job];
        if (_commitments.PinOf(id)?.Machine is not { } pinned) return null;
        var fits = _commitments.Limits is null || _commitments.CanTake(pinned, id, _shareLeft[job]);
        return fits ? pinned : null;
    }

    private void RestrictMachines(int job)
    {
        var id = _jobIds[job];
        if (PinnedMachine(job) is { } pinned)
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
