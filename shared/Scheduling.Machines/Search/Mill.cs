using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The work that is left to plan, in dense arrays. Jobs and machines are numbered in id order, times count from now, and a
/// share is a share of what is left of its job. A job has at most one part on a machine, so the pair numbers the part.
/// </summary>
internal sealed class Mill
{
    /// <summary>Stands for the job before the first in a queue, and for the one after the last.</summary>
    public const int None = -1;

    /// <summary>The smallest share that the search makes where the problem sets no limit.</summary>
    public const double Sliver = 1e-3;

    private readonly double[] _times;
    private readonly double[] _firstSetups;
    private readonly double[][] _setupRows;
    private readonly int[] _columns;

    public Mill(Brief<MachinesProblem> brief)
    {
        Brief = brief;
        Commitments = Commitments.Of(brief);
        var problem = brief.Problem;
        var lookup = Commitments.Lookup;
        var machines = problem.Machines.OrderBy(machine => machine.Id, IdOrder.Instance).ToList();
        var open = problem.Jobs.Index().Where(job => Commitments.Left(job.Item.Id) > 0)
            .OrderBy(job => job.Item.Id, IdOrder.Instance)
            .ToLookup(job => machines.Exists(machine => machine.Times[job.Index] is not null), job => job.Item.Id);
        JobIds = [.. open[true]];
        Impossible = [.. open[false]];
        MachineIds = [.. machines.Select(machine => machine.Id)];
        Jobs = JobIds.Length;
        Machines = machines.Count;
        Crews = Math.Min(machines.Count, problem.CrewCount);
        Left = Array.ConvertAll(JobIds, Commitments.Left);
        _columns = Array.ConvertAll(JobIds, lookup.SetupIndexOf);
        _times = new double[Jobs * Machines];
        _firstSetups = new double[Jobs * Machines];
        _setupRows = new double[Jobs * Machines][];
        BusyUntil = new double[Machines];
        Free = new double[Machines];
        MinShare = new double[Jobs];
        IsLocked = new bool[Jobs];
        var places = Array.ConvertAll(JobIds, lookup.IndexOf);
        var begun = Assignment.InOrder(Commitments.Begun).ToLookup(row => row.Resource);
        for (var m = 0; m < Machines; m++)
        {
            ReadMachine(m, machines[m], places, begun[MachineIds[m]].LastOrDefault());
        }

        for (var j = 0; j < Jobs; j++) Restrict(j);
        LastBegunEnd = Commitments.Begun.Select(row => row.End).DefaultIfEmpty().Max() - brief.Now;
        CanSplit = Array.Exists(MinShare, share => share < 1);
        HasFixtures = brief.Published is not null || Commitments.Begun.Count > 0 || Commitments.Pins.Any()
            || !brief.Situation.Outages.IsEmpty;
    }

    public Brief<MachinesProblem> Brief { get; }

    public Commitments Commitments { get; }

    public string[] JobIds { get; }

    public string[] MachineIds { get; }

    /// <summary>The jobs that no machine can run.</summary>
    public string[] Impossible { get; }

    public int Jobs { get; }

    public int Machines { get; }

    public int Crews { get; }

    /// <summary>By job: how much of the whole job is left.</summary>
    public double[] Left { get; }

    /// <summary>By job; 1 where it cannot be split.</summary>
    public double[] MinShare { get; }

    /// <summary>By job: a pin fixes each of its parts.</summary>
    public bool[] IsLocked { get; }

    /// <summary>By machine: the end of its begun work, or now.</summary>
    public double[] BusyUntil { get; }

    /// <summary>By machine: when it is first both idle and in service.</summary>
    public double[] Free { get; }

    /// <summary>No plan ends before this. It is negative when all begun work is in the past.</summary>
    public double LastBegunEnd { get; }

    public bool CanSplit { get; }

    /// <summary>Whether outages, pins, begun work or a published plan tie anything to a time.</summary>
    public bool HasFixtures { get; }

    /// <summary>Whether a machine may have to wait, so that it ends later than its load says.</summary>
    public bool HasWaits => HasFixtures || Crews < Machines;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PartOf(int machine, int job) => (machine * Jobs) + job;

    /// <summary>For all that is left of the job; infinite where it may not go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Time(int machine, int job) => _times[PartOf(machine, job)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanRun(int machine, int job) => Time(machine, job) < double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Setup(int machine, int before, int job) =>
        job < 0 ? 0 : before < 0 ? _firstSetups[PartOf(machine, job)] : _setupRows[PartOf(machine, before)][_columns[job]];

    /// <summary>
    /// By job, the least and the mean setup on a machine after any other job that it can run, or the first setup where there is
    /// no other.
    /// </summary>
    public (double[] Least, double[] Mean) SetupsInto(int machine)
    {
        var width = Jobs == 0 ? 0 : _setupRows[PartOf(machine, 0)].Length;
        var least = new double[width];
        var sum = new double[width];
        var members = new int[width];
        var rows = new double[width][];
        Array.Fill(least, double.PositiveInfinity);
        var able = 0;
        for (var j = 0; j < Jobs; j++)
        {
            if (!CanRun(machine, j)) continue;
            rows[_columns[j]] = _setupRows[PartOf(machine, j)];
            members[_columns[j]]++;
            able++;
        }

        foreach (var family in _columns.Distinct().Where(family => members[family] > 0))
        {
            var row = rows[family];
            var count = members[family];
            for (var next = 0; next < width; next++)
            {
                var others = next == family ? count - 1 : count;
                if (row[next] < least[next] && others > 0) least[next] = row[next];
                sum[next] += others * row[next];
            }
        }

        return (ByJob(column => least[column]), ByJob(column => sum[column] / (able - 1)));

        double[] ByJob(Func<int, double> value) =>
            [.. _columns.Select((column, j) => able > 1 ? value(column) : Setup(machine, None, j))];
    }

    private void ReadMachine(int m, Machine machine, int[] places, Assignment? last)
    {
        var problem = Brief.Problem;
        var zeros = new double[problem.Families?.Count ?? problem.Jobs.Count];
        var setups = machine.Setups ?? problem.Setups;
        var first = (last is null
            ? machine.FirstSetups ?? problem.FirstSetups
            : setups?[Commitments.Lookup.SetupIndexOf(last.Task)]) ?? zeros;
        for (var j = 0; j < Jobs; j++)
        {
            _times[PartOf(m, j)] = Left[j] * machine.Times[places[j]] ?? double.PositiveInfinity;
            _firstSetups[PartOf(m, j)] = JobIds[j] == last?.Task ? 0 : first[_columns[j]];
            _setupRows[PartOf(m, j)] = setups?[_columns[j]] ?? zeros;
        }

        Free[m] = BusyUntil[m] = Math.Max(0, (last?.End ?? 0) - Brief.Now);
        foreach (var outage in Brief.OutagesOf(machine.Id))
        {
            if (outage.From - Brief.Now <= Free[m] + Assignment.Tolerance) Free[m] = Math.Max(Free[m], outage.Until - Brief.Now);
        }
    }

    private void Restrict(int job)
    {
        var id = JobIds[job];
        var smallest = Math.Max(Sliver, Brief.Problem.MinShareOf(Commitments.Lookup.Job(id)) / Left[job]);
        var pin = Commitments.PinOf(id);
        if (pin is { Parts.Count: > 0 })
        {
            IsLocked[job] = pin.Parts.All(part => Commitments.Lookup.Time(part.Resource, id) is not null)
                && pin.Parts.DistinctBy(part => part.Resource).Count() == pin.Parts.Count;
        }

        if (pin?.Machine is { } pinned) Allow(job, machine => machine == pinned);
        if (Left[job] < 1) Allow(job, machine => !Commitments.IsDoneWith(machine, id));
        MinShare[job] = Brief.Problem.Splitting && smallest <= 0.5 && Machines > 1 && pin?.Machine is null ? smallest : 1;
    }

    /// <summary>
    /// Keeps a job to some machines, unless none of them can run it: the clash is then named, and the job still planned.
    /// </summary>
    private void Allow(int job, Predicate<string> isAllowed)
    {
        var allowed = Array.ConvertAll(MachineIds, id => isAllowed(id));
        if (!Enumerable.Range(0, Machines).Any(m => allowed[m] && CanRun(m, job))) return;
        for (var m = 0; m < Machines; m++)
        {
            if (!allowed[m]) _times[PartOf(m, job)] = double.PositiveInfinity;
        }
    }
}
