using Google.OrTools.Sat;
using Domain = Google.OrTools.Util.Domain;

namespace Replan.Scheduling.Shop;

/// <summary>
/// The rules of a classic shop for CP-SAT: an interval for each way to do each operation, and no
/// overlap on a machine or in a job.
/// </summary>
internal sealed class ClassicCpSatRules : CpSatRules
{
    private readonly CpModel _cp;
    private readonly ShopSearchModel _model;
    private readonly long _horizon;
    private readonly List<IntervalVar>[] _onMachine;

    /// <summary>By operation, an interval for its job's use.</summary>
    private readonly IntervalVar[] _intervals;

    public ClassicCpSatRules(CpModel cp, ShopSearchModel model, long horizon)
        : base(cp, model)
    {
        _cp = cp;
        _model = model;
        _horizon = horizon;
        _intervals = new IntervalVar[model.Operations.Length];
        _onMachine = [.. model.Machines.Select(OutagesOf)];
        foreach (var job in model.Jobs) AddJob(job);
        foreach (var intervals in _onMachine.Take(model.RealMachines)) cp.AddNoOverlap(intervals);
    }

    private void AddJob(SearchJob job)
    {
        foreach (var operation in job.Operations) AddOperation(operation, job);
        if (!job.IsOrdered)
        {
            _cp.AddNoOverlap(_intervals[job.First..job.End]);
            return;
        }

        foreach (var operation in job.Operations.Skip(1))
        {
            _cp.Add(Starts[operation] >= Ends[operation - 1]);
        }
    }

    private void AddOperation(int index, SearchJob job)
    {
        var operation = _model.Operations[index];
        var machineReady = operation.Options.Min(option => _model.Machines[option.Machine].Ready);
        var earliest = Math.Max(job.Ready, machineReady);
        Starts[index] = _cp.NewIntVar(earliest, _horizon, "");
        if (operation.IsPinned) _cp.Add(Starts[index] == operation.Pin);
        if (operation.Options is [var only]) AddOnlyOption(index, only);
        else AddOptions(index, operation.Options, earliest);
    }

    private void AddOnlyOption(int index, Option option)
    {
        Ends[index] = Starts[index] + option.Time;
        Loads[option.Machine].Add(option.Time);
        _intervals[index] = _cp.NewFixedSizeIntervalVar(Starts[index], option.Time, "");
        _onMachine[option.Machine].Add(_intervals[index]);
    }

    private void AddOptions(int index, Option[] options, long earliest)
    {
        var start = Starts[index];
        var chosen = Array.ConvertAll(options, _ => _cp.NewBoolVar(""));
        var times = Domain.FromValues(Array.ConvertAll(options, option => option.Time));
        var length = _cp.NewIntVarFromDomain(times, "");
        Chosen[index] = chosen;
        Ends[index] = _cp.NewIntVar(earliest, _horizon, "");
        _cp.AddExactlyOne(chosen);
        foreach (var (option, isChosen) in options.Zip(chosen))
        {
            var ready = _model.Machines[option.Machine].Ready;
            _cp.Add(length == option.Time).OnlyEnforceIf(isChosen);
            if (ready > earliest) _cp.Add(start >= ready).OnlyEnforceIf(isChosen);
            Loads[option.Machine].AddTerm(isChosen, option.Time);
            var interval = _cp.NewOptionalFixedSizeIntervalVar(start, option.Time, isChosen, "");
            _onMachine[option.Machine].Add(interval);
        }

        _intervals[index] = _cp.NewIntervalVar(start, length, Ends[index], "");
    }
}
