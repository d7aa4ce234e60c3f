namespace Replan.Scheduling.Fleet;

/// <summary>
/// The whole days on which a component may fail: a normal distribution around its predicted day,
/// cut at twice the spread.
/// </summary>
/// <param name="Spread">The standard deviation, in days.</param>
/// <param name="LastRepair">The day from which its life is counted.</param>
internal sealed record FailureDays(int Predicted, double Spread, int LastRepair)
{
    private Derived<double[]> _chances;

    /// <summary>The days either side of the predicted one.</summary>
    public int Reach => (int)Math.Floor(2 * Spread);

    public int First => Predicted - Reach;

    public int Last => Predicted + Reach;

    /// <summary>By day from <see cref="First"/> on: the chance of failing on it.</summary>
    public double[] Chances() => _chances.Of(this, static days => days.CountChances());

    private double[] CountChances()
    {
        var chances = new double[(2 * Reach) + 1];
        for (var i = 0; i < chances.Length; i++)
        {
            var deviations = (i - Reach) / Spread;
            chances[i] = Math.Exp(-deviations * deviations / 2);
        }

        var total = chances.Sum();
        foreach (ref var chance in chances.AsSpan()) chance /= total;
        return chances;
    }

    /// <summary>
    /// For a service on a day: the share of the component's life that is expected to be thrown
    /// away, and the chance that it has failed before.
    /// </summary>
    public (double LifeLost, double Failed) OnServiceAt(int day)
    {
        var lifeLost = 0.0;
        var failed = 0.0;
        foreach (var (index, chance) in Chances().Index())
        {
            var fails = First + index;
            if (fails < day) failed += chance;
            if (fails <= day) continue;

            // No more than a whole life can be lost.
            lifeLost += chance * (fails - day) / (fails - Math.Min(day, LastRepair));
        }

        return (lifeLost, failed);
    }
}
