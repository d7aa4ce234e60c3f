namespace Replan.Scheduling;

/// <summary>How to simulate a year. Everything has a default.</summary>
public sealed record YearOptions
{
    public const int UsualDays = 365;
    public const int MostDays = 3660;
    public const int UsualRuns = 8;
    public const int MostRuns = 1000;
    public const int MostExtraTeams = 100;

    public int? Days { get; init; }

    /// <summary>How many times each policy lives through the year.</summary>
    public int? Runs { get; init; }

    public int? Seed { get; init; }

    /// <summary>Every core, by default.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// What a failure costs on top of its repair. It overrides the problem's own.
    /// </summary>
    public double? FailureCost { get; init; }

    /// <summary>Teams, or bays, to add to <see cref="Workshop"/>; below 0, to take away.</summary>
    public int? ExtraTeams { get; init; }

    /// <summary>The first, by default.</summary>
    public string? Workshop { get; init; }

    /// <summary>Reads the options beside an object's other fields.</summary>
    public static YearOptions Read(Fields fields) => new()
    {
        Days = fields.Optional("days")?.Whole(1, MostDays),
        Runs = fields.Optional("runs")?.Whole(2, MostRuns),
        Seed = fields.Optional("seed")?.Whole(int.MinValue),
        Threads = fields.Optional("threads")?.Whole(1, SolveOptions.MostThreads),
        FailureCost = fields.Optional("failureCost")?.Number(),
        ExtraTeams = fields.Optional("extraTeams")?.Whole(-MostExtraTeams, MostExtraTeams),
        Workshop = fields.Optional("workshop")?.Id(),
    };

    /// <exception cref="BadInputException">An option is out of its range.</exception>
    public void Check()
    {
        if (!double.IsFinite(FailureCost ?? 0))
        {
            throw new BadInputException("failureCost", "must be a finite number");
        }

        var faults = new Faults();
        new Field(Json.ToElement(this), faults).Object(Read);
        faults.ThrowIfAny();
    }
}
