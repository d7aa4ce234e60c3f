namespace Replan.Scheduling.Shop;

/// <summary>The rules of a shop. What has already happened is not held against a plan.</summary>
internal sealed class ShopChecker(Brief<ShopProblem> brief, Plan plan)
{
    private const double Slack = Tolerances.Rule;

    private readonly IReadOnlyDictionary<string, Assignment> _begun =
        ShopCommitments.Of(brief).Begun;
    private readonly List<PlannedOperation> _planned = PlannedOperation.AllIn(brief, plan);

    public Verdict Check()
    {
        List<Violation> violations =
        [
            .. SharedRules.EachTaskOnce(brief, plan),
            .. _planned.SelectMany(RulesOfOneRow).OfType<Violation>(),
            .. JobOrder(),
            .. MachineOneAtATime(),
            .. JobOneAtATime(),
            .. ResourceDown(),
            .. SharedRules.Pins(brief, plan.Assignments),
            .. SharedRules.BegunWork(brief, plan.Assignments, _begun.Values),
        ];
        var figures = new ShopFigures(_planned);
        return new Verdict(violations, figures.Objectives(), figures.Breakdown());
    }

    private Violation?[] RulesOfOneRow(PlannedOperation one) =>
        one.HasBegun ? [BegunWork(one.Row)] : [AbleMachine(one), Duration(one), Release(one)];

    /// <summary>
    /// The shared rule of this name holds the start and the machine, and this the end.
    /// </summary>
    private Violation? BegunWork(Assignment row)
    {
        var begun = _begun[row.Task];
        var keepsStart = Math.Abs(row.Start - begun.Start) <= Slack;
        if (!keepsStart || Math.Abs(row.End - begun.End) <= Slack) return null;
        return new("begun-work", $"{row.Task} has begun, so it must end at {When(begun.End)}");
    }

    private static Violation? AbleMachine(PlannedOperation one)
    {
        var row = one.Row;
        if (one.Operation.Times.ContainsKey(row.Resource ?? "")) return null;
        var able = string.Join(", ", one.Operation.Times.Keys.Order(IdOrder.Instance));
        var machine = row.Resource ?? "no machine";
        return new("able-machine", $"{row.Task} is on {machine}, but only {able} can do it");
    }

    private static Violation? Duration(PlannedOperation one)
    {
        var row = one.Row;
        var length = row.End - row.Start;
        if (!one.Operation.Times.TryGetValue(row.Resource ?? "", out var time)) return null;
        if (Math.Abs(length - time) <= Slack) return null;
        return new(
            "duration", $"{row.Task} takes {time:0.####} on {row.Resource}, not {length:0.####}");
    }

    private Violation? Release(PlannedOperation one)
    {
        if (one.Job.Release is not { } release || one.Row.Start >= release - Slack) return null;
        return new("release", $"{Starts(one)}, but {one.Job.Id} is released at {When(release)}");
    }

    private IEnumerable<Violation> JobOrder()
    {
        foreach (var (before, after) in _planned.Zip(_planned.Skip(1)))
        {
            if (!after.Job.Ordered || after.Job.Id != before.Job.Id || after.HasBegun) continue;
            if (after.Row.Start >= before.Row.End - Slack) continue;
            var ends = $"{before.Row.Task} ends at {When(before.Row.End)}";
            yield return new("job-order", $"{Starts(after)}, before {ends}");
        }
    }

    private IEnumerable<Violation> MachineOneAtATime() =>
        OneAtATime("machine-one-at-a-time", one => one.Row.Resource ?? "");

    private IEnumerable<Violation> JobOneAtATime() =>
        OneAtATime("job-one-at-a-time", one => one.Job.Id);

    private IEnumerable<Violation> ResourceDown() =>
        SharedRules.Outages(brief, plan.Assignments.Where(row => !_begun.ContainsKey(row.Task)));

    private IEnumerable<Violation> OneAtATime(string rule, Func<PlannedOperation, string> holderOf)
    {
        var spans =
            from one in _planned
            let start = one.HasBegun ? Math.Max(one.Row.Start, brief.Now) : one.Row.Start
            select (holderOf(one), one.Row.Task, start, one.Row.End);
        return SharedRules.OneAtATime(brief, rule, spans);
    }

    private string Starts(PlannedOperation one) =>
        $"{one.Row.Task} starts at {When(one.Row.Start)}";

    private string When(double time) => brief.Describe(time);
}
