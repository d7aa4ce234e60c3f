namespace Replan.Scheduling.Generators;

/// <summary>Supply against demand, the reserve that the objective levels, and crew against its limit.</summary>
internal static class GeneratorsCharts
{
    public static IReadOnlyList<Chart> Of(Brief<GeneratorsProblem> brief, Plan plan)
    {
        var problem = brief.Problem;
        var load = new PlanLoad(brief, plan.Assignments);
        var margin = problem.Demand.Select(demand => Math.Round(demand * problem.SafetyMargin, 3)).ToList();
        return
        [
            new("Supply and demand", ChartType.Steps, "MW",
            [
                ChartSeries.PerPeriod("Supply", load.Supply),
                ChartSeries.PerPeriod("Demand", problem.Demand),
                ChartSeries.PerPeriod(
                    "Demand and margin", problem.Demand.Zip(margin, (demand, more) => demand + more), isLimit: true),
            ]),
            new("Reserve", ChartType.Steps, "MW",
                [ChartSeries.PerPeriod("Reserve", load.Reserve), ChartSeries.PerPeriod("Safety margin", margin, isLimit: true)]),
            new("Crew", ChartType.Steps, "people",
            [
                ChartSeries.PerPeriod("At work", load.Crew),
                ChartSeries.PerPeriod("Available", load.CrewAvailable, isLimit: true),
            ]),
        ];
    }
}
