namespace Replan.Scheduling.Machines;

/// <summary>Where each machine's time goes, and how busy the setup crews are.</summary>
internal static class MachinesCharts
{
    public static IReadOnlyList<Chart> Of(Brief<MachinesProblem> brief, Plan plan)
    {
        var parts = new Lookup(brief.Problem).WithSetups(plan.Assignments)
            .Select(part => (part.Row, Setup: Math.Min(part.Setup, part.Row.Start - part.Row.BeginsAt))).ToList();
        return [Loads(brief.Problem, parts), Crews(brief, parts)];
    }

    private static Chart Loads(MachinesProblem problem, List<(Assignment Row, double Setup)> parts)
    {
        var queues = parts.ToLookup(part => part.Row.Resource);
        var machines = problem.Machines.Select(machine => machine.Id).Order(IdOrder.Instance).ToList();
        var unit = problem.Calendar is { } calendar ? $"{calendar.Unit.ToString().ToLowerInvariant()}s" : "periods";
        return new Chart("Machine time", ChartType.Bars, unit,
            [Series("Running", Running), Series("Setup", Setup), Series("Waiting", id => End(id) - Running(id) - Setup(id))]);

        double Running(string id) => queues[id].Sum(part => part.Row.End - part.Row.Start);
        double Setup(string id) => queues[id].Sum(part => part.Setup);
        double End(string id) => queues[id].Select(part => part.Row.End).DefaultIfEmpty().Max();
        ChartSeries Series(string name, Func<string, double> value) =>
            new(name, [.. machines.Select((id, place) => new ChartPoint(place, Math.Max(0, Math.Round(value(id), 4)), id))]);
    }

    private static Chart Crews(Brief<MachinesProblem> brief, List<(Assignment Row, double Setup)> parts)
    {
        var end = parts.Select(part => part.Row.End).DefaultIfEmpty().Max();
        var steps = parts.SelectMany(part =>
            new[] { (Time: part.Row.BeginsAt, Step: 1), (Time: part.Row.BeginsAt + part.Setup, Step: -1) })
            .Append((Time: 0, Step: 0)).Append((Time: end, Step: 0))
            .GroupBy(change => Math.Round(change.Time, 4), change => change.Step).OrderBy(moment => moment.Key);
        var busy = new List<ChartPoint>();
        var count = 0;
        foreach (var moment in steps) busy.Add(new ChartPoint(moment.Key, count += moment.Sum()));
        var present = brief.OutagesOf(MachinesProblem.CrewPool).SelectMany(outage => new[] { outage.From, outage.Until })
            .Where(time => time < end).Append(0).Append(end).Distinct().Order()
            .Select(time => new ChartPoint(time, Commitments.CrewsAt(brief, time)));
        return new Chart(
            "Setup crews", ChartType.Steps, "crews", [new("Setting up", busy), new("At work", [.. present], IsLimit: true)]);
    }
}
