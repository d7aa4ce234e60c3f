namespace Replan.Scheduling.Machines;

/// <summary>Where each machine's time goes, and how busy the setup crews are.</summary>
internal static class MachinesCharts
{
    private const int Decimals = 4;

    public static IReadOnlyList<Chart> Of(Brief<MachinesProblem> brief, Plan plan)
    {
        List<ChartedPart> parts =
        [
            .. from part in new MachinesLookup(brief.Problem).WithSetups(plan.Assignments)
               let setup = Math.Min(part.Setup, part.Row.Start - part.Row.BeginsAt)
               select new ChartedPart(part.Row, setup),
        ];
        return [MachineTime(brief.Problem, parts), SetupCrews(brief, parts)];
    }

    private static Chart MachineTime(MachinesProblem problem, List<ChartedPart> parts)
    {
        var queues = parts.ToLookup(part => part.Row.Resource);
        var machines = problem.Machines.Select(each => each.Id).Order(IdOrder.Instance).ToList();
        var unit = problem.Calendar is { } calendar
            ? $"{calendar.Unit.ToString().ToLowerInvariant()}s"
            : "periods";
        ChartSeries[] series =
            [Series("Running", Running), Series("Setup", Setup), Series("Waiting", Waiting)];
        return new Chart("Machine time", ChartType.Bars, unit, series);

        double Running(string id) => queues[id].Sum(part => part.Row.End - part.Row.Start);

        double Setup(string id) => queues[id].Sum(part => part.Setup);

        double Waiting(string id) => EndOf(queues[id]) - Running(id) - Setup(id);

        ChartSeries Series(string name, Func<string, double> value)
        {
            var points = machines.Select((id, place) =>
                new ChartPoint(place, Math.Max(0, Math.Round(value(id), Decimals)), id));
            return new ChartSeries(name, [.. points]);
        }
    }

    private static Chart SetupCrews(Brief<MachinesProblem> brief, List<ChartedPart> parts)
    {
        var end = EndOf(parts);
        var busy = new ChartSeries("Setting up", CrewsBusy(parts, end));
        var atWork = new ChartSeries("At work", CrewsAtWork(brief, end), IsLimit: true);
        return new Chart("Setup crews", ChartType.Steps, "crews", [busy, atWork]);
    }

    private static List<ChartPoint> CrewsBusy(List<ChartedPart> parts, double end)
    {
        List<(double Time, int Step)> steps = [(0, 0), (end, 0)];
        foreach (var (row, setup) in parts)
        {
            steps.Add((row.BeginsAt, 1));
            steps.Add((row.BeginsAt + setup, -1));
        }

        var moments = steps.GroupBy(step => Math.Round(step.Time, Decimals), step => step.Step);
        var points = new List<ChartPoint>();
        var busy = 0;
        foreach (var moment in moments.OrderBy(moment => moment.Key))
        {
            busy += moment.Sum();
            points.Add(new ChartPoint(moment.Key, busy));
        }

        return points;
    }

    private static List<ChartPoint> CrewsAtWork(Brief<MachinesProblem> brief, double end) =>
    [
        .. brief.OutagesOf(MachinesProblem.CrewPool)
            .SelectMany(outage => new[] { outage.From, outage.Until })
            .Where(time => time < end)
            .Union([0, end])
            .Order()
            .Select(time => new ChartPoint(time, MachinesCommitments.CrewsAt(brief, time))),
    ];

    private static double EndOf(IEnumerable<ChartedPart> parts) =>
        parts.Select(part => part.Row.End).DefaultIfEmpty().Max();

    private sealed record ChartedPart(Assignment Row, double Setup);
}
