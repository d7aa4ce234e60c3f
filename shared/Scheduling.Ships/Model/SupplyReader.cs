namespace Replan.Scheduling.Ships;

/// <summary>Reads parts and budgets, in a document or in a report.</summary>
internal static class SupplyReader
{
    public static SparePart ReadPart(string id, Fields fields)
    {
        var stock = fields["stock"].Whole(0, ShipsLimits.Units);
        var cost = fields.Optional("cost")?.Number() ?? 0;
        var deliveries = fields.Optional("deliveries")?.Entities(
            (own, given) => ReadDelivery(own, given, known: null), max: ShipsLimits.Deliveries);
        return new SparePart(id, stock, cost, deliveries ?? [])
        {
            CountedAt = fields.Optional("countedAt")?.Period(0, ShipsLimits.LatestTime),
        };
    }

    /// <param name="known">The delivery as it was. What the fields leave out stays.</param>
    public static Delivery ReadDelivery(string id, Fields fields, Delivery? known)
    {
        var at = FieldOf(fields, "at", known)?.Period(0, ShipsLimits.LatestTime);
        var amount = FieldOf(fields, "amount", known)?.Whole(0, ShipsLimits.Units);
        return new Delivery(id, at ?? known?.At ?? 0, amount ?? known?.Amount ?? 0);
    }

    /// <param name="known">The budget as it was. What the fields leave out stays.</param>
    public static MaintenanceBudget ReadBudget(
        string id, Fields fields, ShipsProblem problem, MaintenanceBudget? known)
    {
        var faults = fields.Owner.Faults.Count;
        var from = FieldOf(fields, "from", known)?.Period(0, ShipsLimits.LatestTime);
        var to = FieldOf(fields, "to", known)?.PeriodEnd(0, ShipsLimits.LatestTime);
        var amount = FieldOf(fields, "amount", known)?.Number(0, ShipsLimits.Money);
        var budget = new MaintenanceBudget(
            id,
            from ?? known?.From ?? 0,
            to ?? known?.To ?? 0,
            amount ?? known?.Amount ?? 0,
            ShipsReader.ReadSquadronId(fields, problem) ?? known?.Squadron);
        if (budget.To <= budget.From && fields.Owner.Faults.Count == faults)
        {
            if (to is null) fields["from"].Fault("must be before the budget's end");
            else fields["to"].Fault("must be after from");
        }

        return budget;
    }

    /// <summary>A field that is required of something new, and optional in a change.</summary>
    private static Field? FieldOf(Fields fields, string name, object? known) =>
        known is null ? fields[name] : fields.Optional(name);
}
