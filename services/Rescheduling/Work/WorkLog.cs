using System.Text.Json;

namespace Replan.Rescheduling;

/// <summary>
/// Every report of a schedule, however old. The problem forgets completed work, so what a task was
/// due at and planned as is noted here while the stream is folded.
/// </summary>
internal sealed class WorkLog
{
    private readonly List<LogEntry> _entries = [];
    private readonly Dictionary<string, int> _places = [];

    /// <summary>By task: how it was planned when it was reported started.</summary>
    private readonly Dictionary<string, WorkSpan> _plannedAtStart = [];

    /// <summary>The completions that no published plan has taken into account yet.</summary>
    private readonly List<(int Place, int? Pass, TaskTerms? Terms)> _unsettled = [];

    private ILifeRecorder? _lives;
    private Plan? _indexed;
    private ILookup<string, Assignment>? _rows;

    /// <summary>In the order in which they were recorded.</summary>
    public IReadOnlyList<LogEntry> Entries => _entries;

    public void Add(Schedule before, StoredEvent stored, Schedule after)
    {
        if (stored.Type == EventTypes.ReportReceived) AddReport(before, stored, after.Scenario);
        else if (stored.Type == EventTypes.PlanPublished) Settle(after);
    }

    public MaintenanceHistory History(Scenario current, FitOptions options)
    {
        var lives = (_lives ?? RecordLives(current))?.History(current, options);
        return new MaintenanceHistory(
            lives?.Groups ?? [],
            [.. ReportedDurations.In(_entries)],
            [.. lives?.Notes ?? [], ReportedDurations.Note]);
    }

    private static ILifeRecorder? RecordLives(Scenario opened) =>
        (opened.Kind as IKindWithLives)?.RecordLives(opened);

    private void AddReport(Schedule before, StoredEvent stored, Scenario after)
    {
        _lives ??= RecordLives(before.Scenario);
        _lives?.Add(before.Scenario, after);

        var report = after.Reports[^1];
        var entry = new LogEntry(
            stored.Version, stored.Time, stored.Actor, stored.ActorId, report.Id, report.Type,
            report.At, report.Task, AssetNamedBy(report.Document), Name: null, report.Document);
        if (report.Type == ReportType.Retracted) entry = Retract(entry, report.TextOf("report"));
        else if (report.Task is { } task) entry = AboutTask(entry, task, before, after);
        _places[report.Id] = _entries.Count;
        _entries.Add(entry);
    }

    private LogEntry Retract(LogEntry retraction, string? mistakeId)
    {
        if (!_places.TryGetValue(mistakeId ?? "", out var place)) return retraction;
        var mistake = _entries[place];
        _entries[place] = mistake with { IsRetracted = true };
        if (mistake is { Type: ReportType.Started, Task: { } task }) _plannedAtStart.Remove(task);
        return retraction with
        {
            Task = mistake.Task,
            Asset = mistake.Asset,
            Name = mistake.Name,
            Retracts = mistake.Report,
        };
    }

    private LogEntry AboutTask(LogEntry entry, string task, Schedule before, Scenario after)
    {
        var pass = (int?)NumberIn(entry.Report, "pass");
        var row = RowOf(before, task, pass, wantsDone: false);
        var terms = TermsIn(before.Scenario) ?? TermsIn(after);
        var asset = row?.Asset ?? terms?.Asset ?? entry.Asset;
        entry = entry with { Asset = asset, Name = Agenda.NameOf(task, asset, terms) };
        var planned = row is null ? null : WorkSpan.Of(row, terms?.Cost, terms);
        if (entry.Type == ReportType.Started && planned is not null)
        {
            _plannedAtStart.TryAdd(task, planned);
        }

        if (entry.Type == ReportType.Missed) _plannedAtStart.Remove(task);
        if (entry.Type != ReportType.Completed) return entry;

        if (_plannedAtStart.Remove(task, out var atStart)) planned = atStart;
        var told = new Assignment(task, row?.Resource, entry.At, entry.At);
        _unsettled.Add((_entries.Count, row?.Pass, terms));
        var actual = WorkSpan.Of(told, NumberIn(entry.Report, "cost"), terms);
        return entry with { Work = new CompletedWork(terms?.Due, planned, actual) };

        TaskTerms? TermsIn(Scenario scenario) =>
            scenario.Kind.TermsOf(scenario.Problem)(task, row?.Resource);
    }

    /// <summary>
    /// The kind works out when completed work began and ended, and the next plan holds its answer.
    /// </summary>
    private void Settle(Schedule published)
    {
        var settled = _unsettled.Where(it => it.Place < published.ReportsKnown);
        foreach (var (place, pass, terms) in settled)
        {
            var entry = _entries[place];
            if (entry is not { Task: { } task, Work: { } work, IsRetracted: null }) continue;
            if (RowOf(published, task, pass, wantsDone: true) is not { } row) continue;
            var actual = WorkSpan.Of(row, work.Actual.Cost, terms);
            _entries[place] = entry with { Work = work with { Actual = actual } };
        }

        _unsettled.RemoveAll(it => it.Place < published.ReportsKnown);
    }

    /// <summary>
    /// A task that is done in parts spans them all. Of one that recurs, it takes one pass.
    /// </summary>
    private Assignment? RowOf(Schedule schedule, string task, int? pass, bool wantsDone)
    {
        if (schedule.Plans.Plan is not { } plan) return null;
        if (!ReferenceEquals(plan, _indexed) || _rows is null)
        {
            _rows = plan.Assignments.ToLookup(row => row.Task);
            _indexed = plan;
        }

        var rows = _rows[task].Where(row => pass is null || (row.Pass ?? 0) == pass).ToList();
        if (rows.Count == 0) return null;
        var first = rows.Find(row => (row.State == WorkState.Done) == wantsDone) ?? rows[0];
        return first with { End = rows.Where(row => row.Pass == first.Pass).Max(row => row.End) };
    }

    /// <summary>
    /// The vehicle or ship that a report names, by itself or within what it adds or changes.
    /// </summary>
    private static string? AssetNamedBy(JsonElement report) =>
        TextAt(report, "vehicle")
        ?? TextAt(report, "vehicle", "id")
        ?? TextAt(report, "ship")
        ?? TextAt(report, "ship", "id")
        ?? TextAt(report, "task", "vehicle")
        ?? TextAt(report, "task", "id");

    private static string? TextAt(JsonElement value, params ReadOnlySpan<string> path)
    {
        foreach (var name in path)
        {
            if (value.ValueKind != JsonValueKind.Object) return null;
            if (!value.TryGetProperty(name, out value)) return null;
        }

        return value.ValueKind == JsonValueKind.String ? value.GetString() : null;
    }

    private static double? NumberIn(JsonElement report, string field) =>
        report.TryGetProperty(field, out var value) && value.ValueKind == JsonValueKind.Number
            ? value.GetDouble()
            : null;
}
