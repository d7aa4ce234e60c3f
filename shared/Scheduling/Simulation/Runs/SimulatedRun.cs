namespace Replan.Scheduling.Simulation;

/// <summary>
/// One way in which a plan goes. A thread keeps one and lives through run after run in it.
/// </summary>
public sealed class SimulatedRun
{
    /// <summary>In place of an activity's index.</summary>
    internal const int None = -1;

    private readonly SimulationModel _model;
    private readonly double[] _starts;
    private readonly double[] _ends;
    private readonly double[] _work;
    private readonly int[] _waitedFor;
    private readonly int[] _largestOverrun;
    private readonly bool[] _hasFailed;

    internal SimulatedRun(SimulationModel model)
    {
        var count = model.Order.Length;
        _model = model;
        _starts = new double[count];
        _ends = new double[count];
        _work = new double[count];
        _waitedFor = new int[count];
        _largestOverrun = new int[count];
        _hasFailed = new bool[model.Network.WearingParts.Count];
        Supply = new RunSupply(model.Network);
    }

    /// <summary>When the last activity ends.</summary>
    public double Finish => Last == None ? 0 : _ends[Last];

    /// <summary>How many wearing parts failed before they were renewed.</summary>
    public int Failures { get; private set; }

    /// <summary>The periods that the assets spend out of service, together.</summary>
    public double TimeOutOfService => Supply.TimeOutOfService;

    internal RunSupply Supply { get; }

    /// <summary>The activity that ends last.</summary>
    internal int Last { get; private set; }

    public double StartOf(Activity activity) => _starts[activity.Index];

    public double EndOf(Activity activity) => _ends[activity.Index];

    /// <summary>
    /// The working time that it took beyond its plan; negative when it took less.
    /// </summary>
    public double OverrunOf(Activity activity) => OverrunOf(activity.Index);

    /// <summary>Adds a rate up over the time for which a group is counted.</summary>
    public double Integrate(AssetGroup group, Func<SupplySpan, double> rate)
    {
        var total = 0.0;
        foreach (var span in Supply.SpansOf(group)) total += rate(span) * span.Length;
        return total;
    }

    /// <summary>What a group lacks of what is needed, added up over time.</summary>
    public double ShortfallOf(AssetGroup group) =>
        Integrate(group, span => Math.Max(0, span.Lacking));

    internal double OverrunOf(int activity) => _work[activity] - _model.Work[activity];

    /// <summary>The activity whose end decided when this one could start.</summary>
    internal int WaitedFor(int activity) => _waitedFor[activity];

    /// <summary>
    /// Of an activity and the chain that it waited for: the one that overran most.
    /// </summary>
    internal int LargestOverrunBehind(int activity) =>
        activity == None ? None : _largestOverrun[activity];

    internal bool HasFailed(int part) => _hasFailed[part];

    /// <summary>Makes this the run in which everything goes to plan.</summary>
    internal void FollowPlan()
    {
        foreach (var activity in _model.Order) KeepPlannedTimes(activity);
        Array.Clear(_hasFailed);
        Failures = 0;
        RecordEnds();
        Supply.Count();
    }

    /// <summary>Each run has its own random numbers, so it is the same on any thread.</summary>
    internal void Live(int run)
    {
        var draws = new Draws(_model, run);
        foreach (var activity in _model.Order)
        {
            if (_model.IsOver(activity)) KeepPlannedTimes(activity);
            else CarryOut(activity, draws);
        }

        RecordEnds();
        WearOutParts(draws);
        BreakAssets(draws);
        Supply.Count();
    }

    private void KeepPlannedTimes(Activity activity)
    {
        var index = activity.Index;
        _starts[index] = activity.PlannedStart;
        _ends[index] = activity.PlannedEnd;
        _work[index] = _model.Work[index];
        _waitedFor[index] = None;
        _largestOverrun[index] = None;
    }

    private void CarryOut(Activity activity, Draws draws)
    {
        var index = activity.Index;
        var hasBegun = _model.HasBegun(activity);
        var (start, waitedFor) = hasBegun ? (activity.PlannedStart, None) : FirstChance(activity);
        _starts[index] = start;
        _waitedFor[index] = waitedFor;
        _work[index] = draws.WorkOf(activity);
        _ends[index] = activity.Hours.Finish(hasBegun ? _model.Now : start, _work[index]);

        var before = LargestOverrunBehind(waitedFor);
        var largestBefore = before == None ? Tolerances.Search : OverrunOf(before);
        _largestOverrun[index] = OverrunOf(index) > largestBefore ? index : before;
    }

    private (double Start, int WaitedFor) FirstChance(Activity activity)
    {
        var ready = activity.NotBefore;
        var waitedFor = None;
        for (var i = 0; i < activity.Predecessors.Count; i++)
        {
            var (earlier, wait) = activity.Predecessors[i];
            var free = _ends[earlier.Index] + wait;
            if (free < ready) continue;
            ready = free;
            waitedFor = earlier.Index;
        }

        // A plan's times are rounded, which must not push work out of a shift that it just fills.
        if (Math.Abs(ready - activity.PlannedStart) <= Tolerances.Rule)
        {
            ready = activity.PlannedStart;
        }

        var work = _model.Work[activity.Index];
        if (work == 0) return (ready, waitedFor);
        return (activity.Hours.EarliestFit(ready, activity.MustFit ? work : 0), waitedFor);
    }

    /// <summary>
    /// Finds the last activity, and takes each one's asset out of service for it.
    /// </summary>
    private void RecordEnds()
    {
        Last = None;
        Supply.Clear();
        foreach (var activity in _model.Order)
        {
            var index = activity.Index;
            if (Last == None || _ends[index] > _ends[Last]) Last = index;
            if (activity.Asset is { } asset) Supply.TakeOut(asset, OutFrom(activity), _ends[index]);
        }
    }

    private double OutFrom(Activity activity) => activity.OutFrom ?? _starts[activity.Index];

    private void WearOutParts(Draws draws)
    {
        Failures = 0;
        var parts = _model.Network.WearingParts;
        for (var i = 0; i < parts.Count; i++)
        {
            var renewal = parts[i].Renewal;
            var failsAt = parts[i].FailsAt(draws.Uniform());
            var repairTime = draws.RepairTime();
            _hasFailed[i] = failsAt <= OutFrom(renewal) + Assignment.Tolerance;
            if (!_hasFailed[i]) continue;

            Failures++;
            var from = Math.Max(_model.Now, failsAt);
            if (renewal.Asset is { } asset) Supply.TakeOut(asset, from, from + repairTime);
        }
    }

    private void BreakAssets(Draws draws)
    {
        if (_model.Downtime == 0) return;
        var horizon = _model.Network.Horizon;
        foreach (var asset in _model.Network.Assets)
        {
            var breaksAt = _model.Now + draws.TimeToBreakdown();
            while (breaksAt < horizon)
            {
                var backAt = breaksAt + draws.RepairTime();
                Supply.TakeOut(asset, breaksAt, Math.Min(backAt, horizon));
                breaksAt = backAt + draws.TimeToBreakdown();
            }
        }
    }
}
