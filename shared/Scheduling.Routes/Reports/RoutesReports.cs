using System.Text.Json;

namespace Replan.Scheduling.Routes;

/// <summary>How reports change a routes problem.</summary>
internal static class RoutesReports
{
    public static IReadOnlyList<string> Types { get; } = [ReportType.TaskAdded, ReportType.TaskChanged, ReportType.TaskCancelled];

    public static RoutesProblem Apply(RoutesProblem problem, Report report, Fields fields, Situation situation) =>
        report.Type switch
        {
            ReportType.TaskAdded => fields["task"].Object(task => Add(problem, task)),
            ReportType.TaskChanged when fields["task"].Value.ValueKind == JsonValueKind.String =>
                Change(problem, fields["task"], fields, situation),
            ReportType.TaskChanged => fields["task"].Object(task => Change(problem, task["id"], task, situation)),
            ReportType.TaskCancelled when FindUnfinished(problem, fields["task"], situation) is { } job =>
                problem with { Jobs = [.. problem.Jobs.Where(other => other.Id != job.Id)] },
            ReportType.Pinned => RefusePinOnStarted(problem, report, fields, situation),
            _ => problem,
        };

    /// <summary>
    /// A job leaves some days after its completion, however many have come since, because it counts in its team's day.
    /// One with a load stays while a team has a capacity.
    /// </summary>
    public static RoutesProblem WithoutOldJobs(RoutesProblem problem, Situation situation, int daysKept)
    {
        var cutoff = situation.Now - (daysKept * 24 * problem.PeriodsPerHour);
        if (cutoff <= 0) return problem;
        var hasCapacity = problem.Teams.Any(team => team.Capacity is not null);
        List<Job> staying = [.. problem.Jobs.Where(job => !IsOld(job))];
        return staying.Count == problem.Jobs.Count ? problem : problem with { Jobs = staying };

        bool IsOld(Job job) =>
            situation.Completions.GetValueOrDefault(job.Id)?.At < cutoff && !(hasCapacity && job.Load > 0);
    }

    /// <summary>Only an outage since its start can have freed a started job to be planned again.</summary>
    private static RoutesProblem RefusePinOnStarted(RoutesProblem problem, Report report, Fields fields, Situation situation)
    {
        if (!fields["task"].IsSound || !situation.Starts.TryGetValue(report.Task ?? "", out var start)) return problem;
        if (!situation.Outages.Exists(outage => outage.From >= start.At))
        {
            fields["task"].Fault($"{report.Task} has started (report {start.Report}); retract that report to move it");
        }

        return problem;
    }

    private static RoutesProblem Add(RoutesProblem problem, Fields task)
    {
        var id = task["id"].Id();
        if (problem.Jobs.Any(job => job.Id == id)) task["id"].Fault($"there is already a job \"{id}\"");
        if (problem.Jobs.Count >= RoutesProblem.MostJobs)
        {
            task.Owner.Fault($"a problem holds at most {RoutesProblem.MostJobs} jobs");
        }

        (problem, var site) = ReadSite(problem, task["location"]);
        return problem with
        {
            Jobs = [.. problem.Jobs, RoutesReader.ReadJob(id, task, site, RoutesReader.BreakTasks(problem.Teams))],
        };
    }

    private static RoutesProblem Change(RoutesProblem problem, Field id, Fields changes, Situation situation)
    {
        if (FindUnfinished(problem, id, situation) is not { } old)
        {
            changes.IgnoreRest();
            return problem;
        }

        (problem, var site) = changes.Optional("location") is { } given ? ReadSite(problem, given) : (problem, old.Location);
        var changed = RoutesReader.ReadJob(old.Id, changes, site, RoutesReader.BreakTasks(problem.Teams), old);
        return problem with { Jobs = [.. problem.Jobs.Select(job => job.Id == old.Id ? changed : job)] };
    }

    private static Job? FindUnfinished(RoutesProblem problem, Field field, Situation situation)
    {
        var id = field.Reference("job", problem.Jobs.Select(job => job.Id).ToList());
        if (situation.Completions.TryGetValue(id, out var done)) field.Fault($"{id} is already completed (report {done.Report})");
        return problem.Jobs.FirstOrDefault(job => job.Id == id);
    }

    /// <summary>A job's site is the id of a known location, or a new location in full.</summary>
    private static (RoutesProblem Problem, string Site) ReadSite(RoutesProblem problem, Field field)
    {
        var known = problem.Locations.Select(location => location.Id).ToList();
        if (field.Value.ValueKind != JsonValueKind.Object) return (problem, field.Reference("location", known));
        return field.Object(fields =>
        {
            var site = RoutesReader.ReadLocation(fields["id"].Id(), fields);
            if (known.Contains(site.Id)) fields["id"].Fault($"there is already a location \"{site.Id}\"; give just its id");
            var most = problem.Travel.Times is null ? RoutesProblem.MostLocations : RoutesProblem.MostLocationsInMatrix;
            if (known.Count >= most) field.Fault($"this problem holds at most {most} locations");
            if (problem.Travel.Times is null && site.Lat is null) fields["lat"].Fault("is missing; give lat and lon");
            var travel = problem.Travel.Times is null ? problem.Travel : Widen(problem, site, fields);
            return (problem with { Locations = [.. problem.Locations, site], Travel = travel }, site.Id);
        });
    }

    /// <summary>
    /// The matrices with a row and a column for a new site: as the report gives them, or estimated from coordinates.
    /// </summary>
    private static Travel Widen(RoutesProblem problem, Location site, Fields fields)
    {
        var travel = problem.Travel;
        var size = problem.Locations.Count;
        var canEstimate = site.Lat is not null && problem.Locations.All(location => location.Lat is not null);
        var outward = ReadLegs("to");
        var inward = ReadLegs("from");
        if (fields.Owner.Faults.Count > 0) return travel;
        return travel with
        {
            Distances = travel.Distances is null ? null : Add(travel.Distances, outward.Km, inward.Km),
            Times = Add(travel.Times ?? [], outward.Time, inward.Time),
        };

        (double[] Km, double[] Time) ReadLegs(string name)
        {
            if (fields.Optional(name) is { } given) return given.Object(ReadGiven);
            if (!canEstimate) fields[name].Fault($"is missing; give the distances and times {name} each of the {size} locations");
            var km = problem.Locations.Select(other => travel.Estimate(site, other)).ToArray();
            return (km, [.. km.Select(length => length / travel.Speed * problem.PeriodsPerHour)]);
        }

        (double[], double[]) ReadGiven(Fields legs)
        {
            var km = travel.Distances is null ? [] : legs["distances"].Numbers(count: size, whenNull: double.PositiveInfinity);
            var times = legs["times"].Numbers(count: size, whenNull: double.PositiveInfinity);
            RoutesReader.Agree(km, times);
            return (km, times);
        }

        static double[][] Add(IReadOnlyList<double[]> matrix, double[] row, double[] column) =>
            [.. matrix.Select(double[] (old, index) => [.. old, column[index]]), [.. row, 0]];
    }
}
