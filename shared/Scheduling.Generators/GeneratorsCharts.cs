namespace Replan.Scheduling.Generators;

/// <summary>
/// Supply against demand, the reserve that the objective levels, and crew against its limit.
/// </summary>
internal static class GeneratorsCharts
{
    public static IReadOnlyList<Chart> Of(Brief<GeneratorsProblem> brief, Plan plan)
    {
        var demand = brief.Problem.Demand;
        var load = new PlanLoad(brief, plan.Assignments);
        var margin = demand.Select(own => Math.Round(own * brief.Problem.SafetyMargin, 3)).ToList();
        var needed = demand.Zip(margin, (own, more) => own + more);
        return
        [
            new("Supply and demand", ChartType.Steps, "MW",
            [
                ChartSeries.PerPeriod("Supply", load.Supply),
                ChartSeries.PerPeriod("Demand", demand),
                ChartSeries.PerPeriod("Demand and margin", needed, isLimit: true),
            ]),
            new("Reserve", ChartType.Steps, "MW",
            [
                ChartSeries.PerPeriod("Reserve", load.Reserve),
                ChartSeries.PerPeriod("Safety margin", margin, isLimit: true),
            ]),
            new("Crew", ChartType.Steps, "people",
            [
                ChartSeries.PerPeriod("At work", load.Crew),
                ChartSeries.PerPeriod("Available", load.CrewAvailable, isLimit: true),
            ]),
        ];
    }
}
