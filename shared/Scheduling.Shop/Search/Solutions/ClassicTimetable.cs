namespace Replan.Scheduling.Shop;

/// <summary>The timetable of a classic shop, where any gap that is long enough will do.</summary>
internal sealed class ClassicTimetable(ShopSearchModel model) : Timetable(model)
{
    private readonly Timeline[] _machines = [.. model.Machines.Select(_ => new Timeline())];
    private readonly Timeline?[] _openJobs =
        [.. model.Jobs.Select(job => job.IsOrdered ? null : new Timeline())];

    public override Timing Earliest(int operation, int choice, long from)
    {
        var option = Model.Operations[operation].Options[choice];
        var machine = _machines[option.Machine];
        var start = machine.Earliest(from, option.Time);
        while (OpenJobOf(operation)?.Earliest(start, option.Time) is { } later && later > start)
        {
            start = machine.Earliest(later, option.Time);
        }

        return new Timing(start, start + option.Time);
    }

    public override long FreeUntil(int machine, long time) => _machines[machine].FreeUntil(time);

    protected override void Clear()
    {
        for (var job = 0; job < _openJobs.Length; job++)
        {
            _openJobs[job]?.Reset(Model.Jobs[job].Ready);
        }

        for (var machine = 0; machine < _machines.Length; machine++)
        {
            _machines[machine].Reset(Model.Machines[machine].Ready);
            foreach (var window in Model.Machines[machine].Windows)
            {
                if (window.IsOutage) _machines[machine].Take(window.From, window.Until);
            }
        }
    }

    protected override void Take(int operation)
    {
        MachineOf(operation).Take(Solution.Start[operation], End(operation));
        OpenJobOf(operation)?.Take(Solution.Start[operation], End(operation));
    }

    protected override void Free(int operation)
    {
        MachineOf(operation).Free(Solution.Start[operation], End(operation));
        OpenJobOf(operation)?.Free(Solution.Start[operation], End(operation));
    }

    public override bool HasTimeToChangeOver(int operation) => true;

    private Timeline MachineOf(int operation) =>
        _machines[Model.OptionOf(operation, Solution).Machine];

    private Timeline? OpenJobOf(int operation) => _openJobs[Model.Operations[operation].Job];
}
