using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>
/// Keeps a plan's money apart from the penalties that only steer its search, where its kind tells
/// them apart.
/// </summary>
internal sealed class PlanMoney(Plan plan)
{
    private const string Money = "money";
    private const string Penalties = "penalties";

    // These add money and penalties up, and would be taken for money.
    private static readonly string[] Mixed = ["totalCost", "cost"];

    private readonly IReadOnlyList<string>? _moneyRules = plan.Breakdown?.MoneyRules;

    private string MoneyHeader =>
        plan.Breakdown?.Currency is { } currency ? $"Money ({currency})" : "Money";

    /// <summary>The plan's objectives under their names for people, money first.</summary>
    /// <param name="withScores">Whether to list the penalties, and the sums that hold them.</param>
    public IEnumerable<(string Key, string Name, double Value)> Figures(bool withScores) =>
        plan.Objectives
        .Where(figure => withScores || _moneyRules is null
            || !(figure.Key == Penalties || Mixed.Contains(figure.Key)))
        .OrderBy(figure => figure.Key != Money)
        .Select(figure => (figure.Key, NameOf(figure.Key), figure.Value));

    /// <summary>The parts of the cost, with money and penalties in columns of their own.</summary>
    public PlanTable Costs()
    {
        var parts = (plan.Breakdown?.ByRule.AsEnumerable() ?? [])
            .Select(part => (part.Key, Value: Math.Round(part.Value, 2)))
            .ToList();
        if (_moneyRules is not { } money)
        {
            string[] headers = ["Part", PlanTable.Words(plan.Breakdown?.Objective ?? "")];
            return new("Costs", headers,
                [.. parts.Select(object?[] (part) => [PlanTable.Words(part.Key), part.Value])]);
        }

        var paid = parts.FindAll(part => money.Contains(part.Key));
        var steering = parts.FindAll(part => !money.Contains(part.Key));
        return new(
            "Costs",
            ["Part", MoneyHeader, NameOf(Penalties)],
            [
                .. paid.Select(object?[] (part) => [PlanTable.Words(part.Key), part.Value, null]),
                .. steering.Select(
                    object?[] (part) => [PlanTable.Words(part.Key), null, part.Value]),
                ["Total", Math.Round(paid.Sum(part => part.Value), 2),
                    Math.Round(steering.Sum(part => part.Value), 2)],
            ]);
    }

    private string NameOf(string key) => key switch
    {
        _ when _moneyRules is null => PlanTable.Words(key),
        Money => MoneyHeader,
        Penalties => "Penalties (not money)",
        "workload" => "Days off the road",
        _ when Mixed.Contains(key) => $"{PlanTable.Words(key)} (with penalties)",
        _ => PlanTable.Words(key),
    };
}
