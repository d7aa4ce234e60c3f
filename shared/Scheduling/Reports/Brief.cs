using System.Collections.Concurrent;

namespace Replan.Scheduling;

/// <summary>The published plan that a re-plan starts from.</summary>
/// <param name="ReportsKnown">
/// How many of the scenario's reports it already takes into account.
/// </param>
/// <param name="HoldUntil">
/// Work that begins before this time is treated as begun. It lets a re-plan stay clear of work that
/// will begin while it runs.
/// </param>
public sealed record Baseline(Plan Plan, int ReportsKnown = 0, double HoldUntil = 0)
{
    /// <summary>The bounds proved with the plan.</summary>
    public IReadOnlyDictionary<string, double>? Bounds { get; init; }
}

/// <summary>
/// All that a search or a checker is told besides the problem: the situation and the published
/// plan.
/// </summary>
public class Brief
{
    private readonly Lazy<ILookup<string, Assignment>> _publishedRows;
    private readonly Lazy<ILookup<string, Outage>> _outages;
    private readonly HashSet<string> _newsIds;
    private readonly Lazy<Progress> _progress;
    private readonly Scenario _scenario;
    private readonly int _reportsKnown;
    private readonly Steadiness _steadiness;
    private readonly Lazy<double> _nearTerm;

    private protected Brief(Scenario scenario, Baseline? baseline, double changeCost)
    {
        Outline = scenario.Outline;
        Situation = scenario.Situation;
        Published = baseline?.Plan;
        ChangeCost = changeCost;
        BegunBefore = Math.Max(Now, baseline?.HoldUntil ?? 0);
        News = [.. scenario.ReportsAfter(baseline?.ReportsKnown ?? 0)];
        _newsIds = [.. News.Select(report => report.Id)];
        _scenario = scenario;
        _reportsKnown = baseline?.ReportsKnown ?? 0;
        var retracted = News.Where(report => report.Type == ReportType.Retracted)
            .Select(retraction => retraction.TextOf("report") ?? "")
            .ToList();
        StandingNews = retracted.Count == 0
            ? News
            : [.. News.ExceptBy(retracted, report => report.Id)];
        var knownMistakes = retracted.Where(id => !IsNews(id));
        Mistakes = [.. knownMistakes.Select(scenario.FindReport).OfType<Report>()];
        var lastKnown = _reportsKnown > 0
            ? scenario.ReportsAfter(_reportsKnown - 1).FirstOrDefault()
            : null;
        PublishedAt = News.All(report => report.At < Now) ? Now
            : lastKnown is null or { Type: ReportType.Retracted } ? 0
            : Math.Min(Now, lastKnown.At);
        _progress = new(() => new Progress(this, scenario.Kind.WorkRulesOf(this)));
        _steadiness = scenario.Kind.SteadinessOf(scenario.Problem);
        _nearTerm = new(() => scenario.Problem.NearTerm ?? _steadiness.NearTermOf(Published, Now));
        _publishedRows = new(() => (Published?.Assignments ?? []).ToLookup(row => row.Task));
        _outages = new(() => Situation.Outages
            .OrderBy(outage => outage.From)
            .ToLookup(outage => outage.Resource));
        var pins = Situation.Pins.Values.OrderBy(pin => pin.Task, IdOrder.Instance);
        Pins = [.. pins.Select(Resolve).OfType<Pin>()];
    }

    public Outline Outline { get; }

    public Situation Situation { get; }

    public double Now => Situation.Now;

    /// <summary>Null in a first solve.</summary>
    public Plan? Published { get; }

    /// <summary>The reports that the published plan does not know.</summary>
    public IReadOnlyList<Report> News { get; }

    /// <summary>The news without the reports that it also retracts.</summary>
    public IReadOnlyList<Report> StandingNews { get; }

    /// <summary>
    /// The reports that the published plan took for true, and that the news retracts.
    /// </summary>
    public IReadOnlyList<Report> Mistakes { get; }

    /// <summary>A time that had come when the published plan was made.</summary>
    public double PublishedAt { get; }

    /// <summary>What has begun, and on whose word.</summary>
    public Progress Progress => _progress.Value;

    internal double? ConfirmWithin => _scenario.Problem.ConfirmWithin;

    /// <summary>
    /// The price of moving a task that is far ahead, in units of the main objective.
    /// </summary>
    public double ChangeCost { get; }

    /// <summary>
    /// The pins in id order. One that gave neither resource nor start has those of the published
    /// plan.
    /// </summary>
    public IReadOnlyList<Pin> Pins { get; }

    /// <summary>
    /// A published row that begins before this time has begun. It is now, or a little later.
    /// </summary>
    public double BegunBefore { get; }

    public bool IsNews(string reportId) => _newsIds.Contains(reportId);

    /// <summary>
    /// How many times <see cref="ChangeCost"/> it costs to move a published row: more, the sooner
    /// it is. A row that a retracted report had placed is free to move.
    /// </summary>
    public int MoveWeight(Assignment published)
    {
        if (Progress.SetbackOf(published)?.Type == SetbackType.Withdrawn) return 0;
        return _steadiness.Weigh(published.BeginsAt - Now, _nearTerm.Value);
    }

    public IEnumerable<Assignment> PublishedRows(string task) => _publishedRows.Value[task];

    /// <summary>In order of their beginning.</summary>
    public IEnumerable<Outage> OutagesOf(string? resource) =>
        resource is null ? [] : _outages.Value[resource];

    /// <summary>
    /// An outage of the row's whole resource during its setup or work, if there is one.
    /// </summary>
    public Outage? OutageUnder(Assignment row) => OutagesOf(row.Resource).FirstOrDefault(outage =>
        outage.Units is null && outage.Overlaps(row.SetupStart ?? row.Start, row.End));

    /// <summary>
    /// What a published row must be in the next plan because it has begun: as published, or as
    /// reports say it really went. Null when it is free to be planned.
    /// </summary>
    public Assignment? Kept(Assignment published) => Progress.RowsOf(published.Task)
        .Where(row => (row.Pass ?? 0) == (published.Pass ?? 0))
        .MinBy(row => Math.Abs(row.Start - published.Start));

    /// <summary>
    /// A time as the planner reads it: its date under a calendar, else its number.
    /// </summary>
    public string Describe(double time) => Outline.Describe(time);

    /// <summary>An outage as the cause of a change.</summary>
    public string Describe(Outage outage) =>
        $"{outage.Resource} is down from {Describe(outage.From)} until {Describe(outage.Until)} "
        + $"(report {outage.Report})";

    /// <summary>
    /// The retraction of one of the <see cref="Mistakes"/>, as the cause of a change.
    /// </summary>
    internal string DescribeRetractionOf(Report mistake)
    {
        var retraction = News.Last(report => report.TextOf("report") == mistake.Id);
        return $"{mistake} was retracted (report {retraction.Id})";
    }

    /// <summary>The same reports, with another plan as the published one.</summary>
    /// <param name="knowsNews">Whether that plan takes every report into account.</param>
    internal Brief Following(Plan plan, bool knowsNews)
    {
        var reportsKnown = _reportsKnown + (knowsNews ? News.Count : 0);
        return _scenario.Kind.Prepare(_scenario, new Baseline(plan, reportsKnown), ChangeCost);
    }

    /// <summary>
    /// A pin to a time that has passed no longer says when. Work that kept it has begun.
    /// </summary>
    private Pin? Resolve(Pin pin)
    {
        var isInPlace = pin is { Resource: null, Start: null };
        var resolved = isInPlace && PublishedRows(pin.Task).FirstOrDefault() is { } row
            ? pin with { Resource = row.Resource, Start = row.Start }
            : pin;

        // Where periods are whole but times are finer, a pin to a period holds until that period
        // ends.
        var isToPeriod = _scenario.Kind.HasWholePeriods && double.IsInteger(resolved.Start ?? 0);
        var now = isToPeriod ? Math.Floor(Now) : Now;
        var hasPassed = resolved.Start < now - Assignment.Tolerance;
        if (!hasPassed) return resolved;
        return pin.Resource is null ? null : pin with { Start = null };
    }
}

/// <summary>A brief with its kind's problem.</summary>
public sealed class Brief<TProblem> : Brief
    where TProblem : Problem
{
    private readonly ConcurrentDictionary<Type, object> _derived = new(concurrencyLevel: 1, 3);

    internal Brief(Scenario scenario, Baseline? baseline, double changeCost)
        : base(scenario, baseline, changeCost)
    {
        Problem = (TProblem)scenario.Problem;
    }

    /// <summary>The problem with every standing report applied.</summary>
    public TProblem Problem { get; }

    /// <summary>
    /// A value that follows from this brief alone, worked out once for its checker and its search.
    /// A brief keeps one value of each type.
    /// </summary>
    public TValue Derive<TValue>(Func<Brief<TProblem>, TValue> derive)
        where TValue : class
    {
        if (_derived.TryGetValue(typeof(TValue), out var known)) return (TValue)known;
        return (TValue)_derived.GetOrAdd(typeof(TValue), derive(this));
    }

    /// <summary>The same reports, with a plan as its own record of what had begun.</summary>
    /// <param name="knowsNews">Whether that plan takes every report into account.</param>
    public Brief<TProblem> WithPublished(Plan plan, bool knowsNews) =>
        (Brief<TProblem>)Following(plan, knowsNews);
}
