using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;

/// <summary>
/// A plan as GeoJSON features, for a problem whose locations all have coordinates.
/// </summary>
internal sealed class GeoJsonFormat : IPlanFormat
{
    public string Name => "geojson";

    public JsonObject Write(Problem problem, Plan plan) => new()
    {
        ["type"] = "FeatureCollection",
        ["features"] = new Features((RoutesProblem)problem).Of(plan).ToJson(feature => feature),
    };

    private sealed class Features(RoutesProblem problem)
    {
        private readonly Dictionary<string, Location> _sites =
            problem.Locations.ToDictionary(site => site.Id);

        public IEnumerable<JsonObject> Of(Plan plan)
        {
            var routes = PlannedRoute.AllOf(problem, plan).Where(route => route.Visits.Count > 0);
            var bases = problem.Teams.SelectMany(team => new[] { team.Origin, team.Destination })
                .OfType<string>()
                .Distinct();
            return [.. routes.SelectMany(OfRoute), .. OfUnassigned(plan), .. bases.Select(OfBase)];
        }

        private static JsonObject Feature(
            string shape, JsonArray coordinates, JsonObject properties) => new()
            {
                ["type"] = "Feature",
                ["geometry"] = new JsonObject { ["type"] = shape, ["coordinates"] = coordinates },
                ["properties"] = properties,
            };

        private IEnumerable<JsonObject> OfRoute(PlannedRoute route)
        {
            var team = route.Team;
            var sites = route.Visits.Select(visit => visit.Site)
                .Prepend(team.Origin).Append(team.Destination).OfType<string>();
            var line = new JsonObject
            {
                ["role"] = "route",
                ["team"] = team.Id,
                ["jobs"] = route.Jobs.ToJson(job => job.Id),
            };
            yield return Feature("LineString", sites.ToJson(Position), WithDay(line, route));
            foreach (var (index, visit) in route.Visits.Index())
            {
                var stop = new JsonObject
                {
                    ["role"] = visit.Job is null ? "reload" : "job",
                    ["task"] = visit.Row.Task,
                    ["location"] = visit.Site,
                    ["team"] = team.Id,
                    ["stop"] = index + 1,
                    ["start"] = Time(visit.Row.Start),
                    ["end"] = Time(visit.Row.End),
                };
                yield return Point(visit.Site, WithDay(stop, route));
            }
        }

        private JsonObject OfBase(string site) =>
            Point(site, new() { ["role"] = "base", ["location"] = site });

        private IEnumerable<JsonObject> OfUnassigned(Plan plan) =>
            from left in plan.Unassigned
            join job in problem.Jobs on left.Task equals job.Id
            select Point(job.Location, new()
            {
                ["role"] = "unassigned",
                ["task"] = job.Id,
                ["location"] = job.Location,
                ["reason"] = left.Reason,
            });

        /// <summary>
        /// A map of several days is filtered by the day on which each shift begins.
        /// </summary>
        private JsonObject WithDay(JsonObject properties, PlannedRoute route)
        {
            if (route.Team.Shifts is null) return properties;
            var begins = route.Shift.From;
            properties["day"] = problem.Calendar is { } calendar
                ? $"{calendar.ToMoment(begins).ToDateTimeUnspecified():yyyy-MM-dd}"
                : new PlanDays(null).DayOf(begins) + 1;
            return properties;
        }

        private JsonObject Point(string site, JsonObject properties) =>
            Feature("Point", Position(site), properties);

        private JsonArray Position(string site) => new(_sites[site].Lon, _sites[site].Lat);

        private JsonNode Time(double time) => problem.Calendar is { } calendar
            ? $"{calendar.ToMoment(time).ToDateTimeOffset():yyyy-MM-ddTHH:mm:sszzz}"
            : time;
    }
}
