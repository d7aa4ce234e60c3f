namespace Replan.Rescheduling;

internal enum Approval
{
    Auto,
    Manual,
}

/// <summary>What tells a schedule that time has passed.</summary>
internal enum ClockMode
{
    Reports,
    Wall,
}

/// <summary>How a schedule is solved and published.</summary>
/// <param name="Seconds">For the first solve.</param>
/// <param name="Options">
/// Everything else about solving. A method other than the default makes the first plan only.
/// </param>
internal sealed record ScheduleSettings(
    double Seconds, double ReplanSeconds, Approval Approval, SolveOptions Options)
{
    /// <summary>Leaves the other half of a second to storing, messages and publication.</summary>
    public const double UsualReplanSeconds = 0.5;

    /// <summary>Null counts as <see cref="ClockMode.Reports"/>.</summary>
    public ClockMode? Clock { get; init; }

    public SolveOptions OptionsFor(SolveRequested requested)
    {
        var own = requested.IsReplan && Options.Method is not (null or Method.DefaultName)
            ? Options with { Method = null, Parameters = null }
            : Options;

        // A re-plan answers reports at once, so only a planner's own solve offers a choice.
        if (requested.IsReplan) own = own with { Alternatives = null, Within = null };
        if (requested.Options is not { } given) return own with { Seconds = requested.Seconds };
        return new SolveOptions
        {
            Seconds = requested.Seconds,
            Improve = true,
            Work = given.Work ?? (given.Seconds is null ? own.Work : null),
            Seed = given.Seed ?? own.Seed,
            Threads = given.Threads ?? own.Threads,
            Method = given.Method ?? own.Method,
            Objectives = given.Objectives ?? (given.Weights is null ? own.Objectives : null),
            Weights = given.Weights ?? (given.Objectives is null ? own.Weights : null),
            Alternatives = given.Alternatives,
            Within = given.Within,
            ChangeCost = given.ChangeCost ?? own.ChangeCost,
            Parameters = given.Parameters ?? (given.Method is null ? own.Parameters : null),
            TunedFor = given.TunedFor,
            Reliability = given.Reliability,
        };
    }
}
