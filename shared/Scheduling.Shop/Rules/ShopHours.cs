using System.Collections.Concurrent;

namespace Replan.Scheduling.Shop;

/// <summary>
/// When a shop's machines and workers work. Shifts repeat for ever, so they are laid out in stages,
/// only as far as someone asks. Several threads may ask at once.
/// </summary>
internal sealed class ShopHours
{
    /// <summary>
    /// Reports of finished work may reach this far before the earliest known start.
    /// </summary>
    private const int DaysBack = 30;

    /// <summary>How many days from now each stage reaches.</summary>
    private static readonly int[] StageDays = [70, 280, 1100, WorkingTime.MostDays];

    private readonly Brief<ShopProblem> _brief;
    private readonly ShopProblem _problem;
    private readonly double _from;

    /// <summary>
    /// By the id of each resource that ever closes, the first resource with the very same hours.
    /// </summary>
    private readonly Dictionary<string, ShopResource> _patterns = [];

    private readonly ConcurrentDictionary<(string?, string?, int Stage), WorkingTime> _laidOut = [];

    private ShopHours(Brief<ShopProblem> brief)
    {
        _brief = brief;
        _problem = brief.Problem;
        if (_problem.Calendar is null) return;
        var resources = _problem.Resources;
        var byHours = resources.Machines.Values.Concat<ShopResource>(resources.Workers.Values)
            .Where(one => (one.Shifts ?? one.Holidays ?? (object?)_problem.Holidays) is not null)
            .GroupBy(KeyOfHours);
        foreach (var alike in byHours)
        {
            foreach (var resource in alike) _patterns[resource.Id] = alike.First();
        }

        if (!AnyCloses) return;
        var published = brief.Published?.Assignments.Select(row => row.BeginsAt) ?? [];
        var reported = brief.Situation.Starts.Values.Concat(brief.Situation.Completions.Values);
        var earliest = published.Concat(reported.Select(fact => fact.At)).Append(brief.Now).Min();
        _from = Math.Max(0, earliest - Days(DaysBack));
    }

    public static int LastStage => StageDays.Length - 1;

    public bool AnyCloses => _patterns.Count > 0;

    /// <summary>One resource for each different set of hours.</summary>
    public IEnumerable<ShopResource> Patterns => _patterns.Values.DistinctBy(one => one.Id);

    public static ShopHours Of(Brief<ShopProblem> brief) => brief.Derive(own => new ShopHours(own));

    /// <summary>
    /// The resource that stands for all with these hours; null for one that never closes.
    /// </summary>
    public ShopResource? PatternOf(string? resource) =>
        resource is null ? null : _patterns.GetValueOrDefault(resource);

    /// <summary>Up to this time, the hours of a stage are whole.</summary>
    public double EndOf(int stage) =>
        Math.Min(_brief.Now + Days(StageDays[stage]), _from + Days(WorkingTime.MostDays - 2));

    /// <summary>The hours in which both work, at least up to a time. Either may be null.</summary>
    public WorkingTime Until(double time, string? machine, string? worker = null)
    {
        if (!AnyCloses) return WorkingTime.Always;
        return AtStage(StageThatReaches(time), machine, worker);
    }

    /// <summary>The last, if none does.</summary>
    public int StageThatReaches(double time)
    {
        var stage = 0;
        while (stage < LastStage && EndOf(stage) < time) stage++;
        return stage;
    }

    public WorkingTime AtStage(int stage, string? machine, string? worker)
    {
        var first = PatternOf(machine);
        var second = PatternOf(worker);
        if (first is null || second is null) return AtStage(stage, first ?? second);
        return _laidOut.GetOrAdd(
            (first.Id, second.Id, stage),
            _ => AtStage(stage, first).Intersect(AtStage(stage, second)));
    }

    /// <summary>The longest that both work without a break in an ordinary week.</summary>
    public double LongestUsualShift(string? machine, string? worker)
    {
        // Within three weeks every run of shifts is seen whole, unless it never ends.
        var weeks = new TimeRange(0, Days(21));
        var calendar = _problem.Calendar is { } own ? own with { TimeZone = null } : null;
        var ofMachine = WorkingTime.Of(calendar, PatternOf(machine)?.Shifts, null, weeks);
        var ofWorker = WorkingTime.Of(calendar, PatternOf(worker)?.Shifts, null, weeks);
        var longest = ofMachine.Intersect(ofWorker).LongestRange;
        return longest > Days(7) ? double.PositiveInfinity : longest;
    }

    /// <summary>When work that pauses for closed hours ends; infinite if it never does.</summary>
    public double Finish(string? machine, string? worker, double start, double work)
    {
        if (!AnyCloses) return start + work;
        for (var stage = 0; ; stage++)
        {
            var end = AtStage(stage, machine, worker).Finish(start, work);
            if (end <= EndOf(stage) || stage == LastStage) return end;
        }
    }

    /// <summary>When work that pauses for closed hours began, if it ended at a time.</summary>
    public double Begin(string? machine, string? worker, double end, double work)
    {
        var start = end;
        foreach (var range in Until(end, machine, worker).Ranges.Reverse())
        {
            if (range.From >= end || work <= Tolerances.Search) continue;
            var until = Math.Min(end, range.To);
            start = Math.Max(range.From, until - work);
            work -= until - start;
        }

        return Math.Max(0, start);
    }

    /// <summary>
    /// How long a row's machine works on it: without the pauses that it may make.
    /// </summary>
    public double WorkedOn(Assignment row, Operation operation) => operation.Pausable == true
        ? Until(row.End, row.Resource, row.Worker).WorkBetween(row.Start, row.End)
        : row.End - row.Start;

    /// <summary>
    /// The working time of a row's machine between its setup's start and its own.
    /// </summary>
    public double ChangeoverOf(Assignment row) => row.SetupStart is { } from
        ? Until(row.Start, row.Resource).WorkBetween(from, row.Start)
        : 0;

    /// <summary>An outage of a row's machine or worker that takes some of its time.</summary>
    public Outage? OutageUnder(Assignment row) =>
        OutageDuring(row.Resource, row.SetupStart ?? row.Start, row.End)
        ?? OutageDuring(row.Worker, row.Start, row.End);

    /// <summary>Whether any of an outage falls in the working hours of its resource.</summary>
    public bool TakesWorkingTime(Outage outage) =>
        PatternOf(outage.Resource) is null
        || Finish(outage.Resource, null, outage.From, Tolerances.Rule) <= outage.Until;

    private Outage? OutageDuring(string? resource, double start, double end)
    {
        foreach (var outage in _brief.OutagesOf(resource))
        {
            if (outage.Overlaps(start, end) && TakesWorkingTime(outage)) return outage;
        }

        return null;
    }

    private WorkingTime AtStage(int stage, ShopResource? pattern) => pattern is null
        ? WorkingTime.Always
        : _laidOut.GetOrAdd((pattern.Id, null, stage), _ => LayOut(pattern, stage));

    private WorkingTime LayOut(ShopResource resource, int stage)
    {
        var holidays = (_problem.Holidays ?? []).Concat(resource.Holidays ?? []);
        var span = new TimeRange(_from, EndOf(stage));
        return WorkingTime.Of(_problem.Calendar, resource.Shifts, holidays, span)
            .With(resource.Overtime ?? []);
    }

    private static string KeyOfHours(ShopResource resource)
    {
        var shifts = resource.Shifts?.Select(
            shift => $"{string.Join(',', shift.Days)} {shift.From} {shift.To}");
        return string.Join(';', shifts ?? [])
            + $"|{string.Join(';', resource.Holidays ?? [])}"
            + $"|{string.Join(';', resource.Overtime ?? [])}";
    }

    private double Days(int days) => days * (_problem.Calendar?.PeriodsPerDay ?? 1);
}
