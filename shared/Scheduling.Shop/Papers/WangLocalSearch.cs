namespace Replan.Scheduling.Shop;

/// <summary>Wang's two levels of local search, which are two ways to decode a chromosome into the machines' idle time.</summary>
internal sealed class WangLocalSearch(Floor floor, Measure[] measures)
{
    private readonly Board _board = new(floor);
    private readonly Decoder _decoder = new(floor);
    private readonly Schedule _trial = new(floor.Steps.Length);
    private readonly long[] _load = new long[floor.Machines.Length];
    private readonly long[] _end = new long[floor.Machines.Length];

    /// <summary>
    /// The first level: each step takes the earliest gap on its own machine, and the order is rewritten to match.
    /// </summary>
    public void FillGaps(Schedule schedule) => Place(schedule, mayReroute: false);

    /// <summary>The second level, on a schedule that has had the first. It is kept only if some objective gains.</summary>
    public void FillOtherMachinesGaps(Schedule schedule)
    {
        for (var machine = 0; machine < _load.Length; machine++)
        {
            _load[machine] = floor.Machines[machine].SettledLoad;
            _end[machine] = 0;
        }

        foreach (var step in schedule.Order)
        {
            var (machine, time) = floor.Steps[step].Options[schedule.Choice[step]];
            _load[machine] = _load[machine] + time;
            _end[machine] = schedule.Start[step] + time;
        }

        Place(_trial.CopyFrom(schedule), mayReroute: true);
        if (!Pareto.Covers(Islands.Penalised(schedule.Score, measures), Islands.Penalised(_trial.Score, measures)))
        {
            schedule.CopyFrom(_trial);
        }
    }

    private void Place(Schedule schedule, bool mayReroute)
    {
        _board.Clear(schedule);
        _board.PlacePins();
        foreach (var step in schedule.Order)
        {
            if (_board.Keeps(step)) continue;
            var choice = schedule.Choice[step];
            var ready = _board.Ready(step);
            var start = _board.Earliest(step, choice, ready);
            if (mayReroute && start > ready) (choice, start) = Reroute(step, choice, ready, start, schedule.Score);
            _board.Place(step, choice, start);
        }

        _decoder.Decode(schedule.OrderByStart());
    }

    /// <summary>
    /// The first earlier gap on a machine that is faster, or on any if the step's own ends last or has the most work.
    /// </summary>
    private (int Choice, long Start) Reroute(int step, int choice, long ready, long start, Score score)
    {
        var options = floor.Steps[step].Options;
        var own = options[choice];
        var isPressed = _end[own.Machine] == score.Makespan || _load[own.Machine] == score.CriticalWorkload;
        for (var other = 0; other < options.Length; other++)
        {
            var (machine, time) = options[other];
            if (other == choice || (!isPressed && time >= own.Time)) continue;
            var earliest = _board.Earliest(step, other, ready);
            if (earliest >= start || _board.FreeUntil(machine, earliest) == Timeline.Never) continue;
            (_load[own.Machine], _load[machine]) = (_load[own.Machine] - own.Time, _load[machine] + time);
            return (other, earliest);
        }

        return (choice, start);
    }
}
