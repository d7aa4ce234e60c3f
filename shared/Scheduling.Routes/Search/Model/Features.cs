namespace Replan.Scheduling.Routes;

/// <summary>Which rules a problem uses, so that the search pays only for those.</summary>
internal sealed class Features
{
    public Features(RoutesProblem problem)
    {
        var jobs = problem.Jobs;
        var teams = problem.Teams;
        HasShifts = teams.Any(team => team.Shifts is not null);
        HasDueDates = jobs.Any(job => job.Due is not null);
        HasPairs = jobs.Any(job => job.Delivers is not null);
        HasGroups = jobs.Any(job => job.With is not null || job.After is not null);
        HasVaryingDurations = problem.Locations.Any(location => location.Setup > 0)
            || jobs.Any(
                job => job.Setup > 0 || (job.SetupByType ?? job.DurationByType) is not null);
        IsBalanced = problem.BalanceCost > 0;
        var limits = teams.SelectMany(
            team => team.AllBreaks.Select(rest => rest.MaxLoad).Append(team.AllCapacities));
        Dimensions = Math.Max(1, limits.Max(limit => limit?.Count ?? 0));
        HasChangingLoads = Dimensions > 1 || jobs.Any(job => job.Pickup is not null);
        var hasBasicRules = !(HasShifts || HasDueDates || HasPairs || HasGroups)
            && !(HasVaryingDurations || IsBalanced)
            && problem.Travel is { Costs: null, Profiles: null }
            && jobs.All(job => job is { Priority: 0, LatestEnd: null })
            && teams.All(IsBasicTeam);
        IsBasic = hasBasicRules && !HasChangingLoads;
        IsBasicWithPickupsOnly =
            hasBasicRules && Dimensions == 1 && jobs.All(job => Amounts.At(job.AllLoads, 0) == 0);
    }

    public bool HasShifts { get; }

    public bool HasDueDates { get; }

    /// <summary>Some job delivers what another picks up.</summary>
    public bool HasPairs { get; }

    /// <summary>Some job starts with or after another.</summary>
    public bool HasGroups { get; }

    /// <summary>How long a job takes depends on the team, or on where it comes from.</summary>
    public bool HasVaryingDurations { get; }

    public bool IsBalanced { get; }

    /// <summary>The dimensions of load that any team limits.</summary>
    public int Dimensions { get; }

    /// <summary>One sum of the jobs' loads does not tell whether they fit.</summary>
    public bool HasChangingLoads { get; }

    /// <summary>A single day with windows, skills, overtime, one load and one break.</summary>
    public bool IsBasic { get; }

    /// <summary>
    /// Basic, but its one load is collected and never delivered, so a sum tells it too.
    /// </summary>
    public bool IsBasicWithPickupsOnly { get; }

    private static bool IsBasicTeam(Team team) =>
        team is { MaxDuration: null, MaxDriving: null, MaxDistance: null, MaxJobs: null }
        && team is { Breaks: null, Reload: null, SpeedFactor: null, WorkingPerHour: 0 };
}
