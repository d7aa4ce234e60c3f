using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Replan.Scheduling;

/// <summary>A problem as it stands after its reports. It is a pure fold: applying a report gives a new scenario.</summary>
public sealed record Scenario
{
    private Scenario(IKind kind, Problem problem)
    {
        (Kind, Original, Problem, Outline) = (kind, problem, problem, new Outline(kind, problem));
    }

    public IKind Kind { get; }

    /// <summary>The problem before any report.</summary>
    public Problem Original { get; }

    public Problem Problem { get; private init; }

    public Outline Outline { get; private init; }

    public Situation Situation { get; private init; } = Situation.AtOutset;

    /// <summary>Every report in the order it came, retracted ones and retractions included.</summary>
    public ImmutableList<Report> Reports { get; private init; } = [];

    private ImmutableDictionary<string, Report> ById { get; init; } = [];

    private ImmutableHashSet<string> Retracted { get; init; } = [];

    public static Scenario Of(IKind kind, Problem problem) => new(kind, problem);

    /// <exception cref="BadInputException">The document has faults.</exception>
    public static Scenario Read(IKind kind, JsonElement document) => new(kind, kind.Read(document));

    /// <summary>
    /// Takes up a problem and situation saved midway. The reports before them are not known, so none can be retracted.
    /// </summary>
    public static Scenario Resume(IKind kind, Problem problem, Situation situation) =>
        new(kind, problem) { Situation = situation };

    public Report? FindReport(string id) => ById.GetValueOrDefault(id);

    /// <summary>Applies a JSON array of reports in order. One that repeats an earlier report is passed over.</summary>
    /// <exception cref="BadInputException">Some cannot apply; the faults name each by its index.</exception>
    public Scenario ApplyAll(JsonElement reports, string path = "reports")
    {
        var faults = new Faults();
        var items = new Field(reports, faults, path: path).List(item => item);
        faults.ThrowIfAny();
        return ApplyEach(items, (_, report) => report);
    }

    /// <summary>
    /// Applies reports that are only being tried, and so need no <c>id</c>; without <c>at</c>, they happen now.
    /// </summary>
    /// <exception cref="BadInputException">Some cannot apply.</exception>
    public Scenario Imagine(IReadOnlyList<Field> reports) => ApplyEach(reports, (scenario, report) =>
    {
        if (report.ValueKind != JsonValueKind.Object) return report;
        var raw = JsonMarshal.GetRawUtf8Value(report);
        var missing = (report.TryGetProperty("id", out _) ? "" : $",\"id\":\"what-if-{scenario.Reports.Count + 1}\"")
            + (report.TryGetProperty("at", out _) ? "" : $",\"at\":{scenario.Situation.Now:R}");
        return Json.Parse(
            (byte[])[.. raw[..^1], .. Encoding.UTF8.GetBytes(report.GetPropertyCount() == 0 ? missing[1..] : missing),
            (byte)'}']);
    });

    /// <exception cref="BadInputException">The report cannot apply.</exception>
    public Scenario Apply(JsonElement report, string path = "") => Fold(report, new Faults(), Interpret, path);

    /// <summary>Folds a report that was accepted once, in the sense that it had then. It is not judged again.</summary>
    /// <param name="meaning">Null for a report stored by release 0.1.0, which recorded none.</param>
    public Scenario Replay(JsonElement report, ReportMeaning? meaning) =>
        Fold(report, new Faults { IsWaived = true }, fields => meaning ?? InterpretByFirstRules(fields));

    /// <summary>The earlier report that has the id of this unread one.</summary>
    public Report? Namesake(JsonElement report) =>
        report.ValueKind == JsonValueKind.Object && report.TryGetProperty("id", out var id)
            && id.ValueKind == JsonValueKind.String
            ? FindReport(Field.Decode(id.GetString) ?? "")
            : null;

    /// <summary>Whether the same report, in any order of fields, has been applied before.</summary>
    public bool Repeats(JsonElement report) =>
        Namesake(report) is { } earlier
            && Field.Decode(() => JsonElement.DeepEquals(earlier.Document, report) ? "" : null) is not null;

    private Scenario ApplyEach(IReadOnlyList<Field> reports, Func<Scenario, JsonElement, JsonElement> complete)
    {
        var (faults, scenario) = (new Faults(), this);
        foreach (var item in reports)
        {
            try
            {
                var report = complete(scenario, item.Value);
                if (!scenario.Repeats(report)) scenario = scenario.Apply(report, item.Path == "$" ? "" : item.Path);
            }
            catch (BadInputException refused)
            {
                foreach (var fault in refused.Faults) faults.Add(fault.Path, fault.Message);
            }
        }

        faults.ThrowIfAny();
        return scenario;
    }

    private Scenario Fold(JsonElement report, Faults faults, Func<Fields, ReportMeaning> interpret, string path = "")
    {
        var document = new Field(report.Clone(), faults, Problem.Calendar, path);
        var next = document.Object(fields => Apply(fields, interpret));
        faults.ThrowIfAny();
        return next;
    }

    private ReportMeaning Interpret(Fields fields)
    {
        var at = fields["at"];
        var time = Kind.ReadTime(at, Problem);
        var task = Kind.TaskMeant(Problem, new Report("", fields["type"].Text(), time, fields.Owner.Value));
        return new ReportMeaning(ReportMeaning.CurrentRules, time, task, at.Value.ValueKind == JsonValueKind.String);
    }

    private ReportMeaning InterpretByFirstRules(Fields fields) => new(ReportMeaning.FirstRules, Kind.ReadTime(fields["at"]));

    private Scenario Apply(Fields fields, Func<Fields, ReportMeaning> interpret)
    {
        var id = fields["id"].Id();
        var type = fields["type"].Text();
        var meaning = interpret(fields);
        var report = new Report(id, type, meaning.At, fields.Owner.Value) { Meaning = meaning };
        _ = fields["at"];
        _ = fields.Optional("note")?.Text();
        if (ById.ContainsKey(report.Id)) fields["id"].Fault($"another report is already called \"{report.Id}\"");
        if (!ReportType.Shared.Contains(report.Type) && !Kind.ReportTypes.Contains(report.Type))
        {
            fields["type"].Fault(UnknownType(report.Type));
            fields.IgnoreRest();
            return this;
        }

        var next = report.Type == ReportType.Retracted ? Retract(report, fields["report"]) : Change(report, fields);
        return next with { Reports = Reports.Add(report), ById = ById.SetItem(report.Id, report) };
    }

    private Scenario Change(Report report, Fields fields)
    {
        var situation = new SituationReports(Kind, Problem, Outline, report, fields).ApplyTo(Situation);
        var problem = Kind.Apply(Problem, report, fields, situation);
        if (fields.Owner.Faults.Count > 0) return this with { Situation = situation };

        // Release 0.1.0 let go of nothing, and its reports may name what is by now long past.
        if (situation.Now > Situation.Now && report.Rules > ReportMeaning.FirstRules)
        {
            var cutoff = Retention.Cutoff(Kind, problem, situation);
            situation = Retention.WithoutOldOutages(situation, cutoff);
            problem = Kind.WithoutOldWork(problem, situation, cutoff);
        }

        if (ReferenceEquals(problem, Problem)) return this with { Situation = situation };
        var outline = new Outline(Kind, problem);

        // Listing the tasks takes time, so it is done only when one can have left: by the report, or by growing old.
        if (situation.Now > Situation.Now
            || (!ReportType.OnlyRestricts(report.Type) && report.Type is not (ReportType.Breakdown or ReportType.DemandChanged)))
        {
            situation = SituationReports.Forget(situation, outline);
        }

        return this with { Problem = problem, Outline = outline, Situation = situation };
    }

    /// <summary>Folds the history again without the mistaken report.</summary>
    private Scenario Retract(Report retraction, Field field)
    {
        var id = field.Id();
        if (FindReport(id) is not { } mistake)
        {
            field.Fault($"there is no report \"{id}\"");
        }
        else if (mistake.Type == ReportType.Retracted && !IsMistyped(mistake, retraction))
        {
            field.Fault("a retraction cannot be retracted; send the report again with a new id");
        }
        else if (Retracted.Contains(id))
        {
            field.Fault($"\"{id}\" is already retracted");
        }

        if (field.Faults.Count > 0) return this;

        var retracted = Retracted.Add(id);
        var scenario = new Scenario(Kind, Original);
        var mistakes = new List<Report>();
        foreach (var report in Reports.Add(retraction))
        {
            if (retracted.Contains(report.Id))
            {
                mistakes.Add(report);
                scenario = scenario with { Situation = Retractions.Withdraw(scenario.Situation, report, scenario.Outline) };
                continue;
            }

            try
            {
                var faults = new Faults { IsWaived = field.Faults.IsWaived };
                scenario = report.Type == ReportType.Retracted
                    ? scenario with { Situation = Retractions.Advance(scenario.Situation, report, mistakes) }
                    : scenario.Fold(report.Document, faults, fields => report.Meaning ?? InterpretByFirstRules(fields));
            }
            catch (BadInputException dependent)
            {
                field.Fault($"report \"{report.Id}\" depends on it ({dependent.Faults[0].Message}); retract that one first");
                return this;
            }
        }

        return scenario with { Retracted = retracted };
    }

    /// <summary>
    /// A retraction whose own time has become now may be retracted with that time. This takes back only the time.
    /// </summary>
    private bool IsMistyped(Report earlier, Report retraction) =>
        earlier.At == retraction.At && earlier.At == Situation.Now
        && FindReport(earlier.TextOf("report") ?? "")?.At != earlier.At;

    private string UnknownType(string type)
    {
        if (type == ReportType.Breakdown) return $"in {Kind.Name} problems, report a breakdown as {ReportType.ResourceDown}";
        var known = Kind.ReportTypes.Concat(ReportType.Shared).ToList();
        return $"\"{type}\" is not a report for {Kind.Name} problems, which take {string.Join(", ", known)}"
            + Spelling.Hint(type, known);
    }
}
