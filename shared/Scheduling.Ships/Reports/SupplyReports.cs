namespace Replan.Scheduling.Ships;

/// <summary>How reports change the parts and the budgets.</summary>
internal sealed class SupplyReports(ShipsProblem problem, Report report, Fields fields)
{
    public const string DeliveryChanged = "delivery-changed";
    public const string StockCounted = "stock-counted";
    public const string BudgetChanged = "budget-changed";

    private IReadOnlyList<SparePart> Parts => problem.Parts ?? [];

    /// <summary>Adds a delivery, or changes the one with that id.</summary>
    public ShipsProblem SetDelivery()
    {
        var part = FindPart();
        var deliveries = part?.Deliveries ?? [];
        var delivery = fields["delivery"].Object(given =>
        {
            var id = given["id"].Id();
            var known = deliveries.FirstOrDefault(other => other.Id == id);
            return SupplyReader.ReadDelivery(id, given, known);
        });
        if (part is null) return problem;

        List<Delivery> all = [.. deliveries.Where(other => other.Id != delivery.Id), delivery];
        if (all.Count > ShipsLimits.Deliveries)
        {
            fields["delivery"].Fault($"the limit is {ShipsLimits.Deliveries} deliveries of a part");
        }

        return With(part with { Deliveries = all });
    }

    /// <summary>A count that arrives after a later one has nothing to add.</summary>
    public ShipsProblem CountStock()
    {
        var part = FindPart();
        var stock = fields["stock"].Whole(0, ShipsLimits.Units);
        if (part is null || report.At < part.CountedAt) return problem;
        return With(part with { Stock = stock, CountedAt = (int)report.At });
    }

    /// <summary>Adds a budget, or changes the one with that id.</summary>
    public ShipsProblem SetBudget(Fields given)
    {
        var budgets = problem.Budgets ?? [];
        var id = given["id"].Id();
        var known = budgets.FirstOrDefault(other => other.Id == id);
        var budget = SupplyReader.ReadBudget(id, given, problem, known);
        if (known is null && budgets.Count == ShipsLimits.Budgets)
        {
            given.Owner.Fault($"the limit is {ShipsLimits.Budgets} budgets");
        }

        return problem with { Budgets = [.. budgets.Where(other => other.Id != id), budget] };
    }

    private SparePart? FindPart()
    {
        var id = fields["part"].Reference("part", [.. Parts.Select(part => part.Id)]);
        return Parts.FirstOrDefault(part => part.Id == id);
    }

    private ShipsProblem With(SparePart changed) =>
        problem with { Parts = [.. Parts.Select(part => part.Id == changed.Id ? changed : part)] };
}
