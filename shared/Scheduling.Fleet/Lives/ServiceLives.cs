namespace Replan.Scheduling.Fleet;

/// <summary>
/// Gathers the lives of one service from the events of the vehicles that have it.
/// </summary>
internal sealed class ServiceLives(string unit)
{
    private readonly List<ObservedLife> _lives = [];
    private readonly List<double> _plannedCosts = [];
    private readonly List<double> _repairCosts = [];

    /// <summary>Failures of parts of which nobody knows when they were new.</summary>
    public int FailuresOfUnknownAge { get; private set; }

    /// <summary>Lives in which the vehicle's meter tells of no use.</summary>
    public int Unmeasured { get; private set; }

    public LifeGroup ToGroup(string? vehicleClass, string service) =>
        new(vehicleClass, service, unit, _lives)
        {
            PlannedCost = _plannedCosts.Count > 0 ? _plannedCosts.Average() : null,
            RepairCost = _repairCosts.Count > 0 ? _repairCosts.Average() : null,
        };

    public void Add(VehicleHistory vehicle, IEnumerable<LifeEvent> events)
    {
        Part? part = null;
        var isBroken = false;
        string? lastTask = null;
        foreach (var next in events.OrderBy(it => it.Day).ThenBy(it => it.Type))
        {
            var isToldAgain = next.Task is not null && next.Task == lastTask;
            switch (next.Type)
            {
                case LifeEventType.Entered when !isBroken:
                    part = Enter(vehicle, part, next.RenewedOn ?? next.Day, next.Day);
                    break;
                case LifeEventType.Failed when !isBroken:
                    if (part is null) FailuresOfUnknownAge++;
                    End(vehicle, part, next.Day, hasFailed: true);
                    part = null;
                    isBroken = true;
                    break;
                case LifeEventType.Renewed when isBroken || !isToldAgain:
                    End(vehicle, part, next.Day, hasFailed: false);
                    if (next.Cost is > 0 and var cost) CostsOf(isBroken).Add(cost);
                    part = new Part(next.Day, next.Day);
                    isBroken = false;
                    lastTask = next.Task;
                    break;
                case LifeEventType.Left:
                    End(vehicle, part, next.Day, hasFailed: false);
                    part = null;
                    isBroken = false;
                    break;
            }
        }

        End(vehicle, part, vehicle.Until, hasFailed: false);
    }

    private List<double> CostsOf(bool isRepair) => isRepair ? _repairCosts : _plannedCosts;

    /// <summary>
    /// Word of a last renewal, for a part that is followed already, either corrects its age or
    /// tells of a renewal since.
    /// </summary>
    private Part Enter(VehicleHistory vehicle, Part? followed, double renewedOn, double day)
    {
        if (followed is null) return new Part(renewedOn, Math.Max(renewedOn, day));
        if (renewedOn <= followed.SeenFrom) return followed with { NewOn = renewedOn };
        End(vehicle, followed, renewedOn, hasFailed: false);
        return new Part(renewedOn, renewedOn);
    }

    private void End(VehicleHistory vehicle, Part? part, double day, bool hasFailed)
    {
        if (part is null || day < part.SeenFrom || (day == part.SeenFrom && !hasFailed)) return;
        var start = vehicle.UseOn(part.NewOn, unit);
        var entry = vehicle.UseOn(part.SeenFrom, unit) - start;
        if (vehicle.UseOn(day, unit) - start is > 0 and var age && entry is not null)
        {
            _lives.Add(new ObservedLife(age, hasFailed, Math.Clamp(entry.Value, 0, age)));
        }
        else
        {
            Unmeasured++;
        }
    }

    private sealed record Part(double NewOn, double SeenFrom);
}
