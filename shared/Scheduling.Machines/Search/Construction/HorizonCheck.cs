namespace Replan.Scheduling.Machines;

/// <summary>Tells whether shifts have been laid out far enough for a first solution.</summary>
internal static class HorizonCheck
{
    /// <summary>How much longer than its hours suggest a queue may take, through waiting.</summary>
    private const double MostStretch = 4;

    /// <summary>
    /// Everything should end in the first half. A part that ends beyond the horizon although half
    /// of it was ordinary, empty weeks fits no weekly shift, and more weeks would not help it.
    /// </summary>
    public static bool IsFarEnough(MachinesSearchModel model, FixedTimes fixedTimes, Snapshot first)
    {
        if (fixedTimes.Calendar is not { } calendar) return true;
        var solution = MachinesSolution.From(model, first);
        var timetable = Timetable.For(model, fixedTimes);
        timetable.Run(solution);
        var half = calendar.Horizon / 2;
        foreach (var (machine, job, _, _) in first.Parts)
        {
            var end = timetable.Times[model.PartOf(machine, job)].End;
            if (end <= half) continue;
            if (end <= calendar.Horizon) return false;
            var load = solution.Load[machine] - model.FreeFrom[machine];
            var reach = model.FreeFrom[machine] + (MostStretch * calendar.Pace[machine] * load);
            if (reach > half) return false;
        }

        return solution.Makespan(timetable.Ends) <= half || LastAnnounced(model) <= half;
    }

    /// <summary>From now: the last time of which a holiday, overtime or report speaks.</summary>
    private static double LastAnnounced(MachinesSearchModel model)
    {
        var problem = model.Brief.Problem;
        double[] times =
        [
            model.Brief.Now,
            .. problem.Holidays ?? [],
            .. problem.CrewHolidays ?? [],
            .. problem.Machines.SelectMany(machine => machine.Holidays ?? []),
            .. problem.Machines.SelectMany(machine => machine.Overtime ?? []).Select(it => it.To),
            .. (problem.CrewOvertime ?? []).Select(hours => hours.To),
            .. model.Brief.Situation.Outages.Select(outage => outage.Until),
            .. model.Brief.Pins.Select(pin => pin.Start ?? 0),
            .. (model.Brief.Published?.Assignments ?? []).Select(row => row.End),
        ];
        return times.Max() - model.Brief.Now;
    }
}
