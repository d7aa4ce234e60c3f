namespace Replan.Scheduling;

/// <summary>The published plan that a re-plan starts from.</summary>
/// <param name="ReportsKnown">How many of the scenario's reports it already takes into account.</param>
/// <param name="HoldUntil">
/// Work that begins before this time is treated as begun. It lets a re-plan stay clear of work that will begin while it runs.
/// </param>
public sealed record Baseline(Plan Plan, int ReportsKnown = 0, double HoldUntil = 0)
{
    /// <summary>The bounds proved with the plan.</summary>
    public IReadOnlyDictionary<string, double>? Bounds { get; init; }
}

/// <summary>All that a search or a checker is told besides the problem: the situation and the published plan.</summary>
public class Brief
{
    private readonly Lazy<ILookup<string, Assignment>> _publishedRows;
    private readonly Lazy<ILookup<string, Outage>> _outages;
    private readonly HashSet<string> _newsIds;
    private readonly Steadiness _steadiness;
    private readonly Lazy<double> _nearTerm;

    private protected Brief(Scenario scenario, Baseline? baseline, double changeCost)
    {
        (Outline, Situation, Published, ChangeCost) = (scenario.Outline, scenario.Situation, baseline?.Plan, changeCost);
        BegunBefore = Math.Max(Now, baseline?.HoldUntil ?? 0);
        News = [.. scenario.ReportsAfter(baseline?.ReportsKnown ?? 0)];
        _newsIds = [.. News.Select(report => report.Id)];
        _steadiness = scenario.Kind.Steadiness;
        _nearTerm = new(() => scenario.Problem.NearTerm ?? _steadiness.NearTermOf(Published, Now));
        _publishedRows = new(() => (Published?.Assignments ?? []).ToLookup(row => row.Task));
        _outages = new(() => Situation.Outages.OrderBy(outage => outage.From).ToLookup(outage => outage.Resource));
        Pins = [.. Situation.Pins.Values.OrderBy(pin => pin.Task, IdOrder.Instance).Select(Resolve)];
    }

    public Outline Outline { get; }

    public Situation Situation { get; }

    public double Now => Situation.Now;

    /// <summary>Null in a first solve.</summary>
    public Plan? Published { get; }

    /// <summary>The reports that the published plan does not know.</summary>
    public IReadOnlyList<Report> News { get; }

    /// <summary>The price of moving a task that is far ahead, in units of the main objective.</summary>
    public double ChangeCost { get; }

    /// <summary>The pins in id order. One that gave neither resource nor start has those of the published plan.</summary>
    public IReadOnlyList<Pin> Pins { get; }

    /// <summary>A published row that begins before this time has begun. It is now, or a little later.</summary>
    public double BegunBefore { get; }

    public bool IsNews(string reportId) => _newsIds.Contains(reportId);

    /// <summary>How many times <see cref="ChangeCost"/> it costs to move a published row: more, the sooner it is.</summary>
    public int MoveWeight(Assignment published) => _steadiness.Weigh(published.Start - Now, _nearTerm.Value);

    public IEnumerable<Assignment> PublishedRows(string task) => _publishedRows.Value[task];

    /// <summary>In order of their beginning.</summary>
    public IEnumerable<Outage> OutagesOf(string? resource) => resource is null ? [] : _outages.Value[resource];

    /// <summary>An outage of the row's whole resource during its setup or work, if there is one.</summary>
    public Outage? OutageUnder(Assignment row) =>
        OutagesOf(row.Resource)
            .FirstOrDefault(outage => outage.Units is null && outage.Overlaps(row.SetupStart ?? row.Start, row.End));

    /// <summary>
    /// What a published row must be in the next plan because it has begun: as published, or as reports say it really
    /// went. Null when it is free to be planned: it has not begun, it broke down anew, or its resource went down under it.
    /// </summary>
    public Assignment? Kept(Assignment published)
    {
        var start = Situation.Starts.GetValueOrDefault(published.Task);
        var completion = Situation.Completions.GetValueOrDefault(published.Task);

        // A start that the published plan knew of but does not show was interrupted, and the task planned again.
        if (start is not null && !IsNews(start.Report) && Math.Abs(start.At - published.Start) > Assignment.Tolerance)
        {
            start = null;
        }

        if (start is null && completion is null)
        {
            var failedAnew = Situation.Breakdowns.TryGetValue(published.Task, out var failure) && IsNews(failure.Report);
            var begun = published.BeginsAt < BegunBefore - Assignment.Tolerance;
            return begun && !failedAnew && OutageUnder(published) is null ? published : null;
        }

        var length = published.End - published.Start;
        var from = start?.At ?? (completion is { At: var at } && at <= published.Start && at < published.End
            ? Math.Max(0, at - length)
            : published.Start);
        var row = StartingAt(published, from) with { Resource = completion?.Resource ?? start?.Resource ?? published.Resource };
        if (completion is not null) return row with { End = completion.At, Overrunning = null };
        if (row.End < Now - Assignment.Tolerance) row = row with { End = Now, Overrunning = true };
        return OutageUnder(row) is null ? row : null;
    }

    /// <summary>A time as the planner reads it: its date under a calendar, else its number.</summary>
    public string Describe(double time) => Outline.Describe(time);

    private static Assignment StartingAt(Assignment row, double start)
    {
        var shift = start - row.Start;
        return shift == 0 ? row : row with
        {
            Start = start,
            End = row.End + shift,
            Arrive = row.Arrive is { } arrive ? Math.Min(arrive, start) : null,
            Depart = shift < 0 ? row.Depart + shift : row.Depart,
            SetupStart = shift < 0 ? row.SetupStart + shift : row.SetupStart,
        };
    }

    private Pin Resolve(Pin pin) => pin is { Resource: null, Start: null } && PublishedRows(pin.Task).FirstOrDefault() is { } row
        ? pin with { Resource = row.Resource, Start = row.Start }
        : pin;
}

/// <summary>A brief with its kind's problem.</summary>
public sealed class Brief<TProblem> : Brief
    where TProblem : Problem
{
    internal Brief(Scenario scenario, Baseline? baseline, double changeCost)
        : base(scenario, baseline, changeCost)
    {
        Problem = (TProblem)scenario.Problem;
    }

    /// <summary>The problem with every standing report applied.</summary>
    public TProblem Problem { get; }
}
