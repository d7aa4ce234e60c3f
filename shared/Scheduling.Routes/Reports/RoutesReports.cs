using System.Text.Json;

namespace Replan.Scheduling.Routes;

/// <summary>How reports change a routes problem.</summary>
internal static class RoutesReports
{
    public static IReadOnlyList<string> Types { get; } =
        [ReportType.TaskAdded, ReportType.TaskChanged, ReportType.TaskCancelled];

    public static RoutesProblem Apply(
        RoutesProblem problem, Report report, Fields fields, Situation situation)
    {
        if (report.Type == ReportType.Pinned) RefusePinOnStarted(report, fields["task"], situation);
        return report.Type switch
        {
            ReportType.TaskAdded => fields["task"].Object(task => Add(problem, task)),
            ReportType.TaskChanged when fields["task"].Value.ValueKind == JsonValueKind.String =>
                Change(problem, fields["task"], fields, situation),
            ReportType.TaskChanged =>
                fields["task"].Object(task => Change(problem, task["id"], task, situation)),
            ReportType.TaskCancelled => Cancel(problem, fields["task"], situation),
            _ => problem,
        };
    }

    /// <summary>
    /// A job leaves some days after its completion, however many have come since, because it counts
    /// in its team's day. One with a load stays while a team with a single shift has a capacity,
    /// and one that collected a part stays until that is fitted.
    /// </summary>
    public static RoutesProblem WithoutOldJobs(
        RoutesProblem problem, Situation situation, int daysKept)
    {
        var cutoff = situation.Now - (daysKept * 24 * problem.PeriodsPerHour);
        if (cutoff <= 0) return problem;
        var keepsLoads = problem.Teams.Any(
            team => team.Shifts is null && team.AllCapacities.Count > 0);
        var old = problem.Jobs.Where(IsOld).Select(job => job.Id).ToHashSet();
        if (old.Count == 0) return problem;
        old.ExceptWith(
            problem.Jobs.Where(job => !IsOld(job)).Select(job => job.Delivers).OfType<string>());
        return old.Count == 0 ? problem : Without(problem, old);

        bool IsOld(Job job) =>
            situation.Completions.GetValueOrDefault(job.Id)?.At < cutoff
            && !(keepsLoads && (job.Load > 0 || job.Loads is not null || job.Pickup is not null));
    }

    /// <summary>The problem without some jobs, and without any mention of them.</summary>
    private static RoutesProblem Without(RoutesProblem problem, HashSet<string> gone)
    {
        var teams = problem.Teams.Select(team => team.InitialRoute is { } route
            ? team with { InitialRoute = [.. route.Where(id => !gone.Contains(id))] }
            : team);
        return problem with { Jobs = JobLinks.Without(problem.Jobs, gone), Teams = [.. teams] };
    }

    private static RoutesProblem WithJobs(
        RoutesProblem problem, List<Job> jobs, Job reported, Fields fields)
    {
        RoutesReader.CheckLinks(jobs, job => ReferenceEquals(job, reported) ? fields : null);
        return problem with { Jobs = jobs };
    }

    /// <summary>Only an outage since its start can have freed a started job.</summary>
    private static void RefusePinOnStarted(Report pin, Field task, Situation situation)
    {
        if (!task.IsSound || !situation.Starts.TryGetValue(pin.Task ?? "", out var start)) return;
        if (situation.Outages.Exists(outage => outage.From >= start.At)) return;
        task.Fault(
            $"{pin.Task} has started (report {start.Report}); retract that report to move it");
    }

    private static RoutesProblem Add(RoutesProblem problem, Fields task)
    {
        var id = task["id"].Id();
        if (problem.Jobs.Any(job => job.Id == id))
        {
            task["id"].Fault($"there is already a job \"{id}\"");
        }

        if (problem.Jobs.Count >= RoutesProblem.MostJobs)
        {
            task.Owner.Fault($"a problem holds at most {RoutesProblem.MostJobs} jobs");
        }

        (problem, var site) = SiteReader.Read(problem, task["location"]);
        var added = JobReader.For(problem).Read(id, task, site);
        return WithJobs(problem, [.. problem.Jobs, added], added, task);
    }

    private static RoutesProblem Change(
        RoutesProblem problem, Field id, Fields changes, Situation situation)
    {
        if (FindUnfinished(problem, id, situation) is not { } old)
        {
            changes.IgnoreRest();
            return problem;
        }

        var site = old.Location;
        if (changes.Optional("location") is { } given)
        {
            (problem, site) = SiteReader.Read(problem, given);
        }

        var changed = JobReader.For(problem).Read(old.Id, changes, site, old);
        var jobs = problem.Jobs.Select(job => job.Id == old.Id ? changed : job);
        return WithJobs(problem, [.. jobs], changed, changes);
    }

    private static RoutesProblem Cancel(RoutesProblem problem, Field id, Situation situation)
    {
        if (FindUnfinished(problem, id, situation) is not { } cancelled) return problem;
        return Without(problem, [cancelled.Id]);
    }

    private static Job? FindUnfinished(RoutesProblem problem, Field field, Situation situation)
    {
        var id = field.Reference("job", problem.Jobs.Select(job => job.Id).ToList());
        if (situation.Completions.TryGetValue(id, out var done))
        {
            field.Fault($"{id} is already completed (report {done.Report})");
        }

        return problem.Jobs.FirstOrDefault(job => job.Id == id);
    }
}
