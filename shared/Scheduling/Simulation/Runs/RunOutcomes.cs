namespace Replan.Scheduling.Simulation;

/// <summary>What every run of a plan came to.</summary>
internal sealed class RunOutcomes
{
    private readonly SimulationModel _model;

    /// <summary>By measure: the part of it that is the same in every run.</summary>
    private readonly double[] _fixedPart;

    private RunOutcomes(SimulationModel model)
    {
        _model = model;
        var asPlanned = new SimulatedRun(model);
        asPlanned.FollowPlan();
        var measures = model.Network.Measures;
        var figures = model.Verdict.Objectives;
        Planned = [.. measures.Select(it => it.Planned?.Invoke(figures) ?? it.Of(asPlanned))];
        _fixedPart = [.. measures.Zip(Planned, (it, planned) => planned - it.Of(asPlanned))];
        PlannedExcess = [.. model.Targets.Select(target => ExcessOf(target, asPlanned))];
        Values = [.. model.Network.Measures.Select(_ => new double[model.Runs])];
        Excess = [.. model.Targets.Select(_ => new float[model.Runs])];
        LatestReturn =
        [
            .. model.Targets.Select(it => new float[it is DemandTarget ? model.Runs : 0]),
        ];
        MissesAny = new bool[model.Runs];
        Tasks = new TaskCounts(model);
    }

    /// <summary>By measure: its value if all goes to plan.</summary>
    public double[] Planned { get; }

    /// <summary>By measure, then by run.</summary>
    public double[][] Values { get; }

    /// <summary>
    /// By target, then by run: how late it was or how much it lacked. It is negative where the
    /// target was kept with room to spare.
    /// </summary>
    public float[][] Excess { get; }

    /// <summary>By target: the same, if all goes to plan.</summary>
    public double[] PlannedExcess { get; }

    /// <summary>
    /// By demand, then by run: the longest delay of an asset that should have been back when the
    /// demand fell short.
    /// </summary>
    public float[][] LatestReturn { get; }

    /// <summary>By run.</summary>
    public bool[] MissesAny { get; }

    public TaskCounts Tasks { get; }

    public Estimate KeepsAll => Estimate.OfShare(MissesAny.Count(missed => !missed), _model.Runs);

    public static bool IsMiss(double excess) => excess > Tolerances.Rule;

    /// <summary>Lives through all the runs. The number of threads makes no difference.</summary>
    public static RunOutcomes Of(SimulationModel model, int threads, CancellationToken cancel)
    {
        var outcomes = new RunOutcomes(model);
        var parallel = new ParallelOptions { CancellationToken = cancel };
        Parallel.For(0, threads, parallel, thread =>
        {
            var run = new SimulatedRun(model);
            var counts = new TaskCounts(model);
            for (var number = thread; number < model.Runs; number += threads)
            {
                cancel.ThrowIfCancellationRequested();
                run.Live(number);
                outcomes.Record(number, run, counts);
            }

            lock (outcomes.Tasks) outcomes.Tasks.Add(counts);
        });
        return outcomes;
    }

    public int MissesOf(int target) => Excess[target].Count(excess => IsMiss(excess));

    private double ExcessOf(Target target, SimulatedRun run) => target switch
    {
        DeadlineTarget { IsForStart: true } due => run.StartOf(due.Activity) - due.Limit,
        DeadlineTarget due => run.EndOf(due.Activity) - due.Limit,
        DemandTarget demand =>
            run.Supply.MostLacking(demand.Group, Math.Max(demand.At, _model.Now), demand.Until),
        _ => throw new ArgumentException($"{target.Name} is no deadline or demand."),
    };

    private void Record(int number, SimulatedRun run, TaskCounts counts)
    {
        foreach (var (index, measure) in _model.Network.Measures.Index())
        {
            Values[index][number] = _fixedPart[index] + measure.Of(run);
        }

        counts.BeginRun(run);
        foreach (var (index, target) in _model.Targets.Index())
        {
            Excess[index][number] = (float)ExcessOf(target, run);
            if (!IsMiss(Excess[index][number])) continue;
            MissesAny[number] = true;
            if (target is DeadlineTarget deadline) counts.Blame(deadline, run);
            if (target is not DemandTarget demand) continue;
            foreach (var late in LateReturns(demand, run))
            {
                counts.Blame(late, run);
                var delay = (float)(run.EndOf(late) - late.PlannedEnd);
                LatestReturn[index][number] = Math.Max(LatestReturn[index][number], delay);
            }
        }
    }

    /// <summary>
    /// The activities that kept an asset out past their plan while a demand fell short.
    /// </summary>
    private IEnumerable<Activity> LateReturns(DemandTarget demand, SimulatedRun run)
    {
        foreach (var activity in _model.ActivitiesOfGroup[demand.Group.Index])
        {
            var from = Math.Max(activity.PlannedEnd, demand.At);
            var to = Math.Min(run.EndOf(activity), demand.Until);
            if (to - from <= Tolerances.Rule) continue;
            if (IsMiss(run.Supply.MostLacking(demand.Group, from, to))) yield return activity;
        }
    }
}
