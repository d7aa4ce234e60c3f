using Google.OrTools.Sat;

namespace Replan.Scheduling.Shop;

/// <summary>
/// The rules of a shop as a CP-SAT model, and the variables that objectives need.
/// </summary>
internal abstract class CpSatRules(CpModel cp, ShopSearchModel model)
{
    public IntVar[] Starts { get; } = new IntVar[model.Operations.Length];

    public LinearExpr[] Ends { get; } = new LinearExpr[model.Operations.Length];

    /// <summary>By operation and option; it may be null for an operation with only one.</summary>
    public BoolVar[]?[] Chosen { get; } = new BoolVar[model.Operations.Length][];

    /// <summary>By machine.</summary>
    public LinearExprBuilder[] Loads { get; } =
        [.. model.Machines.Select(machine => LinearExpr.NewBuilder().Add(machine.FixedLoad))];

    protected List<IntervalVar> OutagesOf(SearchResource resource) =>
    [
        .. from window in resource.Windows
           where window.IsOutage
           let start = cp.NewConstant(window.From)
           select cp.NewFixedSizeIntervalVar(start, window.Until - window.From, ""),
    ];
}
