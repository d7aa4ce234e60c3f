namespace Replan.Scheduling.Routes.Tests;

/// <summary>Made-up problems and reports that mix every feature.</summary>
internal sealed class RandomDays(int seed)
{
    private const int Places = 12;

    private readonly Rng _rng = new(seed);

    /// <param name="isPlain">Without breaks and without several windows for a job.</param>
    public Scenario Day(int jobs, int teams, bool isPlain = false)
    {
        var travel = _rng.Chance(0.5)
            ? ""
            : $"'travel':{{'distances':{Matrix()},'times':{Matrix()}}},";
        var places = List(
            Places,
            place => $"{{'id':'p{place}','lat':{38 + (0.2 * _rng.NextDouble())},"
            + $"'lon':{13 + (0.3 * _rng.NextDouble())}"
            + $"{Maybe(0.1, ",'vehicles':['4x4']")}}}");
        return Days.Open(
            $"{travel}'locations':{places},'teams':{List(teams, team => Team(team, isPlain))},"
            + $"'jobs':{List(jobs, job => Job($"j{job}", isPlain))}");
    }

    /// <summary>
    /// The scenario after one more report at <paramref name="now"/>, or unchanged if the report
    /// cannot apply.
    /// </summary>
    public Scenario Disturb(Scenario scenario, Plan plan, double now)
    {
        var near = plan.Assignments.Where(row => row.Asset is not null && row.End > now - 30)
            .Take(6)
            .ToList();
        var task = near.Count > 0 ? $"'task':'{near[_rng.Next(near.Count)].Task}'" : "'task':'j0'";
        var team = $"'resource':'t{_rng.Next(scenario.Outline.Resources.Count)}'";
        var (type, fields) = _rng.Next(11) switch
        {
            0 or 1 => ("task-added", $"'task':{Job($"n{scenario.Reports.Count}", false)}"),
            2 => ("task-cancelled", task),
            3 => ("task-changed", $"{task},'duration':{_rng.Between(5, 120)}"),
            4 => (
                "resource-down",
                $"{team},'from':{now + (20 * _rng.Next(3))},'until':{now + _rng.Between(45, 200)}"),
            5 => ("resource-restored", team),
            6 => ("started", task),
            7 or 8 => ("completed", task),
            9 =>
                (
                    "pinned",
                    task + Maybe(0.5, $",{team}")
                    + Maybe(0.5, $",'start':{now + _rng.Between(30, 200)}")),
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

    private string Maybe(double chance, string text) => _rng.Chance(chance) ? text : "";

    private string Matrix() =>
        List(
            Places,
            from => List(
                Places,
                to => from == to ? "0" : _rng.Chance(0.05) ? "null" : $"{_rng.Between(2, 45)}"));

    private string Ends() => _rng.Chance(0.15)
        ? "'start':'p0'"
        : $"'base':'p{_rng.Next(2)}'{Maybe(0.2, ",'end':'p2'")}";

    private string Team(int number, bool isPlain) =>
        $"{{'id':'t{number}',{Ends()},"
        + $"'shift':[{20 * _rng.Next(3)},{_rng.Between(150, 420)}],"
        + $"'maxOvertime':{60 * _rng.Next(3)},"
        + $"'overtimePerHour':{_rng.Next(40)},"
        + $"'costPerKm':{0.25 * _rng.Between(1, 4)},'skills':['a'{Maybe(0.6, ",'b'")}]"
        + Maybe(0.3, ",'capacity':8")
        + Maybe(0.2, ",'fixedCost':15")
        + Maybe(0.2, ",'drivingPerHour':20")
        + Maybe(0.6, ",'vehicle':{'type':'4x4'}")
        + Maybe(isPlain ? 0 : 0.5, $",'break':{{'duration':30,'window':[100,"
        + $"{_rng.Between(110, 200)}]{Maybe(0.4, $",'after':{_rng.Between(60, 260)}")}}}") + "}";

    private string Job(string id, bool isPlain)
    {
        var opens = _rng.Next(250);
        var window = _rng.Chance(0.3) ? $",'window':[{opens},{opens + _rng.Next(120)}]"
            : Maybe(
                isPlain ? 0 : 0.05,
                $",'windows':[[{opens},{opens + 20}],[{opens + 90},{opens + 130}]]");
        return $"{{'id':'{id}','location':'p{_rng.Next(Places)}',"
            + $"'duration':{10 * _rng.Next(7)},'load':{_rng.Next(3)}{window}"
            + Maybe(0.3, ",'skills':['b']")
            + Maybe(0.15, ",'urgent':true")
            + Maybe(0.3, $",'skipCost':{_rng.Next(40)}")
            + "}";
    }
}
