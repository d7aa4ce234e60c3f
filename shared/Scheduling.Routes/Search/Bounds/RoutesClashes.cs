namespace Replan.Scheduling.Routes;

/// <summary>Proves, in a planner's words, that some required jobs cannot all be done.</summary>
internal sealed class RoutesClashes(RoutesSearchModel model)
{
    private const int MostTeamsNamed = 4;

    private readonly Brief<RoutesProblem> _brief = model.Brief;
    private readonly ImpossibleJobs _impossible = new(model);

    /// <summary>A few teams by name, or their number.</summary>
    public static string Name(IEnumerable<SearchTeam> teams)
    {
        var ids = teams.Select(team => team.Id).Distinct().ToList();
        return ids.Count <= MostTeamsNamed
            ? string.Join(" or ", ids)
            : $"any of the {ids.Count} teams that could go";
    }

    /// <summary>Null unless the job is proved to fit no plan at all.</summary>
    public string? WhyImpossible(int job) => _impossible.Why(job);

    /// <summary>What is proved to keep a solution from doing all required work in time.</summary>
    public List<string> Of(RoutesSolution solution, List<SearchTeam> stranded, Proof? proof)
    {
        var missing = solution.Missing.Items.ToArray().Order().ToList();
        var clashes = missing
            .Where(job => WhyImpossible(job) is not null)
            .Select(job => $"{model.Jobs[job].Id} cannot be done: {WhyImpossible(job)}")
            .ToList();
        var pins = missing.SelectMany(PinClashes).ToList();
        clashes.AddRange(pins);
        if (pins.Count == 0 && proof is not null && Overload(proof) is { } overload)
        {
            clashes.Add(overload);
        }

        // With a matrix, a way home by another job may be quicker.
        if (!model.HasMatrix || proof is not null)
        {
            var late = stranded.Where(team => team.WayHome?.Back > team.Shift.LatestReturn);
            clashes.AddRange(late.Select(DescribeLateReturn));
        }

        return clashes;
    }

    private static string NameWithPin(SearchJob job) =>
        job.Pin is { } pin ? SharedClashes.Pinned(job.Id, pin.Report) : job.Id;

    private string DescribeLateReturn(SearchTeam team) =>
        $"{team.Id} has begun {team.Commitments.Begun[^1].Task}, "
        + $"so it is back at {At(team.WayHome?.Back ?? 0)}, "
        + $"but must be by {At(team.Shift.LatestReturn)}";

    /// <summary>Two jobs pinned to times that the one team able to do them cannot keep.</summary>
    private IEnumerable<string> PinClashes(int index)
    {
        var job = model.Jobs[index];
        if (job.Pin is not { Start: not null } pin || OnlyTeam(job) is not { } team) yield break;
        foreach (var other in model.Jobs)
        {
            if (other == job || other.Pin?.Start is null) continue;
            if (OnlyTeam(other)?.Id != team.Id || job.HasSetup || other.HasSetup) continue;
            var first = other.Open <= job.Open ? other : job;
            var second = first == job ? other : job;
            var roads = team.Roads;
            var drive = roads.HasMatrix ? 0 : roads.Between(first.Place, second.Place).Time;
            var arrival = first.Open + first.Duration + drive;
            var fitsReversed = second.Open + second.Duration + drive <= first.Close;
            if (arrival <= second.Close || fitsReversed) continue;
            yield return $"{job.Id} is pinned to {At(job.Open)} (report {pin.Report}) "
                + $"and {other.Id} to {At(other.Open)} (report {other.Pin.Report}), "
                + $"but {team.Id} cannot leave {first.Id} "
                + $"and reach {second.Id} before {At(arrival)}";
        }
    }

    /// <summary>A smallest set of possible, required jobs that no plan does all of.</summary>
    private string? Overload(Proof proof)
    {
        var indices = Enumerable.Range(0, model.Jobs.Length).ToList();
        var needed = indices
            .Where(index => model.Jobs[index].IsRequired && WhyImpossible(index) is null)
            .Sum(index => 1 << index);
        if (proof.CanDo(needed)) return null;
        foreach (var index in indices)
        {
            var without = needed & ~(1 << index);
            if (!proof.CanDo(without)) needed = without;
        }

        var jobs = model.Jobs.Where((_, index) => Proof.Holds(needed, index)).ToList();
        var teams = model.Teams.Where(team => jobs.Exists(job => job.Suits(team))).ToList();
        var names = string.Join(" and ", jobs.Select(NameWithPin));
        return $"no plan gives {names} to {Name(teams)}: {DescribeShortage(jobs, teams)}";
    }

    private string DescribeShortage(List<SearchJob> jobs, List<SearchTeam> teams)
    {
        var load = jobs.Sum(job => job.Load);
        var room = teams.Sum(team => team.Capacity);
        if (load > room) return $"their load is {load:0.###}, and there is room for {room:0.###}";
        var work = jobs.Sum(job => job.Duration);
        var available = teams.Sum(team => Math.Max(0, team.LatestReturn - team.FreeAt));
        var rules = model.Features.IsBasic ? "windows and urgency" : "windows and other rules";
        return $"{_brief.Problem.Length(work)} of work, with its travel, {rules}, "
            + $"does not fit the {_brief.Problem.Length(available)} available";
    }

    private SearchTeam? OnlyTeam(SearchJob job) =>
        model.Teams.Where(job.Suits).DistinctBy(team => team.Id).Take(2).ToList() is [var only]
            ? only
            : null;

    private string At(double time) => _brief.Describe(time);
}
