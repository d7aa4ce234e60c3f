namespace Replan.Scheduling.Machines;

/// <summary>The rules that each planned part must keep on its own.</summary>
internal sealed partial class MachinesChecker
{
    /// <summary>A share is rounded, and its error grows with the job's time.</summary>
    private const double LengthTolerance = 1e-3;

    private IEnumerable<Violation> RulesOfPart(CheckedPart part)
    {
        Violation?[] violations =
            [SmallestPart(part), AbleMachine(part), Length(part), Setup(part), NotBeforeNow(part)];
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
        var length = row.End - row.Start;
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

    private Violation? NotBeforeNow(CheckedPart part)
    {
        if (part.Row.BeginsAt >= _brief.Now - Tolerance) return null;
        var begins = _brief.Describe(part.Row.BeginsAt);
        var now = _brief.Describe(_brief.Now);
        return new("not-before-now", $"{part.Name} begins at {begins}, but it is now {now}");
    }
}
