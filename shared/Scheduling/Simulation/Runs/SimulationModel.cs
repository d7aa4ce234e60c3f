namespace Replan.Scheduling.Simulation;

/// <summary>A plan's network and the options, laid out once for all the runs to read.</summary>
internal sealed class SimulationModel
{
    /// <summary>Of activities and breakdowns over all runs: a few minutes of one thread.</summary>
    private const double MostEvents = 2e9;

    /// <summary>Every run's outcome for every target is kept, in four or eight bytes.</summary>
    private const double MostOutcomes = 5e7;

    /// <exception cref="BadInputException">The plan cannot be simulated so.</exception>
    public SimulationModel(
        Scenario scenario, PlanNetwork network, Verdict verdict, SimulationOptions options)
    {
        Network = network;
        Verdict = verdict;
        Now = scenario.Situation.Now;
        HasWholePeriods = scenario.Kind.HasWholePeriodsIn(scenario.Problem);
        if (options.FinishBy is { } finishBy && network.Activities.Count > 0)
        {
            var end = network.AddEndOf("all work", [.. network.Activities]);
            network.Targets.Add(new DeadlineTarget("the finish of all work", end, finishBy));
        }

        Order = InDependencyOrder(network.Activities);
        Work = [.. network.Activities.Select(RemainingWork)];
        Targets = [.. network.Targets.Where(IsAhead)];
        Tasks = [.. network.Activities.Select(activity => activity.Task).Distinct()];
        var taskIndex = Tasks.Index().ToDictionary(task => task.Item, task => task.Index);
        TaskOfActivity = [.. network.Activities.Select(activity => taskIndex[activity.Task])];
        TaskOfPart = [.. network.WearingParts.Select(part => taskIndex[part.Renewal.Task])];
        ActivitiesOfGroup = [.. network.Groups.Select(ActivitiesOf)];

        Runs = options.Runs ?? SimulationOptions.UsualRuns;
        Seed = options.Seed ?? 1;
        Spread = options.Spread ?? SimulationOptions.UsualSpread;
        DurationFactor = options.DurationFactor ?? 1;
        Downtime = options.Downtime ?? SimulationOptions.UsualDowntime;
        RepairTime = options.RepairTime ?? TypicalWork();
        TimeBetweenBreakdowns = RepairTime * (1 - Downtime) / Downtime;
        MustBeAffordable();
    }

    public PlanNetwork Network { get; }

    /// <summary>What the checker says of the plan itself.</summary>
    public Verdict Verdict { get; }

    public double Now { get; }

    public bool HasWholePeriods { get; }

    /// <summary>Each activity comes after all that it waits for.</summary>
    public Activity[] Order { get; }

    /// <summary>By activity: the planned working time that is still ahead.</summary>
    public double[] Work { get; }

    /// <summary>Those that are not yet decided.</summary>
    public Target[] Targets { get; }

    public string[] Tasks { get; }

    public int[] TaskOfActivity { get; }

    public int[] TaskOfPart { get; }

    /// <summary>By group: the activities that take its assets out of service.</summary>
    public Activity[][] ActivitiesOfGroup { get; }

    public int Runs { get; }

    public int Seed { get; }

    public double Spread { get; }

    public double DurationFactor { get; }

    public double Downtime { get; }

    public double RepairTime { get; }

    /// <summary>The mean; infinite when nothing breaks down.</summary>
    public double TimeBetweenBreakdowns { get; }

    public bool IsOver(Activity activity) =>
        activity.IsDone || (HasBegun(activity) && activity.PlannedEnd <= Now);

    public bool HasBegun(Activity activity) => activity.PlannedStart < Now - Assignment.Tolerance;

    /// <summary>By Kahn's method.</summary>
    private static Activity[] InDependencyOrder(IReadOnlyList<Activity> activities)
    {
        var followers = activities
            .SelectMany(later => later.Predecessors, (later, link) => (link.Earlier, later))
            .ToLookup(link => link.Earlier, link => link.later);
        var waitsFor = activities.Select(activity => activity.Predecessors.Count).ToArray();
        var order = activities.Where(activity => activity.Predecessors.Count == 0).ToList();
        for (var next = 0; next < order.Count; next++)
        {
            foreach (var follower in followers[order[next]])
            {
                waitsFor[follower.Index]--;
                if (waitsFor[follower.Index] == 0) order.Add(follower);
            }
        }

        if (order.Count == activities.Count) return [.. order];
        var stuck = activities.First(activity => waitsFor[activity.Index] > 0);
        throw new BadInputException(
            "plan",
            $"cannot be followed in its order: {stuck.Task} waits for work that can never start");
    }

    private Activity[] ActivitiesOf(AssetGroup group)
    {
        var assets = group.Assets.ToHashSet();
        return Array.FindAll(Order, it => it.Asset is { } asset && assets.Contains(asset));
    }

    private double RemainingWork(Activity activity) => IsOver(activity)
        ? 0
        : activity.Hours.WorkBetween(Math.Max(Now, activity.PlannedStart), activity.PlannedEnd);

    private bool IsAhead(Target target) => target switch
    {
        DeadlineTarget { IsForStart: true, Activity: var work } => !IsOver(work) && !HasBegun(work),
        DeadlineTarget deadline => !IsOver(deadline.Activity),
        DemandTarget demand => demand.Until > Math.Max(Now, demand.At),
        _ => false,
    };

    /// <summary>The median of the tasks that are still ahead, to three digits.</summary>
    private double TypicalWork()
    {
        var lengths = Network.Activities
            .Where(activity => !activity.IsCertain && Work[activity.Index] > 0)
            .GroupBy(activity => activity.Task, activity => Work[activity.Index])
            .Select(parts => parts.Max())
            .Order()
            .ToList();
        var median = lengths.Count == 0 ? 1 : lengths[lengths.Count / 2];
        var decimals = Math.Clamp(2 - (int)Math.Floor(Math.Log10(median)), 0, 15);
        return Math.Max(Network.LeastUsualRepair, Math.Round(median, decimals));
    }

    private void MustBeAffordable()
    {
        var timeAtRisk = (Work.Sum() * DurationFactor)
            + (Network.Assets.Count * Math.Max(0, Network.Horizon - Now));
        var events = Order.Length + (timeAtRisk / TimeBetweenBreakdowns);
        var mostRuns = Math.Floor(Math.Min(MostEvents / events, MostOutcomes / Targets.Length));
        if (mostRuns < SimulationOptions.UsualRuns && events > 100.0 * Order.Length)
        {
            throw new BadInputException(
                "repairTime",
                $"is so short that one run would have {events:0} breakdowns; give it in periods");
        }

        if (Runs > mostRuns)
        {
            throw new BadInputException("runs", $"must be at most {mostRuns} for so large a plan");
        }
    }
}
