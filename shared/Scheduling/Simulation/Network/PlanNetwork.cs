namespace Replan.Scheduling.Simulation;

/// <summary>
/// A plan as activities that wait for each other, with the deadlines, demands and figures that
/// depend on them. Each kind derives one, and builds it in its constructor.
/// </summary>
public abstract class PlanNetwork(Brief brief)
{
    protected const string OverrunsWaitForTheNextShift =
        "Work that may not pause starts only where its planned length fits the shift. Whatever is "
        + "unfinished at closing carries on in the next shift, and nobody works extra overtime.";

    private readonly List<Activity> _activities = [];
    private readonly List<Asset> _assets = [];
    private readonly List<AssetGroup> _groups = [];

    /// <summary>The sentences that say how this kind's work is taken to go.</summary>
    protected internal List<string> Assumptions { get; } = [];

    /// <summary>The main one comes first.</summary>
    protected internal List<RunMeasure> Measures { get; } = [];

    protected internal List<Target> Targets { get; } = [];

    protected internal List<WearingPart> WearingParts { get; } = [];

    /// <summary>What breaks down, with its article: "a machine".</summary>
    protected internal abstract string WhatBreaks { get; }

    /// <summary>Until when assets can break down.</summary>
    protected internal double Horizon { get; protected set; }

    /// <summary>The least that a breakdown lasts on average, where the caller gives none.</summary>
    protected internal virtual double LeastUsualRepair => 0;

    internal IReadOnlyList<Activity> Activities => _activities;

    internal IReadOnlyList<Asset> Assets => _assets;

    internal IReadOnlyList<AssetGroup> Groups => _groups;

    /// <summary>
    /// The problem with its deadlines earlier and its demands higher by these margins. A plan that
    /// keeps its rules must keep those of the true problem.
    /// </summary>
    protected internal abstract Problem WithMargins(Margins margins);

    /// <summary>Makes each of these, in planned order, wait for the one before it.</summary>
    protected static void Queue(IEnumerable<Activity> activities)
    {
        Activity? previous = null;
        foreach (var activity in InPlannedOrder(activities))
        {
            activity.Follow(previous);
            previous = activity;
        }
    }

    /// <summary>
    /// Lets activities share the units of a pool. Each takes units that nobody has used yet, and
    /// then those that the plan frees first, and waits for the activities that hand them on.
    /// </summary>
    protected static void Share(
        IEnumerable<Activity> activities,
        Func<Activity, double> units,
        Func<double, double> capacity)
    {
        var holders = new PriorityQueue<(Activity Holder, double Units), double>();
        var everUsed = 0.0;
        foreach (var activity in InPlannedOrder(activities))
        {
            var unused = Math.Clamp(capacity(activity.PlannedStart) - everUsed, 0, units(activity));
            var wanted = units(activity) - unused;
            while (wanted > Tolerances.Search
                && holders.TryPeek(out var held, out var freeAt)
                && freeAt <= activity.PlannedStart + Tolerances.Rule)
            {
                holders.Dequeue();
                activity.Follow(held.Holder);
                if (held.Units > wanted)
                {
                    holders.Enqueue((held.Holder, held.Units - wanted), freeAt);
                }

                wanted -= held.Units;
            }

            everUsed += unused + Math.Max(0, wanted);
            holders.Enqueue((activity, units(activity)), activity.PlannedEnd);
        }
    }

    /// <summary>
    /// A time that hardly any run of a plan passes, up to which to lay shifts out.
    /// </summary>
    protected double FarPast(Plan plan)
    {
        const double timesAsLong = 10;
        var end = plan.Assignments.Select(row => row.End).Append(brief.Now).Max();
        return brief.Now + (timesAsLong * (end - brief.Now));
    }

    protected DemandTarget DemandNamed(string name) =>
        Targets.OfType<DemandTarget>().First(demand => demand.Name == name);

    protected Activity Add(Activity activity)
    {
        activity.Index = _activities.Count;
        _activities.Add(activity);
        return activity;
    }

    protected Asset Add(Asset asset)
    {
        asset.Index = _assets.Count;
        _assets.Add(asset);
        return asset;
    }

    protected AssetGroup Add(AssetGroup group)
    {
        group.Index = _groups.Count;
        _groups.Add(group);
        return group;
    }

    /// <summary>An activity of no length that marks the end of all of these.</summary>
    protected internal Activity AddEndOf(string name, IReadOnlyList<Activity> activities)
    {
        var end = activities.Max(activity => activity.PlannedEnd);
        var milestone = new Activity(name, end, end)
        {
            NotBefore = double.NegativeInfinity,
            IsCertain = true,
            IsDone = activities.All(activity => activity.IsDone),
        };
        foreach (var activity in activities) milestone.Follow(activity);
        return Add(milestone);
    }

    /// <summary>Counts the time at which the last activity ends.</summary>
    protected void AddFinish(string name) =>
        Measures.Add(new RunMeasure(name, run => run.Finish) { IsTime = true });

    /// <summary>
    /// Makes each job's due date a deadline, and counts their weighted tardiness.
    /// </summary>
    protected void AddDueDates(IReadOnlyList<DueJob> jobs, string measure)
    {
        if (jobs.Count == 0) return;
        Targets.AddRange(jobs.Select(job => new DeadlineTarget(job.Id, job.End, job.Due)));
        Measures.Add(new RunMeasure(
            measure,
            run => jobs.Sum(job => job.Weight * Math.Max(0, run.EndOf(job.End) - job.Due))));
    }

    /// <summary>
    /// Some working hours, without the reported outages of these resources. Past the last hours
    /// that are laid out, work goes on round the clock, so that every run ends.
    /// </summary>
    protected WorkingTime WithoutOutages(WorkingTime hours, params string?[] resources)
    {
        var outages = resources.SelectMany(brief.OutagesOf)
            .Where(outage => outage.Units is null)
            .Select(outage => new TimeRange(outage.From, outage.Until));
        var laidOutUntil = hours.Ranges is [.., var last] ? last.To : brief.Now;
        return hours.With([new TimeRange(laidOutUntil, double.PositiveInfinity)]).Without(outages);
    }

    /// <summary>The earliest start of work that need not wait for its planned time.</summary>
    protected double EarliestStart(Assignment row, double release)
    {
        var isPinnedInTime = brief.Situation.Pins.TryGetValue(row.Task, out var pin)
            && (pin.Start is not null || pin.Resource is null);
        return isPinnedInTime ? row.Start : Math.Min(row.Start, Math.Max(release, brief.Now));
    }

    private static IEnumerable<Activity> InPlannedOrder(IEnumerable<Activity> activities) =>
        activities.OrderBy(it => it.PlannedStart).ThenBy(it => it.PlannedEnd);
}
