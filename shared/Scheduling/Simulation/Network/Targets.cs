namespace Replan.Scheduling.Simulation;

/// <summary>A deadline or a demand: something that a run keeps or misses.</summary>
/// <param name="Name">Unique among those of its type.</param>
public abstract record Target(TargetType Type, string Name, double At)
{
    /// <summary>Targets that give the same name here share one margin, the largest.</summary>
    public string MarginName { get; init; } = Name;
}

/// <summary>The time by which an activity must have ended, or started.</summary>
public sealed record DeadlineTarget(string Name, Activity Activity, double At)
    : Target(TargetType.Deadline, Name, At)
{
    public bool IsForStart { get; init; }

    /// <summary>
    /// The deadline names a whole period, such as a day, and holds until its end.
    /// </summary>
    public bool IsWholePeriod { get; init; }

    internal double Limit => IsWholePeriod ? At + 1 : At;
}

/// <summary>A span in which a group of assets must supply what is needed of it.</summary>
public sealed record DemandTarget(string Name, AssetGroup Group, double At, double Until)
    : Target(TargetType.Demand, Name, At)
{
    /// <summary>The most that any plan can have spare throughout it.</summary>
    internal double MostSpare => StepsIn(At, Until).Min(step => step.Supply - step.Needed);

    /// <summary>
    /// By how much the need at its start is above the need in the periods before.
    /// </summary>
    public double RiseAfter(int periods)
    {
        var before = StepsIn(At - periods, At).Select(step => step.Needed).DefaultIfEmpty().Max();
        return Math.Max(0, StepsIn(At, Until).First().Needed - before);
    }

    private IEnumerable<SupplyStep> StepsIn(double from, double to) =>
        Group.Steps.Where(step => step.From < to && step.To > from);
}

/// <summary>A job with a due date.</summary>
/// <param name="End">The activity that marks its end.</param>
/// <param name="Weight">What a period of tardiness counts for.</param>
public sealed record DueJob(string Id, Activity End, double Due, double Weight);

/// <summary>A figure of a run, such as its cost.</summary>
public sealed record RunMeasure(string Name, Func<SimulatedRun, double> Of)
{
    /// <summary>
    /// Where <see cref="Of"/> gives only the part that varies from run to run: the whole figure if
    /// all goes to plan, taken from the checker's.
    /// </summary>
    public Func<IReadOnlyDictionary<string, double>, double>? Planned { get; init; }

    public bool IsTime { get; init; }
}

/// <summary>A part that may fail before the activity that renews it.</summary>
/// <param name="FailsAt">Turns a number drawn evenly from 0 to 1 into the time of failure.</param>
public sealed record WearingPart(Activity Renewal, Func<double, double> FailsAt);
