namespace Replan.Scheduling.Routes;

/// <summary>Proves that jobs fit no plan because of the others that they need.</summary>
internal static class ImpossibleGroups
{
    public static string Needs(SearchJob other, string rule) =>
        $"it needs {other.Id}, which cannot be done{Obstacles.Cite(rule)}";

    /// <summary>The reason of each member that is impossible.</summary>
    /// <param name="ownReason">Why a job is impossible whatever the others do, or null.</param>
    public static Dictionary<int, string> Examine(
        RoutesSearchModel model, JobGroup group, Func<int, string?> ownReason)
    {
        var jobs = model.Jobs;
        var reasons = new Dictionary<int, string>();
        var earliestEnds = new Dictionary<int, double>();
        foreach (var unit in group.Units)
        {
            var ready = unit.SelectMany(job => jobs[job].Predecessors)
                .Select(earlier => earliestEnds[earlier])
                .Concat(unit.Select(job => jobs[job].Open))
                .Max();
            foreach (var job in unit)
            {
                earliestEnds[job] = ready + jobs[job].Duration;
                var reason = ownReason(job)
                    ?? WhyTooFewTeams(model, unit)
                    ?? WhyTooLate(model, jobs[job], ready);
                if (reason is not null) reasons[job] = reason;
            }
        }

        PassOn(jobs, group, reasons);
        return reasons;
    }

    private static string? WhyTooFewTeams(RoutesSearchModel model, int[] unit)
    {
        if (unit.Length == 1) return null;
        var teams = model.Teams
            .Where(team => unit.Any(job => model.Jobs[job].Suits(team)))
            .DistinctBy(team => team.Id)
            .Count();
        if (teams >= unit.Length) return null;
        var names = string.Join(" and ", unit.Select(job => model.Jobs[job].Id));
        return $"{names} need {unit.Length} teams at once, and only {teams} could go"
            + Obstacles.Cite("with");
    }

    /// <param name="ready">No sooner than this can it start, for the sake of the others.</param>
    private static string? WhyTooLate(RoutesSearchModel model, SearchJob job, double ready)
    {
        if (job.HasSetup || ready <= job.Close) return null;
        var brief = model.Brief;
        var rule = job.Predecessors.Length > 0 ? "after" : "with";
        return $"it must start by {brief.Describe(job.Close - RoutesSearchModel.Tolerance)}, but "
            + $"the jobs that it needs let it start no sooner than {brief.Describe(ready)}"
            + Obstacles.Cite(rule);
    }

    /// <summary>A job that needs an impossible one is impossible too.</summary>
    private static void PassOn(SearchJob[] jobs, JobGroup group, Dictionary<int, string> reasons)
    {
        var waiting = new Queue<int>(group.Members.Where(reasons.ContainsKey));
        while (waiting.TryDequeue(out var index))
        {
            var job = jobs[index];
            var dependants = job.Partners.Select(other => (other, "with"))
                .Concat(job.Successors.Select(other => (other, "after")))
                .Append((job.Pair, "delivers"));
            foreach (var (other, rule) in dependants)
            {
                if (other >= 0 && reasons.TryAdd(other, Needs(job, rule))) waiting.Enqueue(other);
            }
        }
    }
}
