namespace Replan.Scheduling;

/// <summary>
/// Rules that read the same in several kinds. Each kind's checker calls those that it has.
/// </summary>
public static class SharedRules
{
    private const double Slack = Tolerances.Rule;

    /// <summary>
    /// Each task of the problem has exactly one row or is listed as left out, and no row names
    /// another task.
    /// </summary>
    /// <param name="isOptional">Whether a task may be left out without breaking a rule.</param>
    public static IEnumerable<Violation> EachTaskOnce(
        Brief brief, Plan plan, Func<string, bool>? isOptional = null)
    {
        var counts = plan.Assignments.CountBy(row => row.Task).ToDictionary();
        var leftOut = plan.Unassigned.ToLookup(entry => entry.Task);
        foreach (var (task, count) in counts)
        {
            if (!brief.Outline.Tasks.Contains(task))
            {
                yield return new("known-task", $"there is no task {task}");
            }
            else if (count > 1)
            {
                yield return new("each-task-once", $"{task} is planned {count} times");
            }
            else if (leftOut.Contains(task))
            {
                yield return new("each-task-once", $"{task} is both planned and left out");
            }
        }

        foreach (var task in brief.Outline.Tasks.Where(task => !counts.ContainsKey(task)))
        {
            if (leftOut[task].FirstOrDefault() is not { } entry)
            {
                yield return new("each-task-once", $"{task} is missing from the plan");
            }
            else if (isOptional?.Invoke(task) != true)
            {
                yield return Violation.Of(
                    Violation.RequiredWork, task, $"{task} is left out; {entry.Reason}");
            }
        }
    }

    /// <summary>No owner is in two spans at once. An empty span occupies nothing.</summary>
    public static IEnumerable<Violation> OneAtATime(
        Brief brief,
        string rule,
        IEnumerable<(string Owner, string Task, double Start, double End)> spans)
    {
        var lasting = spans.Where(span => span.End > span.Start);
        foreach (var owned in lasting.GroupBy(span => span.Owner))
        {
            var task = "";
            var until = double.NegativeInfinity;
            foreach (var span in owned.OrderBy(span => span.Start))
            {
                if (span.Start < until - Slack)
                {
                    var both = $"{task} and {span.Task}";
                    yield return Violation.Of(rule, both,
                        $"{owned.Key} has both {both} at {brief.Describe(span.Start)}");
                }

                if (span.End > until)
                {
                    task = span.Task;
                    until = span.End;
                }
            }
        }
    }

    /// <summary>A pinned task has its resource and start.</summary>
    public static IEnumerable<Violation> Pins(Brief brief, IEnumerable<Assignment> rows)
    {
        if (brief.Pins.Count == 0) yield break;
        var byTask = rows.ToLookup(row => row.Task);
        foreach (var pin in brief.Pins)
        {
            if (byTask[pin.Task].MinBy(row => row.Start) is not { } first) continue;
            var away = pin.Resource is { } named
                ? byTask[pin.Task].FirstOrDefault(row => !brief.Outline.IsIn(row.Resource, named))
                : null;
            if (away is not null)
            {
                var pinned = $"{pin.Task} is pinned to {pin.Resource} (report {pin.Report})";
                yield return Violation.Of("pin", pin.Task, $"{pinned} but is on {away.Resource}");
            }

            if (pin.Start is { } start && Math.Abs(first.Start - start) > Slack)
            {
                yield return Violation.Of(
                    "pin",
                    pin.Task,
                    $"{pin.Task} is pinned to {brief.Describe(start)} (report {pin.Report}) "
                    + $"but starts at {brief.Describe(first.Start)}");
            }
        }
    }

    /// <summary>
    /// No work is done on a resource while it is down, unless it was reported completed.
    /// </summary>
    public static IEnumerable<Violation> Outages(Brief brief, IEnumerable<Assignment> rows) =>
        from row in rows
        let outage = brief.OutageUnder(row)
        where outage is not null && !brief.Situation.Completions.ContainsKey(row.Task)
        select Violation.Of(
            "resource-down",
            row.Task,
            $"{row.Task} is on {row.Resource}, which is down "
            + $"from {brief.Describe(outage.From)} until {brief.Describe(outage.Until)}");

    /// <summary>
    /// Begun work keeps its resource and start, and nothing else starts before now.
    /// </summary>
    /// <param name="kept">
    /// The rows that have begun, as <see cref="Brief.Progress"/> gives them.
    /// </param>
    public static IEnumerable<Violation> BegunWork(
        Brief brief, IReadOnlyList<Assignment> rows, IEnumerable<Assignment> kept)
    {
        var begun = kept.ToLookup(row => row.Task);
        var planned = rows.Where(row => begun.Contains(row.Task)).ToLookup(row => row.Task);
        var moved = begun.SelectMany(parts => parts)
            .Where(row => !planned[row.Task].Any(other => IsSame(row, other)));
        foreach (var row in moved)
        {
            var place = row.Resource is null ? "" : $" on {row.Resource}";
            var start = brief.Describe(row.Start);
            yield return new(
                "begun-work",
                $"{row.Task} has begun, so it must keep its start at {start}{place}");
        }

        var early = rows.Where(row => row.Start < brief.Now - Slack && !begun.Contains(row.Task));
        foreach (var row in early)
        {
            var situation = brief.Situation;
            if (situation.Starts.ContainsKey(row.Task)) continue;
            if (situation.Completions.ContainsKey(row.Task)) continue;
            var start = brief.Describe(row.Start);
            var now = brief.Describe(brief.Now);
            yield return new(
                "not-before-now", $"{row.Task} starts at {start}, but it is now {now}");
        }

        static bool IsSame(Assignment a, Assignment b) =>
            a.Resource == b.Resource && Math.Abs(a.Start - b.Start) <= Slack;
    }
}
