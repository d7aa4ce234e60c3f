namespace Replan.Scheduling.Shop;

/// <summary>
/// The weights of a dispatching rule, after the apparent tardiness cost with setups of Lee,
/// Bhaskaran and Pinedo. Each says how many ticks of delay something is worth.
/// </summary>
internal sealed record DispatchRule
{
    /// <summary>A tick of changeover.</summary>
    public double Setup { get; init; } = 0.3;

    /// <summary>A tick more than the operation's fastest option takes.</summary>
    public double Slowness { get; init; } = 0.3;

    /// <summary>A tick for which paused work keeps a machine that could be working.</summary>
    public double Pause { get; init; } = 3;

    /// <summary>
    /// A tick of work that remains of the job, which comes first under the makespan.
    /// </summary>
    public double Remaining { get; init; } = 0.05;

    /// <summary>In mean times: each e-fold of a job's remaining work for its weight.</summary>
    public double Weight { get; init; } = 0.05;

    /// <summary>A tick by which the job could still wait and keep its due date.</summary>
    public double Slack { get; init; } = 0.025;

    /// <summary>
    /// The elapsed time that a job is expected to need for each tick of its work.
    /// </summary>
    public double LeadTime { get; init; } = 4.5;

    /// <summary>By job, in ticks. Less goes first.</summary>
    public required double[] Biases { get; init; }
}
