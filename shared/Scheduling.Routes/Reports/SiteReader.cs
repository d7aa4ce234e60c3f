using System.Text.Json;

namespace Replan.Scheduling.Routes;

/// <summary>Reads a reported job's site: the id of a known location, or a new one.</summary>
internal sealed class SiteReader(RoutesProblem problem, Location site, Fields fields)
{
    private readonly int _size = problem.Locations.Count;

    /// <returns>The problem with the site in it, and the site's id.</returns>
    public static (RoutesProblem Problem, string Site) Read(RoutesProblem problem, Field field)
    {
        if (field.Value.ValueKind != JsonValueKind.Object)
        {
            var known = problem.Locations.Select(location => location.Id).ToList();
            return (problem, field.Reference("location", known));
        }

        return field.Object(fields =>
        {
            var site = RoutesReader.ReadLocation(fields["id"].Id(), fields);
            return (new SiteReader(problem, site, fields).WithSite(), site.Id);
        });
    }

    private static double[][] Widen(IReadOnlyList<double[]> matrix, double[] row, double[] column)
    {
        var widened = matrix.Select(double[] (old, index) => [.. old, column[index]]);
        return [.. widened, [.. row, 0]];
    }

    private RoutesProblem WithSite()
    {
        var hasMatrix = problem.Travel.Times is not null;
        if (problem.Locations.Any(location => location.Id == site.Id))
        {
            fields["id"].Fault($"there is already a location \"{site.Id}\"; give just its id");
        }

        var most = hasMatrix ? RoutesProblem.MostLocationsInMatrix : RoutesProblem.MostLocations;
        if (_size >= most) fields.Owner.Fault($"this problem holds at most {most} locations");
        if (!hasMatrix && site.Lat is null) fields["lat"].Fault("is missing; give lat and lon");
        var travel = hasMatrix ? WithLegs(problem.Travel) : problem.Travel;
        return problem with { Locations = [.. problem.Locations, site], Travel = travel };
    }

    /// <summary>The matrices with a row and a column for the new site.</summary>
    private Travel WithLegs(Travel travel)
    {
        var outward = ReadLegs(travel, "to");
        var inward = ReadLegs(travel, "from");
        if (fields.Owner.Faults.Count > 0) return travel;
        return travel with
        {
            Distances = travel.Distances is { } km ? Widen(km, outward.Km, inward.Km) : null,
            Times = Widen(travel.Times ?? [], outward.Times, inward.Times),
        };
    }

    /// <summary>As the report gives them, or estimated from coordinates.</summary>
    private Legs ReadLegs(Travel travel, string name)
    {
        if (fields.Optional(name) is { } given) return given.Object(legs => ReadLegs(travel, legs));
        if (site.Lat is null || problem.Locations.Any(location => location.Lat is null))
        {
            fields[name].Fault(
                $"is missing; give the distances and times {name} each of the {_size} locations");
        }

        var km = problem.Locations.Select(other => travel.Estimate(site, other)).ToArray();
        var times = Array.ConvertAll(km, length => length / travel.Speed * problem.PeriodsPerHour);
        return new Legs(km, times);
    }

    private Legs ReadLegs(Travel travel, Fields legs)
    {
        var km = travel.Distances is null ? [] : TravelReader.ReadRow(legs["distances"], _size);
        var times = TravelReader.ReadRow(legs["times"], _size);
        TravelReader.CloseRoadsInBoth(km, times);
        return new Legs(km, times);
    }

    private sealed record Legs(double[] Km, double[] Times);
}
