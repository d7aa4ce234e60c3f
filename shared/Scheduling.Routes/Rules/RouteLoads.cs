namespace Replan.Scheduling.Routes;

/// <summary>
/// What a team has on board along its route. A trip runs from the start or a reload to the next
/// reload or the end. It sets out with the loads of all its jobs, and ends by unloading what was
/// picked up for no other job.
/// </summary>
internal sealed class RouteLoads
{
    private readonly PlannedRoute _route;
    private readonly int _dimensions;

    public RouteLoads(PlannedRoute route)
    {
        _route = route;
        var jobs = route.Jobs.Concat(route.Jobs.Select(PickupFor).OfType<Job>());
        var widths = jobs.SelectMany(job => new[] { job.AllLoads.Count, job.Pickup?.Count });
        _dimensions = widths.Append(route.Team.AllCapacities.Count).Max() ?? 0;
        var load = LoadForTrip(0);
        OnBoard.Add(load);
        foreach (var (index, visit) in route.Visits.Index())
        {
            load = visit.Job is { } job ? After(job, load) : LoadForTrip(index + 1);
            OnBoard.Add(load);
        }

        AddTransfers();
    }

    /// <summary>On setting out, and then after each visit.</summary>
    public List<double[]> OnBoard { get; } = [];

    /// <summary>What is loaded at the base for the trip that begins with a visit.</summary>
    public double[] LoadForTrip(int firstVisit) => _route.Visits
        .Skip(firstVisit)
        .Select(visit => visit.Job)
        .TakeWhile(job => job is not null)
        .Aggregate(new double[_dimensions], (sum, job) => Add(sum, job?.AllLoads));

    private static double[] Add(double[] sum, IReadOnlyList<double>? amounts, int sign = 1) =>
        [.. sum.Select((value, dimension) => value + (sign * Amounts.At(amounts, dimension)))];

    private Job? PickupFor(Job job) => _route.Links.Find(job.Delivers);

    private double[] After(Job job, double[] load)
    {
        var left = Add(load, job.AllLoads, -1);
        return _route.Links.DeliveryOf(job) is null ? Add(left, job.Pickup) : left;
    }

    /// <summary>
    /// What goes from one job to another stays on board through reloads. If it was collected in an
    /// earlier shift, it is there from the start.
    /// </summary>
    private void AddTransfers()
    {
        foreach (var (index, visit) in _route.Visits.Index())
        {
            if (visit.Job is null || PickupFor(visit.Job) is not { } pickup) continue;
            var collected = _route.Visits.FindIndex(other => other.Row.Task == pickup.Id);
            for (var gap = collected + 1; gap <= index; gap++)
            {
                OnBoard[gap] = Add(OnBoard[gap], pickup.Pickup);
            }
        }
    }
}
