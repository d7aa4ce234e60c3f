using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;
using static RoutesColumns;
using static RoutesTables;

/// <summary>
/// The dimensions of load. The first is always there, and each further one only if a vehicle has a
/// capacity for it, since it would limit nothing otherwise.
/// </summary>
internal sealed class LoadCells
{
    private static readonly Dimension[] All =
    [
        new(Load, Pickup, Capacity),
        new(Volume, PickupVolume, VolumeCapacity),
        new(Items, PickupItems, ItemCapacity),
    ];

    private readonly List<Dimension> _used = [All[0]];

    public LoadCells(Sheets sheets)
    {
        foreach (var dimension in All[1..])
        {
            if (sheets[Teams].Any(row => row.HasAny(dimension.Capacity)))
            {
                _used.Add(dimension);
            }
            else if (sheets[Jobs].Any(row => row.HasAny(dimension.Load, dimension.Pickup)))
            {
                sheets.Note($"No team has a column \"{dimension.Capacity.Name}\", so the jobs' "
                    + $"{dimension.Load.Name} limits nothing.");
            }
        }
    }

    public void AddToJob(RecordJson job, Row row)
    {
        var loads = _used.ConvertAll(dimension => row[dimension.Load]);
        if (loads is [var only]) job[nameof(Routes.Job.Load)] = only.Json;
        else job[nameof(Routes.Job.Loads)] = ListOf(loads, whenEmpty: 0);
        var pickups = _used.ConvertAll(dimension => row[dimension.Pickup]);
        job[nameof(Routes.Job.Pickup)] = ListOf(pickups, whenEmpty: 0);
    }

    public void AddToTeam(RecordJson team, IEnumerable<Row> rows)
    {
        var capacities = _used.ConvertAll(dimension => rows.Agreed(dimension.Capacity));
        if (capacities is [var only]) team[nameof(Routes.Team.Capacity)] = only.Json;
        else team[nameof(Routes.Team.Capacities)] = ListOf(capacities, whenEmpty: Field.Largest);
    }

    private static JsonArray? ListOf(List<Cell> cells, double whenEmpty) =>
        cells.TrueForAll(cell => cell.IsEmpty) ? null : cells.ToJson(cell => cell.Or(whenEmpty));

    private sealed record Dimension(Column Load, Column Pickup, Column Capacity);
}
