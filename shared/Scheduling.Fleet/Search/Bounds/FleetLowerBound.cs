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
    /// For a vehicle whose graph is cut short: each job at its cheapest, and the cheapest setup for
    /// each visit that its windows force.
    /// </summary>
    public static double WithoutPrices(List<SearchJob> jobs, Weights weights)
    {
        var setup = jobs[0].Setup;
        var leastSetup = double.PositiveInfinity;
        for (var at = 0; at < setup.Time.Length; at++)
        {
            leastSetup = Math.Min(leastSetup, setup.Cost[at] + (weights.Away * setup.Time[at]));
        }

        return jobs.Sum(job => LeastCostOf(job, weights)) + (leastSetup * FewestVisits(jobs));
    }

    /// <summary>
    /// The expected failures of the open work if every vehicle came on its first day.
    /// </summary>
    public static double FewestFailures(FleetSearchModel model) => model.Jobs
        .SelectMany(jobs => jobs)
        .Sum(job => job.Risk?.On(job.Terms.First).Failed ?? 0);

    /// <summary>No plan with this much shortfall costs less. It may be minus infinity.</summary>
    public double At(long shortfall) =>
        _proofs.Max(proof => proof.Value - (proof.Slope * shortfall));

    /// <param name="value">Above <see cref="Highest"/>.</param>
    /// <param name="slope">The highest price of a demand in the proof.</param>
    public void Raise(double value, double slope) => _proofs.Add((value, slope));

    private static double LeastCostOf(SearchJob job, Weights weights)
    {
        var least = double.PositiveInfinity;
        for (var at = 0; at < job.Repair.Time.Length; at++)
        {
            var time = job.Repair.Time[at];
            if (time < 0) continue;
            var cost = job.LeastCost(at, job.Setup.Cost[at], job.Terms.First, job.Terms.Last);
            least = Math.Min(least, cost + (weights.Away * time));
        }

        return least;
    }

    /// <summary>The fewest days of arrival that lie in every window.</summary>
    private static int FewestVisits(List<SearchJob> jobs)
    {
        var visits = 0;
        var arrival = int.MinValue;
        foreach (var terms in jobs.Select(job => job.Terms).OrderBy(terms => terms.Last))
        {
            if (terms.First <= arrival) continue;
            visits++;
            arrival = terms.Last;
        }

        return visits;
    }
}
