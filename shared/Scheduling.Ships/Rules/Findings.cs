namespace Replan.Scheduling.Ships;

/// <summary>A sound row of a plan, with the job that it is a pass of.</summary>
internal sealed record JobRow(Ship Ship, Job Job, Assignment Row)
{
    public Mode Mode => Job.Modes[Row.Mode ?? 0];

    public string Name => Docking.NameOf(Row);

    public double CostAt(PriceList prices) => prices.CostOf(Job.Maintenance, Variant.Of(Row));

    public Purchase PurchaseAt(PriceList prices, bool hasBegun) =>
        new(Ship, Name, (int)Row.Start, Mode, CostAt(prices), hasBegun);
}

/// <summary>What one docking takes of parts and budgets when it starts.</summary>
internal sealed record Purchase(
    Ship Ship, string Name, int Start, Mode Mode, double Cost, bool HasBegun);

/// <summary>
/// What the rules on each ship's own rows found: the breaches, and the rows and stays that can be
/// counted.
/// </summary>
internal sealed class Findings
{
    public List<Violation> Violations { get; } = [];

    public List<Stay> Stays { get; } = [];

    public List<JobRow> Rows { get; } = [];

    /// <summary>Empty where the problem has neither parts nor budgets.</summary>
    public List<Purchase> Purchases { get; } = [];

    /// <param name="violation">Null when the rule is kept.</param>
    public void Note(Violation? violation)
    {
        if (violation is not null) Violations.Add(violation);
    }
}
