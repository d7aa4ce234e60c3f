namespace Replan.Scheduling.Simulation;

/// <summary>A vehicle, unit or ship, which supplies while it is in service and can break.</summary>
public sealed class Asset
{
    /// <summary>When it belongs to the fleet.</summary>
    public TimeRange Membership { get; init; } =
        new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>What it supplies in each period from 0. Null is 1 throughout.</summary>
    public PerPeriod? Capacity { get; init; }

    internal int Index { get; set; }
}

/// <summary>What a group supplies with every asset in service, and what is needed of it.</summary>
public readonly record struct SupplyStep(double From, double To, double Supply, double Needed);

/// <summary>A span of one run in which nothing changes for a group.</summary>
public readonly record struct SupplySpan(double From, double To, double Available, double Needed)
{
    public double Length => To - From;

    /// <summary>Negative where there is some to spare.</summary>
    public double Lacking => Needed - Available;
}

/// <summary>The assets that a demand counts.</summary>
/// <param name="steps">One after another, without gaps.</param>
public sealed class AssetGroup(IReadOnlyList<Asset> assets, IReadOnlyList<SupplyStep> steps)
{
    /// <summary>A group that is counted in whole periods from 0.</summary>
    public static AssetGroup ByPeriod(
        IReadOnlyList<Asset> assets,
        int periods,
        Func<int, double> supply,
        Func<int, double> needed)
    {
        var steps = new List<SupplyStep>();
        for (var period = 0; period < periods; period++)
        {
            var step = new SupplyStep(period, period + 1, supply(period), needed(period));
            if (steps is [.., var last] && last.Supply == step.Supply && last.Needed == step.Needed)
            {
                steps[^1] = last with { To = step.To };
            }
            else
            {
                steps.Add(step);
            }
        }

        return new AssetGroup(assets, steps);
    }

    internal IReadOnlyList<Asset> Assets => assets;

    internal IReadOnlyList<SupplyStep> Steps => steps;

    internal int Index { get; set; }
}
