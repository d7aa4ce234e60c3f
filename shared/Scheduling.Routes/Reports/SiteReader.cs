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
            return (new SiteReader(WithRoom(problem), site, fields).WithSite(), site.Id);
        });
    }

    private static int MostLocationsOf(RoutesProblem problem) =>
        problem.Travel.All.Any(travel => travel.Times is not null)
            ? RoutesProblem.MostLocationsInMatrix
            : RoutesProblem.MostLocations;

    /// <summary>
    /// A schedule that runs for ever would fill up with the sites of jobs that have left it. Those
    /// go only when there is no room, and never from a matrix, whose order reports rely on.
    /// </summary>
    private static RoutesProblem WithRoom(RoutesProblem problem)
    {
        if (problem.Locations.Count < RoutesProblem.MostLocations) return problem;
        var bases = problem.Teams.SelectMany(
            team => new[] { team.Base, team.Start, team.End, team.ReloadSite });
        var used = problem.Jobs.Select(job => job.Location).Concat(bases).ToHashSet();
        var kept = problem.Locations.Where(location => used.Contains(location.Id));
        return problem with { Locations = [.. kept] };
    }

    private static double[][]? Widen(IReadOnlyList<double[]>? matrix, double[] row, double[] column)
    {
        if (matrix is null) return null;
        var widened = matrix.Select(double[] (old, index) => [.. old, column[index]]);
        return [.. widened, [.. row, 0]];
    }

    private RoutesProblem WithSite()
    {
        if (problem.Locations.Any(location => location.Id == site.Id))
        {
            fields["id"].Fault($"there is already a location \"{site.Id}\"; give just its id");
        }

        var most = MostLocationsOf(problem);
        if (_size >= most) fields.Owner.Fault($"this problem holds at most {most} locations");
        if (site.Lat is null && problem.Travel.All.Any(travel => travel.Times is null))
        {
            fields["lat"].Fault("is missing; give lat and lon");
        }

        var travel = WithLegs(problem.Travel, fields) with { Profiles = ProfilesWithLegs() };
        return problem with { Locations = [.. problem.Locations, site], Travel = travel };
    }

    private Dictionary<string, Travel>? ProfilesWithLegs()
    {
        if (problem.Travel.Profiles is not { } profiles) return null;
        return fields.Optional("profiles") is { } given ? given.Object(Read) : Read(null);

        Dictionary<string, Travel> Read(Fields? byName) => profiles.ToDictionary(
            profile => profile.Key,
            profile => byName?.Optional(profile.Key)?.Object(own => WithLegs(profile.Value, own))
                ?? WithEstimatedLegs(profile.Value, profile.Key));
    }

    /// <summary>The matrices with a row and a column for the new site.</summary>
    private Travel WithLegs(Travel travel, Fields given) =>
        travel.Times is null
            ? travel
            : WithLegs(travel, ReadLegs(travel, given, "to"), ReadLegs(travel, given, "from"));

    private Travel WithEstimatedLegs(Travel travel, string profile)
    {
        if (travel.Times is null) return travel;
        if (!CanEstimate(travel))
        {
            fields["profiles"].Fault($"must give the legs to and from this site for {profile}");
        }

        var legs = Estimate(travel);
        return WithLegs(travel, legs, legs);
    }

    private Travel WithLegs(Travel travel, Legs outward, Legs inward)
    {
        if (fields.Owner.Faults.Count > 0) return travel;
        return travel with
        {
            Distances = Widen(travel.Distances, outward.Km, inward.Km),
            Times = Widen(travel.Times, outward.Times, inward.Times),
            Costs = Widen(travel.Costs, outward.Costs, inward.Costs),
        };
    }

    /// <summary>As the report gives them, or estimated from coordinates.</summary>
    private Legs ReadLegs(Travel travel, Fields given, string name)
    {
        if (given.Optional(name) is { } field) return field.Object(legs => ReadLegs(travel, legs));
        if (!CanEstimate(travel))
        {
            var what = travel.Costs is null ? "distances and times" : "distances, times and costs";
            given[name].Fault($"is missing; give the {what} {name} each of the {_size} locations");
        }

        return Estimate(travel);
    }

    private Legs ReadLegs(Travel travel, Fields legs)
    {
        var km = travel.Distances is null ? [] : TravelReader.ReadRow(legs["distances"], _size);
        var times = TravelReader.ReadRow(legs["times"], _size);
        var costs = travel.Costs is null ? [] : TravelReader.ReadRow(legs["costs"], _size);
        foreach (var other in (double[][])[costs, km, costs])
        {
            TravelReader.CloseRoadsInBoth(other, times);
        }

        return new Legs(km, times, costs);
    }

    private bool CanEstimate(Travel travel) =>
        travel.Costs is null && problem.Locations.Append(site).All(place => place.Lat is not null);

    private Legs Estimate(Travel travel)
    {
        var km = problem.Locations.Select(other => travel.Estimate(site, other)).ToArray();
        var times = Array.ConvertAll(km, length => length / travel.Speed * problem.PeriodsPerHour);
        return new Legs(km, times, []);
    }

    private sealed record Legs(double[] Km, double[] Times, double[] Costs);
}
