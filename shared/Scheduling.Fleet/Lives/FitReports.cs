using System.Text.Json.Nodes;
using Replan.Scheduling.Fleet.Formats;

namespace Replan.Scheduling.Fleet;

/// <summary>Turns an accepted fit into a <c>task-changed</c> report for each vehicle.</summary>
internal sealed class FitReports(FleetProblem problem, FitChoice choice)
{
    private const int MostNamed = 5;

    /// <summary>By reason: the vehicles that take less than the whole choice.</summary>
    private readonly Dictionary<string, List<string>> _exceptions = [];

    /// <exception cref="BadInputException">No vehicle can take it.</exception>
    public AcceptedFit Write(double at)
    {
        if (choice is { Unit: AgeUnits.Days, Interval: > Limits.DaysAhead })
        {
            throw new BadInputException("interval", $"must be at most {Limits.DaysAhead} days");
        }

        var vehicles = VehiclesOfClass();
        var id = ServiceMeant(vehicles);
        var reports = new List<JsonObject>();
        foreach (var vehicle in vehicles)
        {
            if (vehicle.Find(id) is not { } service) continue;
            if (service.IsSpent)
            {
                Except(vehicle, "Left as they are, since there it was a one-off and is completed");
                continue;
            }

            if (!HasMeter(vehicle))
            {
                Except(vehicle, $"Left as they are, having no meter for {choice.Unit}");
                continue;
            }

            reports.Add(new JsonObject
            {
                ["type"] = ReportType.TaskChanged,
                ["at"] = at,
                ["task"] = ChangeOf(vehicle, service),
            });
        }

        var notes = _exceptions.Select(Describe).ToList();
        if (reports.Count > 0) return new AcceptedFit(reports, notes);
        throw new BadInputException(
            "service", $"no vehicle can take this fit of {id}. {string.Join(' ', notes)}");
    }

    private static string Describe(KeyValuePair<string, List<string>> exception)
    {
        var others = exception.Value.Count - MostNamed;
        var named = string.Join(", ", exception.Value.Take(MostNamed));
        return $"{exception.Key}: {named}{(others > 0 ? $" and {others} more" : "")}.";
    }

    private List<Vehicle> VehiclesOfClass()
    {
        var inFleet = problem.Vehicles.Where(vehicle => !(vehicle.Until <= problem.Today)).ToList();
        var vehicles = inFleet.FindAll(vehicle => vehicle.IsOf(choice.Class));
        if (vehicles.Count > 0) return vehicles;

        var classes = inFleet.Select(vehicle => vehicle.Class).OfType<string>().ToHashSet();
        var hint = Spelling.Hint(choice.Class ?? "", classes);
        throw new BadInputException(
            "class", $"no vehicle is of the class \"{choice.Class}\"{hint}");
    }

    /// <summary>A history may spell a service otherwise than the schedule does.</summary>
    private string ServiceMeant(List<Vehicle> vehicles)
    {
        var known = vehicles.SelectMany(vehicle => vehicle.Components)
            .Where(service => service.Fault is null)
            .Select(service => service.Id)
            .ToHashSet();
        return ServiceNames.Find(choice.Service, known, mayBeShort: false)
            ?? throw new BadInputException(
                "service",
                $"no such vehicle has \"{choice.Service}\"{Spelling.Hint(choice.Service, known)}");
    }

    private bool HasMeter(Vehicle vehicle) => choice.Unit switch
    {
        AgeUnits.Km or AgeUnits.Miles => vehicle.Odometer is not null,
        AgeUnits.Hours => vehicle.HourMeter is not null,
        _ => true,
    };

    private JsonObject ChangeOf(Vehicle vehicle, Component service)
    {
        var change = new JsonObject { ["vehicle"] = vehicle.Id, ["id"] = service.Id };
        if (choice.Interval is { } interval)
        {
            if (WhyIntervalStays(service, interval) is { } reason) Except(vehicle, reason);
            else SetInterval(change, vehicle, service, Math.Max(1, Math.Round(interval)));
        }

        var isMiles = choice.Unit == AgeUnits.Miles;
        change["life"] = new JsonObject
        {
            ["shape"] = Math.Round(choice.Shape, 3),
            ["scale"] = Math.Round(choice.Scale * (isMiles ? Distances.KmPerMile : 1), 1),
            ["unit"] = isMiles ? AgeUnits.Km : choice.Unit,
        };
        return change;
    }

    private string? WhyIntervalStays(Component service, double interval)
    {
        if (service.DueSpread > 0) return "The interval stays where the failure day is predicted";
        var hasDeadline = service.Deadline is not null || service.GraceDays is not null;
        var isLonger = interval > ServiceTerms.IntervalOf(service, choice.Unit);
        return hasDeadline && isLonger ? "An interval with a deadline is not lengthened" : null;
    }

    private void SetInterval(JsonObject change, Vehicle vehicle, Component service, double interval)
    {
        var field = choice.Unit switch
        {
            AgeUnits.Km => "everyKm",
            AgeUnits.Miles => "everyMiles",
            AgeUnits.Hours => "everyHours",
            _ => "everyDays",
        };
        change[field] = interval;

        var measures = (string[])[AgeUnits.Days, AgeUnits.Km, AgeUnits.Hours];
        var intervals = measures.Count(unit => ServiceTerms.IntervalOf(service, unit) is not null);
        var replaced = ServiceTerms.IntervalOf(service, choice.Unit) is null ? 0 : 1;
        if (intervals > replaced)
        {
            Except(vehicle, "Its interval in another unit stays, and counts where it comes first");
        }
    }

    private void Except(Vehicle vehicle, string reason)
    {
        _exceptions.TryAdd(reason, []);
        _exceptions[reason].Add(vehicle.Id);
    }
}
