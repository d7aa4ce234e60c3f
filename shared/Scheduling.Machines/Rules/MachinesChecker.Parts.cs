namespace Replan.Scheduling.Machines;

/// <summary>The rules that each planned part must keep on its own.</summary>
internal sealed partial class MachinesChecker
{
    /// <summary>A share is rounded, and its error grows with the job's time.</summary>
    private const double LengthTolerance = 1e-3;

    private IEnumerable<Violation> RulesOfPart(CheckedPart part)
    {
        Violation?[] violations =
        [
            SmallestPart(part), AbleMachine(part), Length(part), Setup(part), Shift(part),
            NotBeforeNow(part),
        ];
        return violations.OfType<Violation>();
    }

    private Violation? SmallestPart(CheckedPart part)
    {
        var job = _lookup.Job(part.Row.Task);
        var smallest = Math.Min(_brief.Problem.MinShareOf(job), _commitments.ShareLeft(job.Id));
        if (part.Share > 0 && part.Share >= smallest - Assignment.Tolerance) return null;
        var limit = smallest > 0 ? $"at least {smallest:0.####}" : "above 0";
        return new(
            "smallest-part", $"{part.Name} has a share of {part.Share:0.####}; it must be {limit}");
    }

    private Violation? AbleMachine(CheckedPart part) =>
        _lookup.Time(part.Row.Resource, part.Row.Task) is null
            ? new("able-machine", $"{part.Row.Resource} cannot run {part.Row.Task}")
            : null;

    private Violation? Length(CheckedPart part)
    {
        var row = part.Row;
        if (part.Share * _lookup.Time(row.Resource, row.Task) is not { } needed) return null;
        var length = IsPausable(part)
            ? _calendar.WorkBetween(row.Resource, row.Start, row.End)
            : row.End - row.Start;
        return Math.Abs(length - needed) > LengthTolerance
            ? new("length", $"{part.Name} lasts {length:0.###}, but its share takes {needed:0.###}")
            : null;
    }

    private static Violation? Setup(CheckedPart part)
    {
        var allowed = part.Row.Start - (part.Row.SetupStart ?? part.Row.Start);
        if (allowed >= part.Setup - Tolerance) return null;
        return new(
            "setup", $"{part.Name} needs a setup of {part.Setup:0.###}, but has {allowed:0.###}");
    }

    /// <summary>
    /// A setup lies within one shift, and so does work that may not pause. Work that may pause
    /// starts and ends while its machine is open.
    /// </summary>
    private Violation? Shift(CheckedPart part)
    {
        var row = part.Row;
        var hours = _calendar.HoursOf(row.Resource, row.BeginsAt, Math.Max(row.Start, row.End));
        if (part.Setup > 0 && !hours.Covers(row.BeginsAt, row.BeginsAt + part.Setup))
        {
            return Closed("is set up", row.BeginsAt, row.BeginsAt + part.Setup);
        }

        if (row.End - row.Start <= Tolerance) return null;
        var isOpen = IsPausable(part)
            ? hours.Covers(row.Start, row.Start) && hours.Covers(row.End, row.End)
            : hours.Covers(row.Start, row.End);
        return isOpen ? null : Closed("runs", row.Start, row.End);

        Violation Closed(string verb, double from, double to) => Violation.Of(
            "shift",
            row.Task,
            $"{row.Task} {verb} from {_brief.Describe(from)} to {_brief.Describe(to)}, "
                + $"outside the shifts of {row.Resource}");
    }

    private Violation? ResourceDown(CheckedPart part)
    {
        var row = part.Row;
        var outage = _brief.OutagesOf(row.Resource).FirstOrDefault(
            outage => _calendar.TakesWorkingTime(outage, row.SetupStart ?? row.Start, row.End));
        if (outage is null || _brief.Situation.Completions.ContainsKey(row.Task)) return null;
        var span = $"from {_brief.Describe(outage.From)} until {_brief.Describe(outage.Until)}";
        return Violation.Of(
            "resource-down", row.Task, $"{row.Task} is on {row.Resource}, which is down {span}");
    }

    private bool IsPausable(CheckedPart part) =>
        _brief.Problem.IsPausable(_lookup.Job(part.Row.Task));

    private Violation? NotBeforeNow(CheckedPart part)
    {
        if (part.Row.BeginsAt >= _brief.Now - Tolerance) return null;
        var begins = _brief.Describe(part.Row.BeginsAt);
        var now = _brief.Describe(_brief.Now);
        return new("not-before-now", $"{part.Name} begins at {begins}, but it is now {now}");
    }
}
