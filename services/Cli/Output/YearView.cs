namespace Replan.Cli;

/// <summary>Shows a simulated year in the terminal.</summary>
internal static class YearView
{
    public static void Show(YearComparison year)
    {
        var money = year.Currency is null ? "Money" : $"Money ({year.Currency})";
        string[] figures =
            [money, "Days off the road", "Failures", "Missed deadlines", "Shortfall"];
        Terminal.Say($"Lived through {year.Days} days {year.Runs} times under each policy.");
        Terminal.Table(
            ["Policy", .. figures],
            year.Policies.Select(it => Row(
                it.Policy,
                it.Cost,
                it.DaysOffRoad,
                it.Failures,
                it.MissedDeadlines,
                it.Shortfall)));
        Terminal.Table(
            ["Re-planning saves, against", .. figures],
            year.Savings.Select(it => Row(
                it.Against,
                it.Cost,
                it.DaysOffRoad,
                it.Failures,
                it.MissedDeadlines,
                it.Shortfall)));
        SimulationView.ShowAssumptions(year.Assumptions);
    }

    private static IEnumerable<string> Row(string policy, params Estimate[] figures) =>
        figures.Select(it => SimulationView.Interval(it, SimulationView.Number)).Prepend(policy);
}
