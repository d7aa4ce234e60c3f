namespace Replan.Scheduling.Simulation;

/// <summary>The random lengths and breakdowns of one run.</summary>
internal sealed class Draws(SimulationModel model, int run)
{
    private readonly Rng _rng = new(model.Seed, run);

    /// <summary>The standard deviation of the logarithm of a length.</summary>
    private readonly double _sigma = Math.Sqrt(Math.Log(1 + (model.Spread * model.Spread)));

    public double Uniform() => _rng.NextDouble();

    public double RepairTime() => Exponential(model.RepairTime);

    public double TimeToBreakdown() => Exponential(model.TimeBetweenBreakdowns);

    /// <summary>The working time that an activity takes, with any repairs in between.</summary>
    public double WorkOf(Activity activity)
    {
        var planned = model.Work[activity.Index];
        if (activity.IsCertain || planned == 0) return planned;

        var work = planned * model.DurationFactor * LognormalOfMeanOne();
        if (activity.SuffersBreakdowns && model.Downtime > 0) work += RepairsDuring(work);
        return model.HasWholePeriods ? Math.Max(1, Math.Floor(work + 0.5)) : work;
    }

    private double RepairsDuring(double work)
    {
        var repairs = 0.0;
        for (var worked = TimeToBreakdown(); worked < work; worked += TimeToBreakdown())
        {
            repairs += RepairTime();
        }

        return repairs;
    }

    private double Exponential(double mean) => -mean * Math.Log(1 - Uniform());

    /// <summary>The normal value comes from Box and Muller's transform.</summary>
    private double LognormalOfMeanOne()
    {
        var normal = Math.Sqrt(Exponential(2)) * Math.Cos(2 * Math.PI * Uniform());
        return Math.Exp((_sigma * normal) - (_sigma * _sigma / 2));
    }
}
