namespace Replan.Scheduling.Fleet;

/// <summary>
/// The rows of a plan that share a vehicle, a team and times. Its times are in ticks.
/// </summary>
internal sealed record Visit(
    Vehicle Vehicle, string? Resource, int Arrive, int Start, int End, List<FleetTask> Tasks)
{
    public string Name => Tasks[0].Id;

    /// <summary>The last tick on which it is worked on.</summary>
    public int LastWork => Math.Max(Start, End - 1);

    public Absence Absence => new(Vehicle, Arrive, End);

    /// <summary>Rows of unknown tasks are passed over.</summary>
    public static List<Visit> In(
        IEnumerable<Assignment> rows, TaskList tasks, Resolution resolution)
    {
        var visits = new List<Visit>();
        var byVehicle = new Dictionary<string, List<Visit>>();
        foreach (var row in rows)
        {
            if (tasks.Find(row.Task) is not { } task) continue;
            var arrive = resolution.Nearest(row.Arrive ?? row.Start);
            var start = resolution.Nearest(row.Start);
            var end = resolution.Nearest(row.End);
            if (!byVehicle.ContainsKey(task.Vehicle.Id)) byVehicle[task.Vehicle.Id] = [];
            var own = byVehicle[task.Vehicle.Id];
            var visit = own.FindLast(other => other.Resource == row.Resource
                && other.Arrive == arrive && other.Start == start && other.End == end);
            if (visit is null)
            {
                visit = new Visit(task.Vehicle, row.Resource, arrive, start, end, []);
                own.Add(visit);
                visits.Add(visit);
            }

            visit.Tasks.Add(task);
        }

        return visits;
    }

    public Assignment RowOf(FleetTask task, Resolution resolution) =>
        new(task.Id, Resource, resolution.ToDays(Start), resolution.ToDays(End))
        {
            Asset = Vehicle.Id,
            Label = task.Component.Fault?.Description,
            Arrive = resolution.ToDays(Arrive),
        };
}
