using Google.OrTools.Sat;
using Domain = Google.OrTools.Util.Domain;

namespace Replan.Scheduling.Shop;

/// <summary>
/// The rules of any shop for CP-SAT: optional intervals on machines and workers, a circuit through
/// the operations of each machine with changeovers, and the starts that the shifts allow.
/// </summary>
internal sealed class GeneralCpSatRules : CpSatRules
{
    private readonly CpModel _cp;
    private readonly ShopSearchModel _model;
    private readonly long _horizon;

    /// <summary>By operation, the time from its start to its end.</summary>
    private readonly IntVar[] _lengths;

    /// <summary>
    /// By machine and by worker: the operations that may use it, and whether each does.
    /// </summary>
    private readonly List<Use>[] _onMachine;
    private readonly List<Use>[] _withWorker;

    public GeneralCpSatRules(CpModel cp, ShopSearchModel model, long horizon)
        : base(cp, model)
    {
        _cp = cp;
        _model = model;
        _horizon = horizon;
        _lengths = new IntVar[model.Operations.Length];
        _onMachine = Array.ConvertAll(model.Machines, _ => new List<Use>());
        _withWorker = Array.ConvertAll(model.Workers, _ => new List<Use>());
        for (var operation = 0; operation < _lengths.Length; operation++) AddOperation(operation);
        foreach (var job in model.Jobs) AddJob(job);
        foreach (var (worker, uses) in model.Workers.Zip(_withWorker)) AddResource(worker, uses);
        foreach (var (machine, uses) in model.Machines.Zip(_onMachine).Take(model.RealMachines))
        {
            AddResource(machine, uses);
            if (machine.Changeovers is not null && uses.Count > 0) AddChangeovers(machine, uses);
        }
    }

    private void AddOperation(int index)
    {
        var operation = _model.Operations[index];
        var options = operation.Options;
        var ready = _model.JobOf(index).Ready;
        var chosen = Array.ConvertAll(options, _ => _cp.NewBoolVar(""));
        Chosen[index] = chosen;
        Starts[index] = _cp.NewIntVar(ready, _horizon, "");
        Ends[index] = _cp.NewIntVar(ready, _horizon, "");
        var times = Domain.FromValues(Array.ConvertAll(options, option => option.Time));
        _lengths[index] = operation.MayPause
            ? _cp.NewIntVar(operation.Shortest, _horizon, "")
            : _cp.NewIntVarFromDomain(times, "");
        _cp.NewIntervalVar(Starts[index], _lengths[index], Ends[index], "");
        _cp.AddExactlyOne(chosen);
        if (operation.IsPinned) _cp.Add(Starts[index] == operation.Pin);
        foreach (var (option, isChosen) in options.Zip(chosen))
        {
            var hours = _model.Machines[option.Machine].HoursOf(option);
            var work = new Work(Starts[index], _lengths[index], option.Time, operation.MayPause);
            KeepToHours(work, hours, ready, isChosen);
            Loads[option.Machine].AddTerm(isChosen, option.Time);
        }

        AddUses(index, chosen, _onMachine, option => option.Machine);
        if (operation.Shortest > 0) AddUses(index, chosen, _withWorker, option => option.Worker);
    }

    private void AddUses(
        int index, BoolVar[] chosen, List<Use>[] uses, Func<Option, int> resourceOf)
    {
        var byResource = _model.Operations[index].Options.Zip(chosen)
            .GroupBy(pair => resourceOf(pair.First), pair => pair.Second)
            .Where(options => options.Key >= 0);
        foreach (var options in byResource)
        {
            var isUsed = _cp.NewBoolVar("");
            _cp.Add(isUsed == LinearExpr.Sum(options));
            uses[options.Key].Add(new Use(index, isUsed));
        }
    }

    /// <summary>
    /// The time that work lasts depends on its start, through the pauses that it makes. Each such
    /// time is one case, with the starts that give it.
    /// </summary>
    private void KeepToHours(Work work, OpenHours? hours, long from, BoolVar isDone)
    {
        if (hours is null)
        {
            _cp.Add(work.Length == work.Time).OnlyEnforceIf(isDone);
            return;
        }

        List<ILiteral> cases = [isDone.Not()];
        foreach (var alike in StartsWithin(hours, work, from).GroupBy(starts => starts.Length))
        {
            var holds = _cp.NewBoolVar("");
            long[] bounds = [.. alike.SelectMany(starts => new[] { starts.First, starts.Last })];
            _cp.AddLinearExpressionInDomain(work.Start, Domain.FromFlatIntervals(bounds))
                .OnlyEnforceIf(holds);
            _cp.Add(work.Length == alike.Key).OnlyEnforceIf(holds);
            cases.Add(holds);
        }

        _cp.AddExactlyOne(cases);
    }

    /// <summary>
    /// Each run of starts for which the work begins and ends in the same two spans.
    /// </summary>
    private IEnumerable<(long First, long Last, long Length)> StartsWithin(
        OpenHours hours, Work work, long from)
    {
        while (true)
        {
            var placed = hours.Place(from, work.Time, work.MayPause);
            if (!placed.KeepsShifts || placed.End > _horizon) yield break;
            var roomAtStart = hours.ClosesAfter(placed.Start, _horizon) - 1 - placed.Start;
            var roomAtEnd = hours.ClosesAfter(placed.End - 1, _horizon) - placed.End;
            var last = placed.Start + Math.Min(roomAtStart, roomAtEnd);
            yield return (placed.Start, last, placed.End - placed.Start);
            from = last + 1;
        }
    }

    private void AddJob(SearchJob job)
    {
        var awaited = job.Predecessors.SelectMany(earlier => _model.Jobs[earlier].Operations);
        foreach (var operation in job.Operations)
        {
            var follows = job.IsOrdered && operation > job.First;
            foreach (var before in follows ? [operation - 1] : awaited)
            {
                _cp.Add(Starts[operation] >= Ends[before] + _model.Operations[before].Wait);
            }
        }

        if (!job.IsOrdered) _cp.AddNoOverlap(job.Operations.Select(WithWait).ToList());
    }

    private IntervalVar WithWait(int operation)
    {
        var wait = _model.Operations[operation].Wait;
        return _cp.NewIntervalVar(
            Starts[operation], _lengths[operation] + wait, Ends[operation] + wait, "");
    }

    private void AddResource(SearchResource resource, List<Use> uses)
    {
        var intervals = OutagesOf(resource);
        foreach (var (operation, isUsed) in uses)
        {
            _cp.Add(Starts[operation] >= resource.Ready).OnlyEnforceIf(isUsed);
            intervals.Add(_cp.NewOptionalIntervalVar(
                Starts[operation], _lengths[operation], Ends[operation], isUsed, ""));
        }

        _cp.AddNoOverlap(intervals);
    }

    /// <summary>Node 0 of the circuit is the machine before its first operation.</summary>
    private void AddChangeovers(SearchMachine machine, List<Use> uses)
    {
        var circuit = _cp.AddCircuit();
        var isIdle = _cp.NewBoolVar("");
        circuit.AddArc(0, 0, isIdle);
        var held = OutagesOf(machine);
        foreach (var (place, use) in uses.Index())
        {
            circuit.AddArc(place + 1, place + 1, use.IsUsed.Not());
            circuit.AddArc(place + 1, 0, _cp.NewBoolVar(""));
            _cp.AddImplication(isIdle, use.IsUsed.Not());
            var family = _model.Operations[use.Operation].Family;
            List<Arc> arcs = [];
            for (var node = 0; node <= uses.Count; node++)
            {
                if (node == place + 1) continue;
                var previous = node == 0 ? -1 : uses[node - 1].Operation;
                var from = previous < 0 ? machine.Family : _model.Operations[previous].Family;
                var free = previous < 0
                    ? LinearExpr.Constant(machine.ReadyFor(use.Operation))
                    : Ends[previous];
                arcs.Add(new Arc(_cp.NewBoolVar(""), free, machine.Changeover(from, family)));
                circuit.AddArc(node, place + 1, arcs[^1].IsTaken);
            }

            foreach (var arc in arcs)
            {
                _cp.Add(Starts[use.Operation] >= arc.Free + arc.Setup).OnlyEnforceIf(arc.IsTaken);
            }

            if (machine.HasClosedTimes) held.Add(AddTimedChangeover(machine, use, arcs));
        }

        if (machine.HasClosedTimes) _cp.AddNoOverlap(held);
    }

    /// <summary>
    /// A changeover that pauses for closed hours, and that no outage may interrupt.
    /// </summary>
    /// <returns>The interval from its start to the end of its operation.</returns>
    private IntervalVar AddTimedChangeover(SearchMachine machine, Use use, List<Arc> arcs)
    {
        var from = machine.ReadyFor(use.Operation);
        var start = _cp.NewIntVar(from, _horizon, "");
        var length = _cp.NewIntVar(0, _horizon, "");
        _cp.Add(start + length <= Starts[use.Operation]).OnlyEnforceIf(use.IsUsed);
        foreach (var arc in arcs) _cp.Add(start >= arc.Free).OnlyEnforceIf(arc.IsTaken);
        foreach (var alike in arcs.Where(arc => arc.Setup > 0).GroupBy(arc => arc.Setup))
        {
            var isNeeded = _cp.NewBoolVar("");
            _cp.Add(isNeeded == LinearExpr.Sum(alike.Select(arc => arc.IsTaken)));
            var work = new Work(start, length, alike.Key, MayPause: true);
            KeepToHours(work, machine.Hours, from, isNeeded);
        }

        var whole = _cp.NewIntVar(0, _horizon, "");
        return _cp.NewOptionalIntervalVar(start, whole, Ends[use.Operation], use.IsUsed, "");
    }

    private sealed record Use(int Operation, BoolVar IsUsed);

    /// <summary>One operation directly behind another, or first on its machine.</summary>
    private sealed record Arc(BoolVar IsTaken, LinearExpr Free, long Setup);

    /// <param name="Length">From its start to its end.</param>
    /// <param name="Time">Without pauses.</param>
    private sealed record Work(IntVar Start, IntVar Length, long Time, bool MayPause);
}
