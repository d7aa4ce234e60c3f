namespace Replan.Scheduling.Machines;

/// <summary>How many setup crews are at work, as steps in time.</summary>
internal sealed class CrewRoster
{
    /// <summary>When each step begins, in order. The first has always begun.</summary>
    private readonly double[] _from;
    private readonly int[] _crews;
    private readonly int _most;

    /// <param name="changes">Each adds crews for a range, or takes them away.</param>
    private CrewRoster(IEnumerable<(TimeRange Range, double Crews)> changes, int most)
    {
        var deltas = new SortedDictionary<double, double> { [double.NegativeInfinity] = 0 };
        foreach (var (range, crews) in changes)
        {
            deltas[range.From] = deltas.GetValueOrDefault(range.From) + crews;
            if (double.IsFinite(range.To))
            {
                deltas[range.To] = deltas.GetValueOrDefault(range.To) - crews;
            }
        }

        _most = most;
        _from = [.. deltas.Keys];
        _crews = new int[_from.Length];
        var total = 0.0;
        foreach (var (step, delta) in deltas.Values.Index())
        {
            total += delta;
            _crews[step] = (int)Math.Clamp(total, 0, most);
        }
    }

    /// <summary>Every step, from the beginning of time to its end.</summary>
    public IEnumerable<(TimeRange Range, int Crews)> Steps => _from.Select((from, step) =>
    {
        var to = step + 1 < _from.Length ? _from[step + 1] : double.PositiveInfinity;
        return (new TimeRange(from, to), _crews[step]);
    });

    /// <summary>When at least one crew is at work.</summary>
    public WorkingTime Staffed =>
        WorkingTime.Of(Steps.Where(step => step.Crews > 0).Select(step => step.Range));

    /// <summary>Shifts that overlap add up, to at most all of the crews.</summary>
    public static CrewRoster Of(MachinesProblem problem, TimeRange span)
    {
        var all = problem.CrewCount;

        // Crews without shifts of their own are there whenever a machine works, even on overtime.
        var shared = problem.CrewShifts is null ? null : problem.Holidays;
        double[] holidays = [.. shared ?? [], .. problem.CrewHolidays ?? []];
        var regular = problem.CrewShifts is null
            ? Worked(null, all)
            : problem.CrewShifts.SelectMany(
                shift => Worked([new Shift(shift.Days, shift.From, shift.To)], shift.Crews ?? all));
        var overtime = (problem.CrewOvertime ?? [])
            .Select(hours => (new TimeRange(hours.From, hours.To), (double)(hours.Crews ?? all)));
        return new CrewRoster(regular.Concat(overtime), all);

        IEnumerable<(TimeRange, double)> Worked(Shift[]? shifts, double crews) =>
            WorkingTime.Of(problem.Calendar, shifts, holidays, span).Ranges
                .Select(range => (range, crews));
    }

    /// <summary>The crews on shift, less those that are reported absent.</summary>
    public static CrewRoster AtWork(Brief<MachinesProblem> brief, double from, double to)
    {
        var onShift = MachinesCalendar.Of(brief).CrewsOnShift(from, to);
        var absences = brief.OutagesOf(MachinesProblem.CrewPool).Select(
            outage => (new TimeRange(outage.From, outage.Until), -(outage.Units ?? onShift._most)));
        var present = onShift.Steps.Select(step => (step.Range, (double)step.Crews));
        return new CrewRoster(present.Concat(absences), onShift._most);
    }

    public int At(double time)
    {
        var found = Array.BinarySearch(_from, time);
        return _crews[found >= 0 ? found : ~found - 1];
    }

    /// <summary>The times at which a step begins, strictly within a span.</summary>
    public IEnumerable<double> ChangesBetween(double from, double to) =>
        _from.Where(time => time > from && time < to);
}
