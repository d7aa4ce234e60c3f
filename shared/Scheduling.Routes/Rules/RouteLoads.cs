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
        var widths = route.Jobs.SelectMany(job => new[] { LoadOf(job).Count, job.Pickup?.Count });
        _dimensions = widths.Append(route.Team.AllCapacities.Count).Max() ?? 0;

        // What is on its way from one job to another stays on board through a reload.
        var inTransit = new double[_dimensions];
        var own = LoadForTrip(0);
        OnBoard.Add(own);
        foreach (var (index, visit) in route.Visits.Index())
        {
            if (visit.Job is not { } job)
            {
                own = LoadForTrip(index + 1);
            }
            else
            {
                own = Add(own, LoadOf(job), -1);
                if (IsPickupToCome(job)) inTransit = Add(inTransit, job.Pickup);
                else if (route.Links.DeliveryOf(job) is null) own = Add(own, job.Pickup);
                if (route.Links.Find(job.Delivers) is { } pickup && IsPickupToCome(pickup))
                {
                    inTransit = Add(inTransit, pickup.Pickup, -1);
                }
            }

            OnBoard.Add(Add(own, inTransit));
        }
    }

    /// <summary>On setting out, and then after each visit.</summary>
    public List<double[]> OnBoard { get; } = [];

    private bool IsPickupToCome(Job job) =>
        _route.Links.DeliveryOf(job) is { } delivery && IsToCome(job) && IsToCome(delivery);

    private bool IsToCome(Job job) => _route.ToCome.Exists(visit => visit.Job?.Id == job.Id);

    /// <summary>A part that has been collected counts as load of the job that fits it.</summary>
    private IReadOnlyList<double> LoadOf(Job job) =>
        _route.Links.Find(job.Delivers) is { } pickup && !IsPickupToCome(pickup)
            ? Amounts.Sum(job.AllLoads, pickup.Pickup)
            : job.AllLoads;

    private double[] LoadForTrip(int firstVisit) => _route.Visits
        .Skip(firstVisit)
        .Select(visit => visit.Job)
        .TakeWhile(job => job is not null)
        .OfType<Job>()
        .Aggregate(new double[_dimensions], (sum, job) => Add(sum, LoadOf(job)));

    private static double[] Add(double[] sum, IReadOnlyList<double>? amounts, int sign = 1) =>
        [.. sum.Select((value, dimension) => value + (sign * Amounts.At(amounts, dimension)))];
}
