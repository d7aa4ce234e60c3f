namespace Replan.Rescheduling;

/// <summary>
/// All the work of one version of a schedule: the published rows in order, then what no plan has.
/// </summary>
internal sealed class Agenda
{
    private readonly Scenario _scenario;
    private readonly TaskTermsLookup _terms;
    private readonly HashSet<string> _unplannedReports;

    private Agenda(Schedule schedule)
    {
        _scenario = schedule.Scenario;
        _terms = _scenario.Kind.TermsOf(_scenario.Problem);
        var unplanned = _scenario.ReportsAfter(schedule.ReportsKnown);
        _unplannedReports = [.. unplanned.Select(report => report.Id)];
    }

    public static IReadOnlyList<AgendaItem> Of(Schedule schedule) =>
        new Agenda(schedule).List(schedule.Plans.Plan);

    public static string NameOf(string task, string? asset, TaskTerms? terms)
    {
        if (terms?.Name is { } name) return name;
        var prefix = $"{asset}/";
        return task.StartsWith(prefix, StringComparison.Ordinal) ? task[prefix.Length..] : task;
    }

    private List<AgendaItem> List(Plan? plan)
    {
        // A row without an asset is a break, and one without a task was cancelled after it was
        // published.
        var tasks = _scenario.Outline.Tasks;
        var rows = (plan?.Assignments ?? [])
            .Where(row => row.Asset is not null && tasks.Contains(row.Task))
            .ToList();
        var leftOut = (plan?.Unassigned ?? []).Select(entry => entry.Task).ToHashSet();
        var unplanned = tasks.Except(rows.Select(row => row.Task))
            .Select(task => Unplanned(task, leftOut.Contains(task)))
            .OfType<AgendaItem>()
            .OrderBy(item => item.Due ?? double.MaxValue)
            .ThenBy(item => item.Task, IdOrder.Instance);
        return [.. rows.Select(Planned), .. unplanned];
    }

    private AgendaItem Planned(Assignment row)
    {
        var terms = _terms(row.Task, row.Resource);
        var isMissed = _scenario.Situation.Misses.TryGetValue(row.Task, out var miss)
            && _unplannedReports.Contains(miss.Report);
        return Describe(row.Task, row.Asset, terms) with
        {
            Resource = row.Resource,
            Worker = row.Worker,
            Start = row.Start,
            End = row.End,
            State = isMissed ? null : StateOf(row),
            Pass = row.Pass,
            Arrive = row.Arrive < row.Start ? row.Arrive : null,
            IsOnTime = terms?.IsOnTime(row.Start, row.End),
            IsMissed = isMissed ? true : null,
        };
    }

    private AgendaItem? Unplanned(string task, bool isLeftOut)
    {
        var terms = _terms(task, null);
        if (terms?.Asset is null && !isLeftOut) return null;
        return Describe(task, terms?.Asset, terms) with { State = Reported(task) };
    }

    private static AgendaItem Describe(string task, string? asset, TaskTerms? terms) =>
        new(task, asset, NameOf(task, asset, terms), null, null, null, terms?.Due, null)
        {
            Deadline = terms?.Deadline,
            Cost = terms?.Cost,
            IncludedIn = terms?.IncludedIn,
            Meters = terms?.Meters,
        };

    /// <summary>
    /// A report counts at once, though the plan that follows it may take a while or await approval.
    /// </summary>
    private WorkState? StateOf(Assignment row)
    {
        if (Reported(row.Task) is { } reported) return reported;

        // A newer report may have retracted the report behind a row's state. Where tasks recur,
        // only the rows have states.
        var trustsRow = _unplannedReports.Count == 0 || _scenario.Kind.TasksRecur;
        return (trustsRow ? row.State : null) ?? Presumed(row);
    }

    private WorkState? Presumed(Assignment row) =>
        row.Start >= 0 && row.Start < _scenario.Situation.Now - Assignment.Tolerance
            ? WorkState.Unconfirmed
            : null;

    private WorkState? Reported(string task)
    {
        if (_scenario.Situation.Completions.ContainsKey(task)) return WorkState.Done;
        return _scenario.Situation.Starts.ContainsKey(task) ? WorkState.Started : null;
    }
}
