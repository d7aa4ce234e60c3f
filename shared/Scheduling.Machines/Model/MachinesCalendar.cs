namespace Replan.Scheduling.Machines;

/// <summary>
/// When the machines and the crews work, before any outage. Weekly shifts have no end, so they are
/// laid out only as far as has been asked for.
/// </summary>
internal sealed class MachinesCalendar(MachinesProblem problem)
{
    /// <summary>How many days are laid out beyond what was asked for, at least.</summary>
    private const int SpareDays = 14;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Machine> _machines =
        problem.Machines.ToDictionary(machine => machine.Id);

    private readonly Dictionary<string, WorkingTime> _byMachine = [];

    /// <summary>Most machines share their shifts and holidays with others.</summary>
    private readonly Dictionary<string, WorkingTime> _byPattern = [];
    private CrewRoster? _crews;
    private TimeRange? _laidOut;

    /// <summary>In periods. Without a calendar nothing is ever closed, and any will do.</summary>
    public double Day { get; } = problem.Calendar?.PeriodsPerDay ?? 1;

    public double LongestSpan => (WorkingTime.MostDays - (4 * SpareDays)) * Day;

    public static MachinesCalendar Of(Brief<MachinesProblem> brief) =>
        brief.Derive(static own => new MachinesCalendar(own.Problem));

    /// <summary>A machine's hours. They are complete within the span, and may go further.</summary>
    public WorkingTime HoursOf(string? machineId, double from, double to)
    {
        var machine = _machines.GetValueOrDefault(machineId ?? "");
        if (machine is null || !problem.Closes(machine)) return WorkingTime.Always;
        lock (_lock)
        {
            var span = Covering(from, to);
            if (_byMachine.TryGetValue(machine.Id, out var known)) return known;
            var hours = RegularHours(machine, span).With(machine.Overtime ?? []);
            _byMachine[machine.Id] = hours;
            return hours;
        }
    }

    /// <summary>The crews on shift. It is complete within the span, and may go further.</summary>
    public CrewRoster CrewsOnShift(double from, double to)
    {
        lock (_lock)
        {
            var span = problem.CrewsHaveHours ? Covering(from, to) : default;
            _crews ??= CrewRoster.Of(problem, span);
            return _crews;
        }
    }

    public double WorkBetween(string? machine, double from, double to) =>
        HoursOf(machine, from, to).WorkBetween(from, to);

    /// <summary>When work that pauses for closed hours ends.</summary>
    public double EndOfWork(string? machine, double start, double work)
    {
        for (var reach = Math.Max(work, Day); reach < 2 * LongestSpan; reach *= 2)
        {
            var end = HoursOf(machine, start, start + reach).Finish(start, work);
            if (end <= start + reach) return end;
        }

        return start + work;
    }

    /// <summary>When work that pauses for closed hours began, at time 0 at the earliest.</summary>
    public double StartOfWork(string? machine, double end, double work)
    {
        var from = Math.Max(0, end - LongestSpan);
        var ranges = HoursOf(machine, from, end).Ranges;
        foreach (var range in ranges.Where(range => range.From < end).Reverse())
        {
            var to = Math.Min(end, range.To);
            if (work <= to - range.From + Tolerances.Search) return Math.Max(0, to - work);
            work -= to - range.From;
        }

        return 0;
    }

    /// <summary>An outage that falls wholly in closed hours stops nothing.</summary>
    public bool TakesWorkingTime(Outage outage, double from, double to)
    {
        if (!outage.Overlaps(from, to)) return false;
        var lost = WorkBetween(
            outage.Resource, Math.Max(from, outage.From), Math.Min(to, outage.Until));
        return !problem.HasClosedHours || lost > Tolerances.Rule;
    }

    /// <summary>The span that is laid out, after widening it if need be.</summary>
    private TimeRange Covering(double from, double to)
    {
        to = Math.Min(to, from + LongestSpan);
        if (_laidOut is { } known)
        {
            if (known.From <= from && to <= known.To) return known;
            var both = new TimeRange(Math.Min(from, known.From), Math.Max(to, known.To));
            if (both.Length <= LongestSpan) (from, to) = both;
        }

        // Growing by a share of its length keeps a run of ever later questions cheap.
        var room = Math.Max(0, LongestSpan - (to - from));
        var spare = (SpareDays * Day) + Math.Min(room, 0.25 * (to - from));
        _laidOut = new TimeRange(from - (SpareDays * Day), to + spare);
        _byMachine.Clear();
        _byPattern.Clear();
        _crews = null;
        return _laidOut.Value;
    }

    private WorkingTime RegularHours(Machine machine, TimeRange span)
    {
        var shifts = (machine.Shifts ?? [])
            .Select(shift => $"{string.Join(' ', shift.Days)} {shift.From} {shift.To}");
        var pattern = $"{string.Join(',', shifts)};{string.Join(',', machine.Holidays ?? [])}";
        if (_byPattern.TryGetValue(pattern, out var known)) return known;
        double[] holidays = [.. problem.Holidays ?? [], .. machine.Holidays ?? []];
        var hours = WorkingTime.Of(problem.Calendar, machine.Shifts, holidays, span);
        _byPattern[pattern] = hours;
        return hours;
    }
}
