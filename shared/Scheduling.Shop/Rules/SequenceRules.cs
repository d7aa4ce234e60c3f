namespace Replan.Scheduling.Shop;

/// <summary>The rules of a shop that hold between one operation and another.</summary>
/// <param name="planned">In the order of the document.</param>
internal sealed class SequenceRules(Brief<ShopProblem> brief, List<PlannedOperation> planned)
{
    private const double Slack = Tolerances.Rule;

    private readonly ShopCommitments _commitments = ShopCommitments.Of(brief);
    private readonly ShopHours _hours = ShopHours.Of(brief);

    public IEnumerable<Violation> JobOrder()
    {
        foreach (var (before, after) in planned.Zip(planned.Skip(1)))
        {
            if (!after.Job.Ordered || after.Job.Id != before.Job.Id || after.HasBegun) continue;
            if (after.Row.Start >= before.Row.End - Slack) continue;
            var ends = $"{before.Row.Task} ends at {When(before.Row.End)}";
            yield return new("job-order", $"{Starts(after)}, before {ends}");
        }
    }

    /// <summary>An overlap with the operation itself is left to the other rules.</summary>
    public IEnumerable<Violation> Wait()
    {
        if (!planned.Exists(one => one.Operation.Wait > 0)) yield break;
        var jobs = planned.GroupBy(one => one.Job.Id)
            .Where(job => job.Any(one => one.Operation.Wait > 0));
        foreach (var job in jobs)
        {
            var inOrder = job.First().Job.Ordered
                ? [.. job]
                : job.Where(one => WaitEnds(one) > one.Row.Start).OrderBy(WaitEnds).ToList();
            foreach (var (before, after) in inOrder.Zip(inOrder.Skip(1)))
            {
                var start = after.Row.Start;
                if (after.HasBegun || start >= WaitEnds(before) - Slack) continue;
                if (start < before.Row.End - Slack && before.Row.End > before.Row.Start) continue;
                yield return Violation.Of("wait", after.Row.Task, StartsTooSoon(after, before));
            }
        }
    }

    public IEnumerable<Violation> JobAfter()
    {
        if (planned.TrueForAll(one => one.Job.After is null)) yield break;
        var byJob = planned.ToLookup(one => one.Job.Id);
        foreach (var job in brief.Problem.Jobs)
        {
            var first = byJob[job.Id].Where(one => !one.HasBegun).MinBy(one => one.Row.Start);
            var last = (job.After ?? []).SelectMany(awaited => byJob[awaited]).MaxBy(WaitEnds);
            if (first is null || last is null || first.Row.Start >= WaitEnds(last) - Slack)
            {
                continue;
            }

            var message = $"{StartsTooSoon(first, last)}, and {job.Id} comes after {last.Job.Id}";
            yield return Violation.Of("job-after", first.Row.Task, message);
        }
    }

    public IEnumerable<Violation> MachineOneAtATime() =>
        OneAtATime("machine-one-at-a-time", planned, one => one.Row.Resource ?? "");

    public IEnumerable<Violation> JobOneAtATime() =>
        OneAtATime("job-one-at-a-time", planned, one => one.Job.Id);

    /// <summary>
    /// A report need not say who began an operation, so begun work is not held against other begun
    /// work: only the one that ends last counts.
    /// </summary>
    public IEnumerable<Violation> WorkerOneAtATime()
    {
        var staffed = planned.FindAll(one => one.Row.Worker is not null);
        var lastBegun = staffed.Where(one => one.HasBegun)
            .GroupBy(one => one.Row.Worker)
            .Select(begun => begun.OrderBy(one => one.Row.End).Last());
        var counted = staffed.Where(one => !one.HasBegun).Concat(lastBegun);
        return OneAtATime("worker-one-at-a-time", counted, one => one.Row.Worker ?? "");
    }

    /// <summary>
    /// Before each operation its machine is free, and working, for as long as the changeover takes.
    /// </summary>
    public IEnumerable<Violation> Setup()
    {
        if (brief.Problem.Resources.Families.Count == 0) return [];
        return planned.Where(one => one.Row.End > one.Row.Start)
            .GroupBy(one => one.Row.Resource ?? "")
            .SelectMany(onMachine => SetupsOn(onMachine.Key, [.. onMachine]));
    }

    private IEnumerable<Violation> SetupsOn(string machine, List<PlannedOperation> operations)
    {
        var setups = brief.Problem.Resources.SetupsOf(machine);
        var family = _commitments.FamilyOn(machine);
        var begunEnds = operations.Where(one => one.HasBegun).Select(one => one.Row.End);
        var free = begunEnds.DefaultIfEmpty().Max();
        foreach (var one in operations.Where(one => !one.HasBegun).OrderBy(one => one.Row.Start))
        {
            var row = one.Row;
            var needed = setups?.Between(family, one.Operation.Family) ?? 0;
            var from = Math.Max(free, EarliestChangeover(machine, row));
            var given = _hours.Until(row.Start, machine).WorkBetween(from, row.Start);
            if (given < needed - Slack)
            {
                var change = family is null ? "" : $" from {family}";
                yield return Violation.Of(
                    "setup",
                    row.Task,
                    $"{machine} needs {needed:0.####} to change over{change} to "
                    + $"{one.Operation.Family} for {row.Task}, but has {given:0.####}");
            }

            family = one.Operation.Family;
            free = Math.Max(free, row.End);
        }
    }

    /// <summary>
    /// A row that gives no start for its changeover has it after the last outage.
    /// </summary>
    private double EarliestChangeover(string machine, Assignment row)
    {
        var underWay = _commitments.ChangeoverOn(machine);
        var allowed = underWay?.Task == row.Task ? Math.Min(underWay.From, brief.Now) : brief.Now;
        var given = row.SetupStart ?? brief.OutagesOf(machine)
            .Where(outage => outage.From < row.Start && _hours.TakesWorkingTime(outage))
            .Select(outage => outage.Until)
            .DefaultIfEmpty()
            .Max();
        return Math.Max(allowed, given);
    }

    private IEnumerable<Violation> OneAtATime(
        string rule,
        IEnumerable<PlannedOperation> operations,
        Func<PlannedOperation, string> holderOf)
    {
        var spans =
            from one in operations
            let start = one.HasBegun ? Math.Max(one.Row.Start, brief.Now) : one.Row.Start
            select (holderOf(one), one.Row.Task, start, one.Row.End);
        return SharedRules.OneAtATime(brief, rule, spans);
    }

    private static double WaitEnds(PlannedOperation one) => one.Row.End + (one.Operation.Wait ?? 0);

    private string StartsTooSoon(PlannedOperation after, PlannedOperation before)
    {
        var what = before.Operation.Wait > 0
            ? $"the wait after {before.Row.Task}"
            : before.Row.Task;
        return $"{Starts(after)}, before {what} ends at {When(WaitEnds(before))}";
    }

    private string Starts(PlannedOperation one) =>
        $"{one.Row.Task} starts at {When(one.Row.Start)}";

    private string When(double time) => brief.Describe(time);
}
