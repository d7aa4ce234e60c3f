namespace Replan.Scheduling.Ships;

/// <summary>What the problem's resources, parts and splits cost.</summary>
internal sealed class PriceList(ShipsProblem problem)
{
    private readonly Dictionary<string, double> _resources =
        problem.Resources.ToDictionary(resource => resource.Id, resource => resource.Cost);

    private readonly Dictionary<string, double> _parts =
        (problem.Parts ?? []).ToDictionary(part => part.Id, part => part.Cost);

    /// <summary>The cost of one period of work. Id order keeps rounding the same.</summary>
    public double RateOf(Mode mode) => mode.Uses.OrderBy(use => use.Key, IdOrder.Instance)
        .Sum(use => use.Value * _resources[use.Key]);

    /// <summary>The cost that does not depend on how long the work takes.</summary>
    public double FixedCostOf(Maintenance maintenance, Variant variant)
    {
        var parts = maintenance.Modes[variant.Mode].Consumes
            ?.OrderBy(use => use.Key, IdOrder.Instance)
            .Sum(use => use.Value * _parts[use.Key]);
        return (parts ?? 0) + (variant.Pause > 0 ? maintenance.Split?.Cost ?? 0 : 0);
    }

    public double CostOf(Maintenance maintenance, Variant variant) =>
        (variant.Work * RateOf(maintenance.Modes[variant.Mode]))
        + FixedCostOf(maintenance, variant);
}
