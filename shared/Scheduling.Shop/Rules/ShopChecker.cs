namespace Replan.Scheduling.Shop;

/// <summary>The rules of a shop. What has already happened is not held against a plan.</summary>
internal sealed class ShopChecker(Brief<ShopProblem> brief, Plan plan)
{
    private const double Slack = Tolerances.Rule;

    private readonly ShopCommitments _commitments = ShopCommitments.Of(brief);
    private readonly ShopResources _resources = brief.Problem.Resources;
    private readonly ShopHours _hours = ShopHours.Of(brief);
    private readonly List<PlannedOperation> _planned = PlannedOperation.AllIn(brief, plan);

    public Verdict Check()
    {
        var sequence = new SequenceRules(brief, _planned);
        List<Violation> violations =
        [
            .. SharedRules.EachTaskOnce(brief, plan),
            .. _planned.SelectMany(RulesOfOneRow).OfType<Violation>(),
            .. sequence.JobOrder(),
            .. sequence.Wait(),
            .. sequence.JobAfter(),
            .. sequence.MachineOneAtATime(),
            .. sequence.JobOneAtATime(),
            .. sequence.WorkerOneAtATime(),
            .. sequence.Setup(),
            .. plan.Assignments.Select(ResourceDown).OfType<Violation>(),
            .. SharedRules.Pins(brief, plan.Assignments),
            .. SharedRules.BegunWork(brief, plan.Assignments, _commitments.Begun.Values),
        ];
        var figures = new ShopFigures(brief, _planned);
        return new Verdict(violations, figures.Objectives(), figures.Breakdown());
    }

    private Violation?[] RulesOfOneRow(PlannedOperation one) => one.HasBegun
        ? [BegunWork(one.Row)]
        : [AbleMachine(one) ?? AbleWorker(one), Shift(one) ?? Duration(one), Release(one)];

    /// <summary>
    /// The shared rule of this name holds the start and the machine, and this the rest.
    /// </summary>
    private Violation? BegunWork(Assignment row)
    {
        var begun = _commitments.Begun[row.Task];
        if (Math.Abs(row.Start - begun.Start) > Slack) return null;
        if (Math.Abs(row.End - begun.End) > Slack)
        {
            return new("begun-work", $"{row.Task} has begun, so it must end at {When(begun.End)}");
        }

        if (row.Worker == begun.Worker) return null;
        var worker = begun.Worker ?? "no worker";
        return new("begun-work", $"{row.Task} has begun, so it must stay with {worker}");
    }

    private static Violation? AbleMachine(PlannedOperation one)
    {
        var row = one.Row;
        if (one.Operation.Times.ContainsKey(row.Resource ?? "")) return null;
        var able = string.Join(", ", one.Operation.Times.Keys.Order(IdOrder.Instance));
        var machine = row.Resource ?? "no machine";
        return new("able-machine", $"{row.Task} is on {machine}, but only {able} can do it");
    }

    private Violation? AbleWorker(PlannedOperation one)
    {
        var row = one.Row;
        if (TimeOf(one) is not null) return null;
        var workers = _resources.WaysOf(one.Operation, row.Resource).Select(way => way.Worker);
        var able = string.Join(", ", workers.OfType<string>().Order(IdOrder.Instance));
        var need = able.Length == 0 ? "needs no worker" : $"needs one of {able}";
        return Violation.Of(
            "able-worker",
            row.Task,
            $"{row.Task} has {row.Worker ?? "no worker"}, but on {row.Resource} it {need}");
    }

    /// <summary>
    /// Work that may pause starts and ends in a shift. Other work lies within one.
    /// </summary>
    private Violation? Shift(PlannedOperation one)
    {
        var row = one.Row;
        if (!_hours.AnyCloses || row.End <= row.Start) return null;
        var mayPause = one.Operation.Pausable == true;
        var closed = new[] { row.Resource, row.Worker }.FirstOrDefault(id => !Works(id));
        if (closed is null) return null;
        var span = $"{row.Task} runs from {When(row.Start)} to {When(row.End)}";
        var fault = mayPause ? "starts or ends outside the shifts" : "fits no shift";
        return Violation.Of("shift", row.Task, $"{span}, which {fault} of {closed}");

        bool Works(string? resource)
        {
            var hours = _hours.Until(row.End, resource);
            return mayPause
                ? hours.EarliestFit(row.Start, 0) <= row.Start + Slack
                    && hours.Covers(row.End, row.End)
                : hours.Covers(row.Start, row.End);
        }
    }

    private Violation? Duration(PlannedOperation one)
    {
        var row = one.Row;
        if (TimeOf(one) is not { } time) return null;
        var length = one.Job.Length(one.Operation, time);
        var worked = _hours.WorkedOn(row, one.Operation);
        if (Math.Abs(worked - length) <= Slack && row.End >= row.Start - Slack) return null;
        var place = row.Worker is null ? row.Resource : $"{row.Resource} with {row.Worker}";
        return new("duration", $"{row.Task} takes {length:0.####} on {place}, not {worked:0.####}");
    }

    private Violation? Release(PlannedOperation one)
    {
        if (one.Job.Release is not { } release || one.Row.Start >= release - Slack) return null;
        var starts = $"{one.Row.Task} starts at {When(one.Row.Start)}";
        return new("release", $"{starts}, but {one.Job.Id} is released at {When(release)}");
    }

    private Violation? ResourceDown(Assignment row)
    {
        if (_commitments.Begun.ContainsKey(row.Task)) return null;
        if (_hours.OutageUnder(row) is not { } outage) return null;
        var fault = outage.Resource == row.Resource
            ? $"is on {row.Resource}, which is down"
            : $"has {row.Worker}, who is absent";
        return Violation.Of(
            "resource-down",
            row.Task,
            $"{row.Task} {fault} from {When(outage.From)} until {When(outage.Until)}");
    }

    private double? TimeOf(PlannedOperation one) =>
        _resources.TimeOf(one.Operation, one.Row.Resource, one.Row.Worker);

    private string When(double time) => brief.Describe(time);
}
