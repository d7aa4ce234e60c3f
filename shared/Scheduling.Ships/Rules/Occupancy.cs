namespace Replan.Scheduling.Ships;

/// <summary>A span in which a ship is out of service, and what it uses meanwhile.</summary>
internal sealed record Stay(Ship Ship, string Name, int Start, int End, IReadOnlyDictionary<string, int> Uses)
{
    public static Stay Waiting(Ship ship, int from, int until) => new(ship, ship.Id, from, until, new Dictionary<string, int>());

    public bool Covers(int period) => Start <= period && period < End;
}

/// <summary>
/// Counts, period by period, what a set of stays uses and leaves available, and names the limits that they break.
/// </summary>
internal sealed class Occupancy
{
    private const double Slack = 1e-4;

    /// <summary>Beyond this many breaches of one limit, they are only counted.</summary>
    private const int MostNamed = 50;

    private readonly Brief<ShipsProblem> _brief;
    private readonly IReadOnlyList<Stay> _stays;
    private readonly int _from;
    private readonly int _until;

    public Occupancy(Brief<ShipsProblem> brief, IReadOnlyList<Stay> stays)
    {
        _brief = brief;
        _stays = stays;
        _until = brief.Problem.Horizon;
        if (Problem.Repeat || stays.Count == 0) return;
        _from = Math.Min(0, stays.Min(stay => stay.Start));
        _until = Math.Max(_until, stays.Max(stay => stay.End));
    }

    private ShipsProblem Problem => _brief.Problem;

    public int SizeOf(string? squadron) => Problem.Ships.Count(ship => IsIn(ship, squadron));

    public Func<int, double> Used(string resource) => Count(stay => stay.Uses.GetValueOrDefault(resource));

    public Func<int, double> Capacity(YardResource resource)
    {
        var left = resource.Capacity.NetOfOutages(_brief, resource.Id, _until);
        return period => period < 0 ? resource.Capacity[0] : left[period];
    }

    /// <param name="squadron">Null for the whole fleet.</param>
    public Func<int, double> Available(string? squadron)
    {
        var size = SizeOf(squadron);
        var away = Count(stay => IsIn(stay.Ship, squadron) ? 1 : 0);
        return period => size - away(period);
    }

    /// <summary>What the demands on a squadron add up to; for the whole fleet, all demands.</summary>
    public Func<int, double> Demanded(string? squadron) =>
        Count(DemandsOn(squadron).Select(demand => (demand.From, Math.Min(demand.To, Problem.Horizon), demand.Ships)));

    public int ReadyPeriods(string? squadron)
    {
        var available = Available(squadron);
        var target = Problem.ReadinessTarget * SizeOf(squadron);
        return Enumerable.Range(0, Problem.Horizon).Count(period => available(period) >= target - Slack);
    }

    /// <summary>The limits broken from now on. What is past can no longer be helped.</summary>
    public IEnumerable<Violation> Breaches()
    {
        var from = _brief.Now > 0 ? (int)_brief.Now : _from;
        var resources = Problem.Resources.OrderBy(resource => resource.Id, IdOrder.Instance).SelectMany(resource => Name(
            "resource-capacity", resource.Id, Used(resource.Id), Capacity(resource), run => DescribeOveruse(resource, run)));
        var squadrons = Problem.Squadrons.OrderBy(squadron => squadron.Id, IdOrder.Instance).ToList();
        var strengths = squadrons.SelectMany(squadron =>
        {
            var least = Math.Ceiling((squadron.MinAvailable * SizeOf(squadron.Id)) - Slack);
            return Name("squadron-strength", squadron.Id, _ => least, Available(squadron.Id), run =>
                Short($"{squadron.Id} is too weak", squadron.Id, run));
        });
        var demands =
            Problem.Demands.Select(demand => demand.Squadron).Distinct().Order(IdOrder.Instance).SelectMany(squadron => Name(
            "demand", squadron ?? "ships", Demanded(squadron), Available(squadron), run =>
                Short(DescribeDemands(squadron, run.Worst), squadron, run)));
        return resources.Concat(strengths).Concat(demands);

        IEnumerable<Violation> Name(
            string rule, string limit, Func<int, double> needed, Func<int, double> available,
                Func<Overuse, string> describe)
        {
            var runs = Overuse.Find(from, _until, needed, available, Slack).ToList();
            foreach (var run in runs.Take(MostNamed))
            {
                yield return Violation.Of(rule, run.SubjectFor(limit), describe(run));
            }

            if (runs.Count > MostNamed)
            {
                yield return Violation.Of(rule, limit, $"and in {runs.Count - MostNamed} more spans");
            }
        }
    }

    private static bool IsIn(Ship ship, string? squadron) => squadron is null || ship.Squadron == squadron;

    private IEnumerable<ShipDemand> DemandsOn(string? squadron) =>
        Problem.Demands.Where(demand => squadron is null || demand.Squadron == squadron);

    private string DescribeDemands(string? squadron, int period)
    {
        var ids = DemandsOn(squadron).Where(demand => demand.From <= period && period < demand.To).Select(demand => demand.Id);
        return $"demand {Overuse.List(ids.Order(IdOrder.Instance))} is not met";
    }

    private string DescribeOveruse(YardResource resource, Overuse run)
    {
        var users = _stays.Where(stay => stay.Covers(run.Worst) && stay.Uses.GetValueOrDefault(resource.Id) > 0);
        var closures = _brief.OutagesOf(resource.Id).Where(outage => outage.Overlaps(run.Worst, run.Worst + 1));
        var down = Overuse.List(closures.Select(outage => outage.Report)) is { Length: > 0 } ids
            ? $" while it is down (report {ids})"
            : "";
        return run.Describe(resource.Id, users.Select(stay => stay.Name), Problem.Calendar) + down;
    }

    private string Short(string what, string? squadron, Overuse run)
    {
        var away = _stays.Where(stay => stay.Covers(run.Worst) && IsIn(stay.Ship, squadron)).Select(stay => stay.Name);
        var names = Overuse.List(away.Order(IdOrder.Instance)) is { Length: > 0 } list ? $" with {list} out of service" : "";
        var when = Overuse.When(run.From, run.Until, Problem.Calendar);
        return $"{what} {when}: {run.Needed} ships needed, {run.Available} available{names}";
    }

    private Func<int, double> Count(Func<Stay, int> amount) => Count(_stays.Select(stay => (stay.Start, stay.End, amount(stay))));

    private Func<int, double> Count(IEnumerable<(int From, int Until, int Amount)> spans)
    {
        var counts = new double[_until - _from];
        foreach (var (from, until, amount) in spans.Where(span => span.Amount != 0))
        {
            for (var period = Math.Max(from, _from); period < Math.Min(until, _until); period++) counts[period - _from] += amount;
        }

        return period => counts[period - _from];
    }
}
