namespace Replan.Scheduling;

/// <summary>How uncertain the world is, and how often to live through a plan in it.</summary>
public sealed record SimulationOptions
{
    public const int UsualRuns = 1000;
    public const int MostRuns = 100_000;
    public const double UsualSpread = 0.2;
    public const double UsualDowntime = 0.02;

    public int? Runs { get; init; }

    public int? Seed { get; init; }

    /// <summary>The standard deviation of a task's length, as a share of its mean.</summary>
    public double? Spread { get; init; }

    /// <summary>A task's mean length over its planned one. 1 by default.</summary>
    public double? DurationFactor { get; init; }

    /// <summary>The share of its time that a machine, team or asset loses to breakdowns.</summary>
    public double? Downtime { get; init; }

    /// <summary>The mean length of a breakdown, in periods. By default a typical task's.</summary>
    public double? RepairTime { get; init; }

    /// <summary>One more deadline: the time by which all the work should have ended.</summary>
    public double? FinishBy { get; init; }

    /// <summary>Reads the options beside an object's other fields.</summary>
    public static SimulationOptions Read(Fields fields) => new()
    {
        Runs = fields.Optional("runs")?.Whole(2, MostRuns),
        Seed = fields.Optional("seed")?.Whole(int.MinValue),
        Spread = fields.Optional("spread")?.Number(0, 5),
        DurationFactor = fields.Optional("durationFactor")?.Number(0.1, 10),
        Downtime = fields.Optional("downtime")?.Number(0, 0.5),
        RepairTime = fields.Optional("repairTime")?.Number(0.001),
        FinishBy = fields.Optional("finishBy")?.Time(),
    };

    /// <exception cref="BadInputException">An option is out of its range.</exception>
    internal void Check()
    {
        double?[] numbers = [Spread, DurationFactor, Downtime, RepairTime, FinishBy];
        if (numbers.Any(number => !double.IsFinite(number ?? 0)))
        {
            throw new BadInputException("simulation", "every option must be a finite number");
        }

        var faults = new Faults();
        new Field(Json.ToElement(this), faults).Object(Read);
        faults.ThrowIfAny();
    }
}

/// <summary>
/// Asks a solve for a plan that keeps its deadlines and demands with some chance.
/// </summary>
/// <param name="Chance">Above 0 and below 1.</param>
public sealed record ReliabilityGoal(double Chance)
{
    /// <summary>The chance holds for each on its own, and not for all of them together.</summary>
    public bool? Each { get; init; }

    public SimulationOptions Simulation { get; init; } = new();

    public static ReliabilityGoal Read(Fields fields) => new(fields["chance"].Number(0, 1))
    {
        Each = fields.Optional("each")?.Flag(),
        Simulation = fields.Optional("simulation")?.Object(SimulationOptions.Read) ?? new(),
    };

    /// <exception cref="BadInputException">It is out of range, or needs more runs.</exception>
    internal void Check()
    {
        if (Chance is not (> 0 and < 1))
        {
            throw new BadInputException(
                "chance", $"must be above 0 and below 1, such as 0.9, not {Chance}");
        }

        Simulation.Check();
        var runs = Simulation.Runs ?? SimulationOptions.UsualRuns;
        if (Estimate.OfShare(runs, runs).Low < Chance)
        {
            throw new BadInputException(
                "runs", $"{runs} are too few to show a chance of {Chance}; give more");
        }
    }
}
