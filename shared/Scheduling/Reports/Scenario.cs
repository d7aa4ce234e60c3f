using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Replan.Scheduling;

/// <summary>
/// A problem as it stands after its reports. It is a pure fold: applying a report gives a new
/// scenario.
/// </summary>
public sealed record Scenario
{
    internal Scenario(FoldState state, ReportLog log)
    {
        State = state;
        Log = log;
    }

    public IKind Kind => State.Kind;

    /// <summary>
    /// The problem before any report, or before the earliest that can be retracted.
    /// </summary>
    public Problem Original => Log.Earliest.Problem;

    public Problem Problem => State.Problem;

    public Outline Outline => State.Outline;

    public Situation Situation => State.Situation;

    /// <summary>
    /// Every report in the order it came, retracted ones and retractions included. A scenario that
    /// was restored or has forgotten holds only the last of them.
    /// </summary>
    public ImmutableList<Report> Reports => Log.Reports;

    /// <summary>How many reports have been folded, whether or not they are still held.</summary>
    public int ReportCount => State.Reports;

    internal FoldState State { get; }

    internal ReportLog Log { get; }

    public static Scenario Of(IKind kind, Problem problem) =>
        Resume(kind, problem, Situation.AtOutset);

    /// <exception cref="BadInputException">The document has faults.</exception>
    public static Scenario Read(IKind kind, JsonElement document) => Of(kind, kind.Read(document));

    /// <summary>
    /// Takes up a problem and situation saved midway. The reports before them are not known, so
    /// none can be retracted.
    /// </summary>
    public static Scenario Resume(IKind kind, Problem problem, Situation situation)
    {
        var state = new FoldState(kind, problem, situation);
        return new Scenario(state, new ReportLog(0, [], [], [state]));
    }

    public Report? FindReport(string id) => Log.Find(id);

    /// <summary>
    /// The reports that came after the first <paramref name="count"/>, as far as they are held.
    /// </summary>
    public IEnumerable<Report> ReportsAfter(int count) => Reports.Skip(count - Log.Forgotten);

    /// <summary>
    /// Whether enough is held to take this report back, or to tell that it was taken back.
    /// </summary>
    public bool Reaches(string id) => Log.IsRetracted(id) || Log.StateBefore(id) is not null;

    /// <summary>
    /// Lets go of about the first <paramref name="count"/> reports, and never of more. Their effect
    /// stays, but they can no longer be found or retracted.
    /// </summary>
    public Scenario Forget(int count) => new(State, Log.Forget(count));

    /// <summary>
    /// Applies a JSON array of reports in order. One that repeats an earlier report is passed over.
    /// </summary>
    /// <exception cref="BadInputException">
    /// Some cannot apply; the faults name each by its index.
    /// </exception>
    public Scenario ApplyAll(JsonElement reports, string path = "reports")
    {
        var faults = new Faults();
        var items = new Field(reports, faults, path: path).List(item => item);
        faults.ThrowIfAny();
        return ApplyEach(items, (_, report) => report);
    }

    /// <summary>
    /// Applies reports that are only being tried, and so need no <c>id</c>; without <c>at</c>, they
    /// happen now.
    /// </summary>
    /// <exception cref="BadInputException">Some cannot apply.</exception>
    public Scenario Imagine(IReadOnlyList<Field> reports) =>
        ApplyEach(reports, (scenario, report) =>
        {
            if (report.ValueKind != JsonValueKind.Object) return report;
            var raw = JsonMarshal.GetRawUtf8Value(report);
            var id = $",\"id\":\"what-if-{scenario.ReportCount + 1}\"";
            var at = $",\"at\":{scenario.Situation.Now:R}";
            var missing = (report.TryGetProperty("id", out _) ? "" : id)
                + (report.TryGetProperty("at", out _) ? "" : at);
            if (report.GetPropertyCount() == 0) missing = missing.TrimStart(',');
            byte[] completed = [.. raw[..^1], .. Encoding.UTF8.GetBytes(missing), (byte)'}'];
            return Json.Parse(completed);
        });

    /// <exception cref="BadInputException">The report cannot apply.</exception>
    public Scenario Apply(JsonElement report, string path = "")
    {
        var faults = new Faults();
        var document = new Field(report.Clone(), faults, Problem.Calendar, path);
        var next = document.Object(Judge);
        faults.ThrowIfAny();
        return next;
    }

    /// <summary>
    /// Folds a report that was accepted once, in the sense that it had then. It is not judged
    /// again.
    /// </summary>
    /// <param name="meaning">
    /// Null for a report stored by release 0.1.0, which recorded none.
    /// </param>
    /// <exception cref="BadInputException">
    /// It retracts a report that this scenario does not reach.
    /// </exception>
    public Scenario Replay(JsonElement report, ReportMeaning? meaning)
    {
        var accepted = new AcceptedReport(
            report.Clone(), meaning ?? InterpretByFirstRules(report)).ToReport();
        if (accepted.Type == ReportType.Retracted) return Undo.Replay(this, accepted);
        var state = State.Replay(accepted, out var isPassedOver);
        return Then(isPassedOver ? accepted with { IsPassedOver = true } : accepted, state);
    }

    /// <summary>The earlier report that has the id of this unread one.</summary>
    public Report? Namesake(JsonElement report) =>
        report.ValueKind == JsonValueKind.Object && report.TryGetProperty("id", out var id)
            && id.ValueKind == JsonValueKind.String
            ? FindReport(Field.Decode(id.GetString) ?? "")
            : null;

    /// <summary>Whether the same report, in any order of fields, has been applied before.</summary>
    public bool Repeats(JsonElement report) =>
        Namesake(report) is { } earlier
            && Field.Decode(() =>
                JsonElement.DeepEquals(earlier.Document, report) ? "" : null) is not null;

    private Scenario ApplyEach(
        IReadOnlyList<Field> reports, Func<Scenario, JsonElement, JsonElement> complete)
    {
        var faults = new Faults();
        var scenario = this;
        foreach (var item in reports)
        {
            try
            {
                var report = complete(scenario, item.Value);
                if (!scenario.Repeats(report))
                {
                    scenario = scenario.Apply(report, item.Path == "$" ? "" : item.Path);
                }
            }
            catch (BadInputException refused)
            {
                foreach (var fault in refused.Faults) faults.Add(fault.Path, fault.Message);
            }
        }

        faults.ThrowIfAny();
        return scenario;
    }

    private Scenario Then(Report report, FoldState state) =>
        new(state, Log.Add(report).Mark(state));

    private Scenario Judge(Fields fields)
    {
        var id = fields["id"].Id();
        var type = fields["type"].Text();
        var meaning = Interpret(fields);
        var report = new Report(id, type, meaning.At, fields.Owner.Value) { Meaning = meaning };
        _ = fields.Optional("note")?.Text();
        if (FindReport(id) is not null)
        {
            fields["id"].Fault($"another report is already called \"{id}\"");
        }

        if (!ReportType.Shared.Contains(type) && !Kind.ReportTypes.Contains(type))
        {
            fields["type"].Fault(UnknownType(type));
            fields.IgnoreRest();
            return this;
        }

        return type == ReportType.Retracted
            ? Undo.Judge(this, report, fields["report"])
            : Then(report, State.Change(report, fields));
    }

    private ReportMeaning Interpret(Fields fields)
    {
        var at = fields["at"];
        var time = Kind.ReadTime(at, Problem);
        var task = Kind.TaskMeant(
            Problem, new Report("", fields["type"].Text(), time, fields.Owner.Value));
        return new ReportMeaning(
            ReportMeaning.CurrentRules, time, task, at.Value.ValueKind == JsonValueKind.String);
    }

    private ReportMeaning InterpretByFirstRules(JsonElement report)
    {
        var document = new Field(report, new Faults { IsWaived = true }, Problem.Calendar);
        return new ReportMeaning(
            ReportMeaning.FirstRules, document.Object(fields => Kind.ReadTime(fields["at"])));
    }

    private string UnknownType(string type)
    {
        if (type == ReportType.Breakdown)
        {
            return $"in {Kind.Name} problems, report a breakdown as {ReportType.ResourceDown}";
        }

        var known = Kind.ReportTypes.Concat(ReportType.Shared).ToList();
        return $"\"{type}\" is not a report for {Kind.Name} problems, "
            + $"which take {string.Join(", ", known)}{Spelling.Hint(type, known)}";
    }
}
