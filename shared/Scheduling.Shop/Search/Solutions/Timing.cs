namespace Replan.Scheduling.Shop;

/// <summary>When an operation and the changeover before it take place.</summary>
/// <param name="Setup">The working time of the changeover.</param>
/// <param name="KeepsShifts">False when no shift that is still to come has room for it.</param>
internal readonly record struct Timing(
    long Start, long End, long Setup = 0, bool KeepsShifts = true)
{
    /// <summary>
    /// The earliest timing that keeps the hours and avoids the windows of an option's machine and
    /// worker. Whatever is later never gives an earlier one, so no solution gains by waiting.
    /// </summary>
    /// <param name="machineFree">When the changeover may begin.</param>
    /// <param name="ready">When the job and the worker are ready.</param>
    public static Timing Earliest(
        ShopSearchModel model,
        int operation,
        Option option,
        long machineFree,
        long setup,
        long ready)
    {
        var machine = model.Machines[option.Machine];
        var hours = machine.HoursOf(option);
        var worker = option.Worker >= 0 && option.Time > 0 ? model.Workers[option.Worker] : null;
        while (true)
        {
            var from = Math.Max(ready, machine.Finish(machineFree, setup));
            var timing = new Timing(from, from + option.Time, setup);
            if (hours is not null)
            {
                var placed = hours.Place(from, option.Time, model.Operations[operation].MayPause);
                timing = new Timing(placed.Start, placed.End, setup, placed.KeepsShifts);
            }

            if (!model.HasWindows) return timing;
            var setupStart = machine.Begin(timing.Start, setup);
            var machineBack = machine.EndOfWindowIn(setupStart, timing.End, operation);
            var workerBack = worker?.EndOfWindowIn(timing.Start, timing.End, operation) ?? -1;
            if (machineBack < 0 && workerBack < 0) return timing;
            machineFree = Math.Max(machineFree, machineBack);
            ready = Math.Max(ready, workerBack);
        }
    }

    /// <summary>
    /// The earliest timing if nothing else were planned, and no changeover needed.
    /// </summary>
    public static Timing Alone(ShopSearchModel model, int operation, Option option, long ready)
    {
        var needsWorker = option.Worker >= 0 && option.Time > 0;
        if (needsWorker) ready = Math.Max(ready, model.Workers[option.Worker].Ready);
        return Earliest(model, operation, option, model.Machines[option.Machine].Ready, 0, ready);
    }
}
