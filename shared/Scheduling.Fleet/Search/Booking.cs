namespace Replan.Scheduling.Fleet;

/// <summary>A visit in the search: one group of a vehicle's menu at a workshop, in the model's ticks.</summary>
internal record struct Booking
{
    public int Vehicle;
    public int Group;
    public int Shop;

    /// <summary>-1 where teams are only counted.</summary>
    public int Team;
    public int Arrive;

    /// <summary>The slot in which it starts.</summary>
    public int Slot;

    /// <summary>In working ticks.</summary>
    public int Length;
    public int Start;
    public int End;

    /// <summary>The weight of the jobs that it takes from their published places.</summary>
    public int Moves;

    /// <summary>Above 0 when it breaks a rule; it grows with the tasks affected and their delay.</summary>
    public int Harm;
    public double Cost;

    public readonly bool Overlaps(in Booking other) => Math.Max(Arrive, other.Arrive) < Math.Min(End, other.End);
}

/// <summary>The sums that a plan is judged by, over its open work. Away and shortfall are in vehicle-ticks.</summary>
internal record struct Totals(double Cost, long Away, long Shortfall, long Moves, long Harm);

/// <summary>The price of each total, in units of cost.</summary>
internal sealed record Weights(double Away, double Shortfall, double Move)
{
    /// <summary>Each unit of harm outweighs this many vehicle-days of shortfall at its highest price.</summary>
    private const double HarmPerShortfall = 100;

    /// <summary>In a fleet in hours, so many minutes of shortfall weigh as a day of it does otherwise.</summary>
    private const double MinutesPerShortfall = 30;

    public double Harm { get; init; }

    /// <summary>What a day in a workshop, or in hours a job, typically costs: the scale of prices and temperatures.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>The ticks that one <see cref="Unit"/> buys.</summary>
    public double UnitTicks { get; init; } = 1;

    /// <summary>Rules first, then shortfall, then cost with these prices for a tick away and a move.</summary>
    public static Weights Strict(FleetModel model, double away, double move)
    {
        double dearest = 1;
        double sum = 0;
        double ticks = 0;
        double jobs = 0;
        foreach (var job in model.Jobs.SelectMany(own => own))
        {
            var shop = Array.IndexOf(job.Tariff.Time, job.Tariff.Longest);
            var length = job.Setup.Time[shop] + job.Tariff.Longest;
            var cost = job.Setup.Cost[shop] + job.Tariff.Worth[shop];
            dearest = Math.Max(dearest, cost + (away * length));
            sum = sum + cost + (away * length);
            ticks += Math.Max(1, length);
            jobs++;
        }

        var isHours = model.Resolution.IsHours;
        var shortfall = 1e5 * (dearest + (away * model.Resolution.TicksPerDay) + move);
        return new Weights(away, isHours ? shortfall / MinutesPerShortfall : shortfall, move)
        {
            Harm = HarmPerShortfall * shortfall,
            Unit = sum > 0 ? sum / (isHours ? jobs : ticks) : 1,
            UnitTicks = isHours && jobs > 0 ? ticks / jobs : 1,
        };
    }

    /// <summary>Costs of about this size that differ by no more than the result are equal.</summary>
    public static double Precision(double cost) => 1e-5 + (1e-10 * cost);

    /// <summary>By how much one plan is worse than another. Taking differences first keeps the small terms exact.</summary>
    public double Between(in Totals before, in Totals after) =>
        after.Cost - before.Cost + (Away * (after.Away - before.Away)) + (Move * (after.Moves - before.Moves))
        + (Shortfall * (after.Shortfall - before.Shortfall)) + (Harm * (after.Harm - before.Harm));
}
