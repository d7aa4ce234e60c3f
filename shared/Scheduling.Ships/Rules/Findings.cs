namespace Replan.Scheduling.Ships;

/// <summary>What the rules on each ship's own rows found: the breaches, and the rows and stays that can be counted.</summary>
internal sealed class Findings(Brief brief)
{
    public List<Violation> Violations { get; } = [];

    public List<Stay> Stays { get; } = [];

    public List<(Ship Ship, Job Job, Assignment Row)> Rows { get; } = [];

    public static string NameOf(Assignment row) => Docking.NameOf(row.Task, row.Pass ?? 0);

    public void Add(string rule, string message, string? subject = null) =>
        Violations.Add(new Violation(rule, message) { Subject = subject });

    /// <summary>The rows by task and pass, leaving out and naming those that are unknown, repeated or malformed.</summary>
    public Dictionary<(string Task, int Pass), Assignment?> Index(IEnumerable<Assignment> rows, IReadOnlyList<Rota> rotas)
    {
        var jobs = rotas.SelectMany(rota => rota.Jobs).ToDictionary(job => job.Task);
        var index = new Dictionary<(string, int), Assignment?>();
        foreach (var row in rows)
        {
            if (!jobs.TryGetValue(row.Task, out var job))
            {
                Add("known-task", $"there is no task {row.Task}");
            }
            else if (!index.TryAdd((row.Task, row.Pass ?? 0), null))
            {
                Add("each-task-once", $"{NameOf(row)} is planned more than once");
            }
            else if (!job.HasMode(row.Mode))
            {
                Add("mode", $"{NameOf(row)} has no mode {row.Mode}; its modes are 0 to {job.Modes.Count - 1}");
            }
            else if (!Logbook.IsSound(row, job))
            {
                Add("whole-periods", $"{NameOf(row)} must start and then end on whole periods near the horizon");
            }
            else
            {
                index[(row.Task, row.Pass ?? 0)] = row;
            }
        }

        return index;
    }

    public void CheckDuration(Assignment row, int duration)
    {
        if (row.End - row.Start == duration) return;
        Add("duration", $"{NameOf(row)} takes {duration} periods in mode {row.Mode ?? 0}, not {row.End - row.Start}");
    }

    public void BreakPin(LogEntry pin, Assignment row) =>
        Add("pin", $"{pin.Describe(brief)} but starts at {brief.Describe(row.Start)} in mode {row.Mode ?? 0}",
            pin.Task);
}
