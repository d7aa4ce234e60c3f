using System.Text.Json;

namespace Replan.Scheduling.Generators;

/// <summary>Reports that rewrite a span of the demand or of the crew.</summary>
internal static class ForecastReports
{
    public static GeneratorsProblem AddDemand(GeneratorsProblem problem, Fields fields)
    {
        var demand = Rewritten(problem.Demand, fields["demand"], (was, more) => was + more);
        if (demand.Max() > GeneratorsReader.MostMegawatts)
        {
            fields["demand"].Fault($"raises demand above {GeneratorsReader.MostMegawatts}");
        }

        return problem with { Demand = demand };
    }

    public static GeneratorsProblem ChangeDemand(GeneratorsProblem problem, Fields fields)
    {
        var margin = fields.Optional("safetyMargin")?.Number(0, GeneratorsReader.MostMargin);
        var given = margin is null ? fields["demand"] : fields.Optional("demand");
        var demand = given is null
            ? problem.Demand
            : Rewritten(problem.Demand, given, (_, load) => load);
        return problem with { Demand = demand, SafetyMargin = margin ?? problem.SafetyMargin };
    }

    public static GeneratorsProblem ChangeCrew(GeneratorsProblem problem, Fields fields, double now)
    {
        var crew = problem.Crew.ToArray(problem.Periods);
        var last = crew.Length - 1;
        var from = fields.Optional("from")?.Period(0, last) ?? (int)Math.Min(now, last);
        var to = fields.Optional("to");
        var span = ReadSpan(fields["crew"], from, to, crew.Length, GeneratorsReader.MostCrew);
        span.CopyTo(crew, from);
        return problem with { Crew = new PerPeriod(crew) };
    }

    /// <summary>
    /// Takes <c>{from, to, load}</c>, or a bare number or list for the whole horizon.
    /// </summary>
    private static double[] Rewritten(
        IReadOnlyList<double> was, Field given, Func<double, double, double> combine)
    {
        var (from, loads) = given.Value.ValueKind == JsonValueKind.Object
            ? given.Object(span => ReadLoads(span, was.Count))
            : (0, ReadEveryLoad(given, was.Count));
        var demand = was.ToArray();
        for (var i = 0; i < loads.Length; i++)
        {
            demand[from + i] = combine(demand[from + i], loads[i]);
        }

        return demand;
    }

    private static double[] ReadEveryLoad(Field loads, int periods) =>
        PerPeriod.Read(loads, periods, GeneratorsReader.MostMegawatts).ToArray(periods);

    private static (int From, double[] Loads) ReadLoads(Fields span, int periods)
    {
        var from = span["from"].Period(0, periods - 1);
        var to = span.Optional("to");
        return (from, ReadSpan(span["load"], from, to, periods, GeneratorsReader.MostMegawatts));
    }

    /// <summary>
    /// Without an end, a list covers as many periods as it holds, and a number the rest of the
    /// horizon.
    /// </summary>
    private static double[] ReadSpan(Field values, int from, Field? to, int periods, double max)
    {
        var isList = values.Value.ValueKind == JsonValueKind.Array;
        var listed = isList ? values.Value.GetArrayLength() : periods;
        var count = to?.PeriodEnd(from + 1, periods) - from
            ?? Math.Clamp(listed, 1, periods - from);
        return PerPeriod.Read(values, to is { IsSound: false } ? null : count, max).ToArray(count);
    }
}
