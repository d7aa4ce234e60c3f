namespace Replan.Scheduling.Ships;

/// <summary>
/// Ships available against what is asked, each resource's use against its capacity, and what
/// is left of each part and budget.
/// </summary>
internal sealed class ShipsCharts(ShipsProblem problem, Occupancy occupancy)
{
    public static IReadOnlyList<Chart> Of(Brief<ShipsProblem> brief, Plan plan)
    {
        var problem = brief.Problem;
        var found = ShipsChecker.Examine(brief, plan);
        var occupancy = new Occupancy(brief, found.Stays);
        var charts = new ShipsCharts(problem, occupancy);
        return
        [
            charts.Strength(squadron: null),
            .. problem.Squadrons.Select(charts.Strength),
            .. problem.Resources.Select(charts.Use),
            .. (problem.Parts ?? []).Select(part => charts.Stock(part, found.Purchases)),
            .. (problem.Budgets ?? []).Select(budget => charts.Spending(budget, found.Purchases)),
        ];
    }

    /// <param name="squadron">Null for the whole fleet.</param>
    private Chart Strength(Squadron? squadron)
    {
        var size = occupancy.SizeOf(squadron?.Id);
        var demanded = occupancy.Demanded(squadron?.Id);
        var least = ShipCount.AtLeast(squadron?.MinAvailable ?? 0, size);
        var target = ShipCount.AtLeast(problem.ReadinessTarget, size);
        List<ChartSeries> series =
        [
            Series("available", occupancy.Available(squadron?.Id)),
            Series("readiness target", _ => target, isLimit: true),
        ];
        var required =
            Series("required", period => Math.Max(demanded(period), least), isLimit: true);
        if (required.Points.Any(point => point.Y > 0)) series.Add(required);

        var title = squadron is null ? "Ships available" : $"Ships available in {squadron.Id}";
        return new Chart(title, ChartType.Steps, "ships", series);
    }

    private Chart Use(YardResource resource)
    {
        var used = Series("in use", occupancy.Used(resource.Id));
        var capacity = Series("capacity", occupancy.Capacity(resource), isLimit: true);
        return new Chart($"Use of {resource.Id}", ChartType.Steps, "units", [used, capacity]);
    }

    /// <summary>Before the last count, the stock is worked back from it.</summary>
    private Chart Stock(SparePart part, List<Purchase> purchases)
    {
        var delivered = TotalsUpTo(part.Deliveries.Select(one => (one.At, (double)one.Amount)));
        var taken = TotalsUpTo(purchases.Select(one => (one.Start, PiecesOf(one))));
        var opening = part.CountedAt is { } at ? taken(at - 1) - delivered(at) : 0;
        var stock = Series("in stock", at => part.Stock + opening + delivered(at) - taken(at));
        return new Chart($"Stock of {part.Id}", ChartType.Steps, "pieces", [stock]);

        double PiecesOf(Purchase one) => one.Mode.Consumes?.GetValueOrDefault(part.Id) ?? 0;
    }

    private Chart Spending(MaintenanceBudget budget, List<Purchase> purchases)
    {
        var spent = TotalsUpTo(
            from purchase in purchases
            where budget.From <= purchase.Start && purchase.Start < budget.To
            where purchase.Ship.IsIn(budget.Squadron)
            select (purchase.Start, purchase.Cost));
        ChartSeries[] series =
            [Series("spent", spent), Series("budget", _ => budget.Amount, isLimit: true)];
        return new Chart($"Spending from {budget.Id}", ChartType.Steps, "cost", series);
    }

    /// <summary>By period: the amounts from period 0 up to and in that period.</summary>
    private Func<int, double> TotalsUpTo(IEnumerable<(int At, double Amount)> amounts)
    {
        var totals = new double[problem.Horizon];
        foreach (var (at, amount) in amounts)
        {
            if (at >= 0 && at < totals.Length) totals[at] += amount;
        }

        for (var period = 1; period < totals.Length; period++) totals[period] += totals[period - 1];
        return period => period < 0 ? 0 : totals[Math.Min(period, totals.Length - 1)];
    }

    private ChartSeries Series(string name, Func<int, double> value, bool isLimit = false) =>
        ChartSeries.PerPeriod(name, Enumerable.Range(0, problem.Horizon).Select(value), isLimit);
}
