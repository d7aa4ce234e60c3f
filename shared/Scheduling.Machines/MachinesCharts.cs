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
        return [MachineTime(brief, parts), SetupCrews(brief, parts)];
    }

    private static Chart MachineTime(Brief<MachinesProblem> brief, List<ChartedPart> parts)
    {
        var problem = brief.Problem;
        var hours = MachinesCalendar.Of(brief);
        var pausable = problem.Jobs.Where(problem.IsPausable).Select(job => job.Id).ToHashSet();
        var queues = parts.ToLookup(part => part.Row.Resource);
        var machines = problem.Machines.Select(each => each.Id).Order(IdOrder.Instance).ToList();
        var unit = problem.Calendar is { } calendar
            ? $"{calendar.Unit.ToString().ToLowerInvariant()}s"
            : "periods";
        List<ChartSeries> series =
            [Series("Running", Running), Series("Setup", Setup), Series("Waiting", Waiting)];
        if (problem.Machines.Any(problem.Closes)) series.Add(Series("Closed", Closed));
        return new Chart("Machine time", ChartType.Bars, unit, series);

        double Running(string id) => queues[id].Sum(part => pausable.Contains(part.Row.Task)
            ? hours.WorkBetween(id, part.Row.Start, part.Row.End)
            : part.Row.End - part.Row.Start);

        double Open(string id) => hours.WorkBetween(id, 0, EndOf(queues[id]));

        double Closed(string id) => EndOf(queues[id]) - Open(id);

        double Setup(string id) => queues[id].Sum(part => part.Setup);

        double Waiting(string id) => Open(id) - Running(id) - Setup(id);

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

    private static List<ChartPoint> CrewsAtWork(Brief<MachinesProblem> brief, double end)
    {
        var roster = CrewRoster.AtWork(brief, 0, end);
        var times = roster.ChangesBetween(0, end).Union([0, end]).Order();
        return [.. times.Select(time => new ChartPoint(time, roster.At(time)))];
    }

    private static double EndOf(IEnumerable<ChartedPart> parts) =>
        parts.Select(part => part.Row.End).DefaultIfEmpty().Max();

    private sealed record ChartedPart(Assignment Row, double Setup);
}
