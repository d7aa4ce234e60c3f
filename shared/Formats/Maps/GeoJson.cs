using System.Text.Json;
using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>
/// Writes a routes plan as GeoJSON (RFC 7946): a line for each team's day, and a point for each
/// base and job.
/// </summary>
public static class GeoJson
{
    /// <exception cref="BadInputException">
    /// The problem is not a routes problem with coordinates.
    /// </exception>
    public static byte[] Write(JsonElement problem, Plan plan)
    {
        var sites = RouteSites.Of(problem)?.ToDictionary(site => site.Id)
            ?? throw new BadInputException(
                "format", "GeoJSON needs a routes problem whose locations all have lat and lon");
        var (calendar, teams, jobs) = ReadProblem(problem, sites);
        var rows = Assignment.InOrder(plan.Assignments.Where(row => jobs.ContainsKey(row.Task)))
            .ToLookup(row => row.Resource);
        var features = new JsonArray();
        foreach (var (id, start, end) in teams.Where(team => rows.Contains(team.Id)))
        {
            var own = rows[id].ToList();
            var path = own.Select(row => jobs[row.Task]).Prepend(start).Append(end).OfType<string>()
                .ToJson(Position);
            Add("LineString", path, new()
            {
                ["role"] = "route",
                ["team"] = id,
                ["jobs"] = own.ToJson(row => row.Task),
            });
            foreach (var (index, row) in own.Index())
            {
                Add("Point", Position(jobs[row.Task]), new()
                {
                    ["role"] = "job",
                    ["task"] = row.Task,
                    ["location"] = jobs[row.Task],
                    ["team"] = id,
                    ["stop"] = index + 1,
                    ["start"] = Time(row.Start),
                    ["end"] = Time(row.End),
                });
            }
        }

        foreach (var (task, reason) in plan.Unassigned.Where(left => jobs.ContainsKey(left.Task)))
        {
            Add("Point", Position(jobs[task]), new()
            {
                ["role"] = "unassigned",
                ["task"] = task,
                ["location"] = jobs[task],
                ["reason"] = reason,
            });
        }

        foreach (var site in teams.SelectMany(team => new[] { team.Start, team.End })
            .OfType<string>().Distinct())
        {
            Add("Point", Position(site), new() { ["role"] = "base", ["location"] = site });
        }

        return JsonSerializer.SerializeToUtf8Bytes(
            new JsonObject { ["type"] = "FeatureCollection", ["features"] = features },
            Json.Options);

        JsonArray Position(string site) => new(sites[site].Lon, sites[site].Lat);

        JsonNode Time(double time) => calendar is null
            ? time
            : $"{calendar.ToMoment(time).ToDateTimeOffset():yyyy-MM-ddTHH:mm:sszzz}";

        void Add(string shape, JsonArray coordinates, JsonObject properties) =>
            features.Add(new JsonObject
        {
            ["type"] = "Feature",
            ["geometry"] = new JsonObject { ["type"] = shape, ["coordinates"] = coordinates },
            ["properties"] = properties,
        });
    }

    /// <summary>The calendar, where each team starts and ends, and each job's site.</summary>
    private static (PlanCalendar?, IReadOnlyList<(string Id, string? Start, string? End)>,
        Dictionary<string, string>) ReadProblem(
        JsonElement problem, Dictionary<string, RouteSite> sites)
    {
        var faults = new Faults();
        var (calendar, teams, jobs) = new Field(problem, faults).Object(document =>
        {
            document.IgnoreRest();
            return (
                document.Optional("calendar") is { } given ? PlanCalendar.Read(given) : null,
                document["teams"].Entities(
                    (id, team) =>
                        (id, Site(team, "start") ?? Site(team, "base"),
                            Site(team, "end") ?? Site(team, "base"))),
                document["jobs"].Entities(
                    (id, job) => (id, Site(job, "location") ?? job["location"].Id())));
        });
        faults.ThrowIfAny();
        return (calendar, teams, jobs.ToDictionary());

        string? Site(Fields fields, string name)
        {
            fields.IgnoreRest();
            return fields.Optional(name)?.Reference("location", sites.Keys);
        }
    }
}
