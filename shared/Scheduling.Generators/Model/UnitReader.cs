using System.Text.Json;

namespace Replan.Scheduling.Generators;

/// <summary>Reads a unit, in a document or in a report.</summary>
/// <param name="periods">The horizon; null when the demand has a fault.</param>
internal sealed class UnitReader(int? periods)
{
    private int Horizon => periods ?? GeneratorsReader.MostPeriods;

    public Unit Read(string id, Fields fields)
    {
        if (id == GeneratorsProblem.CrewName)
        {
            fields["id"].Fault($"\"{id}\" is the name of the crew; give the unit another");
        }

        var unit = new Unit(id, ReadCapacity(fields["capacity"]), null, null, null);
        var failedAt = fields.Optional("failedAt")?.Period(0, Horizon - 1);
        return Change(unit with { FailedAt = failedAt }, fields, now: 0);
    }

    /// <summary>
    /// The unit with whatever of its capacity, window and outage the fields give.
    /// </summary>
    public Unit Change(Unit unit, Fields fields, double now)
    {
        var faults = fields.Owner.Faults.Count;
        var capacity = fields.Optional("capacity") is { } given
            ? ReadCapacity(given)
            : unit.Capacity;
        var crew = ReadCrew(unit, fields);
        var earliest = fields.Optional("earliest")?.Period(0, Horizon - 1) ?? unit.Earliest;
        var latest = fields.Optional("latest")?.Period(0, GeneratorsReader.MostPeriods)
            ?? unit.Latest;
        if (crew is null)
        {
            var isOutageMeant = (earliest ?? latest ?? unit.FailedAt) is not null;
            if (isOutageMeant)
            {
                fields["crew"].Fault(
                    "is missing; give the crew needed in each period of the outage, such as "
                    + "[10, 10, 5]");
            }

            return unit with { Capacity = capacity };
        }

        var lastStart = unit.FailedAt is null ? Horizon - crew.Count : Horizon - 1;
        var first = earliest ?? unit.FailedAt ?? 0;
        // An overrun past the horizon is a fact. The window opened in the past, so opening it
        // sooner allows nothing new.
        if (first < now) first = Math.Min(first, lastStart);
        var changed = unit with
        {
            Capacity = capacity,
            Crew = crew,
            Earliest = first,
            Latest = latest ?? lastStart,
        };
        if (fields.Owner.Faults.Count == faults) CheckWindow(changed, fields, lastStart);
        return changed;
    }

    /// <summary>
    /// The crew of an outage made shorter, or made longer with the crew of its last period.
    /// </summary>
    public static double[] Stretched(Unit unit, int length) =>
        [.. Enumerable.Range(0, length).Select(unit.CrewAfter)];

    private void CheckWindow(Unit unit, Fields fields, int lastStart)
    {
        if (unit.Earliest > lastStart)
        {
            fields["earliest"].Fault(
                $"an outage of {unit.Length} periods from {unit.Earliest} would end after the "
                + $"{Horizon} periods of demand");
        }
        else if (unit.Latest < unit.Earliest)
        {
            fields["latest"].Fault(
                $"must not be before the earliest start, {unit.Earliest}, but is {unit.Latest}");
        }
        else if (unit.Earliest < unit.FailedAt)
        {
            fields["earliest"].Fault($"must not be before the unit failed, at {unit.FailedAt}");
        }
    }

    private PerPeriod ReadCapacity(Field field) =>
        PerPeriod.Read(field, periods, GeneratorsReader.MostMegawatts);

    private IReadOnlyList<double>? ReadCrew(Unit unit, Fields fields)
    {
        var duration = fields.Optional("duration")?.Whole(1, Horizon);
        if (fields.Optional("crew") is not { } given)
        {
            return duration is { } length ? Stretched(unit, length) : unit.Crew;
        }

        if (given.Value.ValueKind == JsonValueKind.Number)
        {
            if (duration is null && !unit.HasOutage)
            {
                fields["duration"].Fault("is missing; give it, or list the crew of each period");
            }

            var people = given.Number(0, GeneratorsReader.MostCrew);
            return [.. Enumerable.Repeat(people, duration ?? unit.Length)];
        }

        var crew = given.List(
            item => item.Number(0, GeneratorsReader.MostCrew), min: 1, max: Horizon);
        if (duration is not null && crew.Count > 0 && crew.Count != duration)
        {
            fields["duration"].Fault($"is {duration}, but crew lists {crew.Count} periods");
        }

        return crew;
    }
}
