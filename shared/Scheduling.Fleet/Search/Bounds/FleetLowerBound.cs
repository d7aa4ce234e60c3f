namespace Replan.Scheduling.Fleet;

/// <summary>
/// What the relaxation has proved about the cost of the open work, downtime included.
/// </summary>
internal sealed class FleetLowerBound
{
    /// <summary>
    /// Each proof holds for plans with no shortfall, and falls by its slope for each vehicle-tick
    /// of it.
    /// </summary>
    private readonly List<(double Value, double Slope)> _proofs = [(double.NegativeInfinity, 0)];

    /// <summary>The bound for plans with no shortfall.</summary>
    public double Highest => _proofs[^1].Value;

    /// <summary>
    /// For a vehicle whose graph is cut short: each job at its cheapest, with no setup and no
    /// prices.
    /// </summary>
    public static double WithoutSetups(List<SearchJob> jobs, Weights weights)
    {
        var sum = 0.0;
        foreach (var job in jobs)
        {
            var least = double.PositiveInfinity;
            var arrive = job.Terms.NearestArrival(job.Due);
            for (var workshop = 0; workshop < job.Repair.Time.Length; workshop++)
            {
                var time = job.Repair.Time[workshop];
                if (time < 0) continue;
                least = Math.Min(least, job.CostAt(workshop, 0, arrive) + (weights.Away * time));
            }

            sum += least;
        }

        return sum;
    }

    /// <summary>No plan with this much shortfall costs less. It may be minus infinity.</summary>
    public double At(long shortfall) =>
        _proofs.Max(proof => proof.Value - (proof.Slope * shortfall));

    /// <param name="value">Above <see cref="Highest"/>.</param>
    /// <param name="slope">The highest price of a demand in the proof.</param>
    public void Raise(double value, double slope) => _proofs.Add((value, slope));
}
