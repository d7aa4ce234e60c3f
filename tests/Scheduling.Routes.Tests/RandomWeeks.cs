namespace Replan.Scheduling.Routes.Tests;

/// <summary>
/// Made-up problems that mix shifts, duty limits, loads and linked jobs. Every time is a multiple
/// of <see cref="Step"/>, so that trying each such time tries them all.
/// </summary>
internal sealed class RandomWeeks(int seed)
{
    public const int Step = 10;

    private const int Places = 6;

    private readonly Rng _rng = new(seed);

    /// <summary>Whether jobs may start with or after others.</summary>
    public bool HasGroups { get; init; }

    public bool HasBreaksAndReloads { get; init; } = true;

    /// <summary>The length of a shift is this and up to as much again.</summary>
    public int ShortestShift { get; init; } = 120;

    public Scenario Problem(int jobs, int teams, int days)
    {
        var hasSetups = _rng.Chance(0.3);
        var places = List(Places, place =>
            $"{{'id':'p{place}'{Maybe(hasSetups ? 0.4 : 0, ",'setup':10")}}}");
        var matrix = Matrix();
        var profile = $"'van':{{'distances':{Matrix()},'times':{Matrix()},'costs':{Matrix()}}}";
        var hasDueDates = _rng.Chance(0.4);
        return Days.Open(
            $"'travel':{{'distances':{matrix},'times':{matrix},'profiles':{{{profile}}}}},"
            + $"'locations':{places},'lateCostPerDay':25{Maybe(0.15, ",'balanceCost':40")},"
            + $"'teams':{List(teams, team => Team(team, days))},"
            + $"'jobs':{List(jobs, job => Job($"j{job}", days, Links(job), hasDueDates))}");
    }

    /// <summary>The scenario after one more report, or a clock where that cannot apply.</summary>
    public Scenario Disturb(Scenario scenario, Plan plan, double now)
    {
        var near = plan.Assignments
            .Where(row => row.End > now - 30 && scenario.Outline.Tasks.Contains(row.Task))
            .Take(6)
            .ToList();
        var id = near.Count > 0 ? near[_rng.Next(near.Count)].Task : "j0";
        var task = $"'task':'{id}'";
        var team = $"'resource':'t{_rng.Next(scenario.Outline.Resources.Count)}'";
        var link = Maybe(HasGroups ? 0.4 : 0, $",'{(_rng.Chance(0.5) ? "with" : "after")}':'{id}'");
        var (type, fields) = _rng.Next(12) switch
        {
            0 or 1 => ("task-added", $"'task':{Job($"n{scenario.Reports.Count}", 2, link, true)}"),
            2 => ("task-cancelled", task),
            3 => ("task-changed", $"{task},'duration':{Time(1, 9)}"),
            4 => ("resource-down", $"{team},'from':{now + Time(0, 4)},'until':{now + Time(5, 20)}"),
            5 => ("missed", task),
            6 => ("started", task),
            7 or 8 => ("completed", task),
            9 => ("pinned", task + Maybe(0.5, $",{team}") + Maybe(0.5, $",'start':{now + 60}")),
            _ => ("clock", ""),
        };
        try
        {
            return scenario.Then(now, type, fields);
        }
        catch (BadInputException)
        {
            return scenario.Then(now, "clock");
        }
    }

    private static string List(int count, Func<int, string> item) =>
        $"[{string.Join(',', Enumerable.Range(0, count).Select(item))}]";

    private int Time(int least, int most) => Step * _rng.Between(least, most);

    private string Maybe(double chance, string text) => _rng.Chance(chance) ? text : "";

    /// <summary>One-way streets on a grid, so no way round beats a direct road.</summary>
    private string Matrix()
    {
        var x = Enumerable.Range(0, Places).Select(_ => Time(0, 2)).ToList();
        var y = Enumerable.Range(0, Places).Select(_ => Time(0, 1)).ToList();
        return List(Places, from => List(Places, to =>
            $"{Math.Abs(x[from] - x[to]) + (2 * Math.Max(0, y[to] - y[from]))}"));
    }

    private string Team(int number, int days)
    {
        var length = ShortestShift + Time(0, ShortestShift / Step);
        var from = Time(0, 3);
        var hours = days == 1
            ? $"'shift':[{from},{from + length}]"
            : $"'shifts':{List(days, day => $"[{(1440 * day) + from},{(1440 * day) + length}]")}";
        var reloads = HasBreaksAndReloads && _rng.Chance(0.3);
        return $"{{'id':'t{number}','base':'p{_rng.Next(2)}',{hours},"
            + $"'maxOvertime':{Time(0, 4)},'overtimePerHour':{_rng.Next(90)}"
            + (_rng.Chance(0.15) ? ",'profile':'van'" : $",'costPerKm':{_rng.Between(1, 2)}")
            + Maybe(0.3, $",'maxDuration':{Time(8, length / Step)}")
            + Maybe(0.2, $",'maxDriving':{Time(4, 12)}")
            + Maybe(0.2, $",'maxDistance':{Time(4, 12)}")
            + Maybe(0.2, $",'maxJobs':{_rng.Between(2, 5)}")
            + Maybe(0.1, ",'speedFactor':0.5")
            + Maybe(0.2, ",'workingPerHour':12")
            + Maybe(0.2, ",'fixedCost':15")
            + Maybe(0.3, ",'vehicle':{'type':'crane'}")
            + Maybe(reloads ? 1 : 0.4, _rng.Chance(0.5) ? ",'capacity':4" : ",'capacities':[5,3]")
            + (reloads ? ",'reload':{'duration':10}" : "")
            + (HasBreaksAndReloads ? Breaks(mayLimitLoad: !reloads) : "")
            + "}";
    }

    private string Breaks(bool mayLimitLoad)
    {
        var opens = Time(4, 8);
        var first = $"{{'duration':20,'window':[{opens},{opens + Time(0, 4)}]"
            + Maybe(0.3, $",'after':{Time(0, 12)}")
            + Maybe(mayLimitLoad ? 0.15 : 0, ",'maxLoad':2")
            + "}";
        var second = $"{{'duration':10,'windows':[[{opens + 60},{opens + 70}],[220,240]]}}";
        return _rng.Next(4) switch
        {
            0 => $",'break':{first}",
            1 => $",'breaks':[{first},{second}]",
            _ => "",
        };
    }

    /// <summary>Links lead only to the job before, so they never make a circle.</summary>
    private string Links(int job)
    {
        var before = $"'j{job - 1}'";
        if (job % 2 == 1 && _rng.Chance(0.3)) return $",'delivers':{before}";
        if (job == 0 || !HasGroups) return "";
        return Maybe(0.4, _rng.Chance(0.5) ? $",'with':{before}" : $",'after':{before}");
    }

    private string Job(string id, int days, string links, bool hasDueDates)
    {
        var opens = (1440 * _rng.Next(days)) + Time(0, ShortestShift / Step);
        var window = _rng.Chance(0.3)
            ? $",'window':[{opens},{opens + Time(0, 8)}]"
            : Maybe(0.1, $",'windows':[[{opens},{opens + 10}],[{opens + 60},{opens + 90}]]");
        return $"{{'id':'{id}','location':'p{_rng.Next(Places)}','duration':{Time(1, 4)}"
            + $",'loads':[{_rng.Next(4)},{_rng.Next(2)}]{window}{links}"
            + Maybe(0.3, $",'pickup':[{_rng.Next(4)},1]")
            + Maybe(0.1, $",'latestEnd':{opens + Time(6, 12)}")
            + Maybe(0.05, ",'durationByType':{'crane':10}")
            + Maybe(hasDueDates ? 0.5 : 0, $",'due':{1440 * _rng.Between(-1, 1)}")
            + Maybe(0.2, $",'priority':{_rng.Between(1, 100)}")
            + Maybe(0.4, $",'skipCost':{_rng.Next(150)}")
            + "}";
    }
}
