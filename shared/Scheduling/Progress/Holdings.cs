namespace Replan.Scheduling;

/// <summary>
/// Which begun work holds each resource and asset, and when. Work of no length holds nothing.
/// </summary>
internal sealed class Holdings(WorkRules rules)
{
    /// <summary>Published times may overlap by this much through rounding.</summary>
    private const double Slack = 1e-5;

    private readonly Dictionary<string, List<(double From, double Until, WorkStatus Status)>>
        _byName = [];

    public void Add(WorkStatus status)
    {
        if (status.Row is not { } row) return;
        foreach (var hold in rules.Holds(row))
        {
            // A report tells when work started, and not when its travel or setup did.
            var from = status.IsReported ? row.Start : hold.From;
            if (row.End <= from) continue;
            if (!_byName.TryGetValue(hold.Name, out var spans)) _byName[hold.Name] = spans = [];
            spans.Add((from, row.End, status));
        }
    }

    public IEnumerable<WorkStatus> InTheWayOf(Assignment row) =>
        from hold in rules.Holds(row)
        where row.End > hold.From
        from span in _byName.GetValueOrDefault(hold.Name) ?? []
        where span.From < row.End - Slack && hold.From < span.Until - Slack
        select span.Status;
}
