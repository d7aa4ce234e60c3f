namespace Replan.Scheduling.Ships;

// The rules that ships break together. They apply from now on, since the past cannot be helped.
internal sealed partial class ShipsChecker
{
    /// <summary>Beyond this many breaches of one limit, they are only counted.</summary>
    private const int MostNamed = 50;

    public static IEnumerable<Violation> BrokenLimits(
        Brief<ShipsProblem> brief, Occupancy occupancy)
    {
        var checker = new ShipsChecker(brief);
        var problem = brief.Problem;
        var resources = problem.ResourcesInOrder()
            .SelectMany(resource => checker.ResourceCapacity(occupancy, resource));
        var strengths = problem.SquadronsInOrder()
            .SelectMany(squadron => checker.SquadronStrength(occupancy, squadron));
        var demands = problem.Demands.Select(demand => demand.Squadron)
            .Distinct()
            .Order(IdOrder.Instance)
            .SelectMany(squadron => checker.Demand(occupancy, squadron));
        return resources.Concat(strengths).Concat(demands);
    }

    private IEnumerable<Violation> ResourceCapacity(Occupancy occupancy, YardResource resource)
    {
        var runs = occupancy.Overuses(occupancy.Used(resource.Id), occupancy.Capacity(resource));
        return Name("resource-capacity", resource.Id, runs, Explain);

        string Explain(Overuse run)
        {
            var users = occupancy.StaysAt(run.Worst)
                .Where(stay => stay.Uses.GetValueOrDefault(resource.Id) > 0)
                .Select(stay => stay.Name);
            var reports = Overuse.List(brief.OutagesOf(resource.Id)
                .Where(outage => outage.Overlaps(run.Worst, run.Worst + 1))
                .Select(outage => outage.Report));
            var down = reports.Length > 0 ? $" while it is down (report {reports})" : "";
            return run.Describe(resource.Id, users, Problem.Calendar) + down;
        }
    }

    private IEnumerable<Violation> SquadronStrength(Occupancy occupancy, Squadron squadron)
    {
        var id = squadron.Id;
        var share = squadron.MinAvailable * occupancy.SizeOf(id);
        var least = Math.Ceiling(share - Tolerances.Rule);
        var runs = occupancy.Overuses(_ => least, occupancy.Available(id));
        return Name("squadron-strength", id, runs, Explain);

        string Explain(Overuse run) => $"{id} is too weak {DescribeShortage(occupancy, id, run)}";
    }

    /// <param name="squadron">Null for the whole fleet.</param>
    private IEnumerable<Violation> Demand(Occupancy occupancy, string? squadron)
    {
        var runs = occupancy.Overuses(occupancy.Demanded(squadron), occupancy.Available(squadron));
        return Name("demand", squadron ?? "ships", runs, Explain);

        string Explain(Overuse run)
        {
            var ids =
                from demand in Problem.Demands
                where demand.FallsOn(squadron) && demand.From <= run.Worst && run.Worst < demand.To
                select demand.Id;
            var names = Overuse.List(ids.Order(IdOrder.Instance));
            return $"demand {names} is not met {DescribeShortage(occupancy, squadron, run)}";
        }
    }

    private static IEnumerable<Violation> Name(
        string rule, string limit, List<Overuse> runs, Func<Overuse, string> explain)
    {
        foreach (var run in runs.Take(MostNamed))
        {
            yield return Violation.Of(rule, run.SubjectFor(limit), explain(run));
        }

        if (runs.Count > MostNamed)
        {
            yield return Violation.Of(rule, limit, $"and in {runs.Count - MostNamed} more spans");
        }
    }

    private string DescribeShortage(Occupancy occupancy, string? squadron, Overuse run)
    {
        var away = Overuse.List(occupancy.StaysAt(run.Worst)
            .Where(stay => stay.Ship.IsIn(squadron))
            .Select(stay => stay.Name)
            .Order(IdOrder.Instance));
        var names = away.Length > 0 ? $" with {away} out of service" : "";
        var when = Overuse.When(run.From, run.Until, Problem.Calendar);
        return $"{when}: {run.Needed} ships needed, {run.Available} available{names}";
    }
}
