namespace Replan.Scheduling.Ships;

/// <summary>
/// The work that starts during [From, Until) may use up so much of a part, or of money. The
/// literature calls this a partially renewable resource. A budget is one such limit. A part has one
/// up to each delivery and one for good, all from its last count.
/// </summary>
/// <param name="Part">Null for a budget.</param>
/// <param name="Available">In pieces, or in hundredths of money, so that sums are exact.</param>
internal sealed record SupplyLimit(
    string Id, SparePart? Part, string? Squadron, int From, int Until, double Available)
{
    /// <summary>The end of a limit that holds for as long as any cycle lasts.</summary>
    public const int ForGood = Docking.Unbounded;

    private const double Hundredths = 100;

    /// <summary>The parts in id order, each from its first span on, and then the budgets.</summary>
    public static List<SupplyLimit> AllOf(ShipsProblem problem)
    {
        var end = problem.Repeat ? problem.Horizon : ForGood;
        var parts = (problem.Parts ?? []).OrderBy(part => part.Id, IdOrder.Instance);
        var budgets =
            from budget in (problem.Budgets ?? []).OrderBy(one => one.Id, IdOrder.Instance)
            let until = Math.Min(budget.To, end)
            let amount = InHundredths(budget.Amount)
            select new SupplyLimit(budget.Id, null, budget.Squadron, budget.From, until, amount);
        var limits = parts.SelectMany(part => LimitsOf(part, end)).Concat(budgets);
        return [.. limits.Where(limit => limit.From < limit.Until)];
    }

    public static double InHundredths(double money) => Math.Round(money * Hundredths);

    public bool Covers(int start) => From <= start && start < Until;

    /// <summary>What work in this mode and at this cost takes of it.</summary>
    public double DrawOf(Mode mode, double cost) =>
        Part is null ? InHundredths(cost) : mode.Consumes?.GetValueOrDefault(Id) ?? 0;

    /// <summary>The shortage as a planner reads it, in the middle of a sentence.</summary>
    /// <param name="need">The verb, such as "need at least".</param>
    public string DescribeShortage(
        Brief<ShipsProblem> brief, IEnumerable<string> users, string need, double needed)
    {
        var names = Overuse.List(users.Distinct().Order(IdOrder.Instance));
        if (Part is null)
        {
            var when = Overuse.When(From, Until, brief.Problem.Calendar);
            return $"budget {Id} is overspent {when}: {needed / Hundredths:0.##} {need} "
                + $"by {names}, {Available / Hundredths:0.##} available";
        }

        var before = Until == ForGood ? "" : $" before {brief.Describe(Until)}";
        return $"{Id} runs out{before}: {needed} {need} by {names}, {Available} available";
    }

    private static IEnumerable<SupplyLimit> LimitsOf(SparePart part, int end)
    {
        var from = part.CountedAt ?? 0;
        double available = part.Stock;
        var deliveries = part.ToCome.Where(delivery => delivery.At < end);
        foreach (var atOnce in deliveries.GroupBy(one => one.At).OrderBy(group => group.Key))
        {
            yield return new SupplyLimit(part.Id, part, null, from, atOnce.Key, available);
            available += atOnce.Sum(delivery => (double)delivery.Amount);
        }

        yield return new SupplyLimit(part.Id, part, null, from, end, available);
    }
}
