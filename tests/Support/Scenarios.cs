using Replan.Scheduling;

namespace Replan.Support;

/// <summary>
/// Short ways to set up and solve a scenario. Solves are limited by work, so any machine repeats
/// them.
/// </summary>
public static class Scenarios
{
    public static Scenario Open(this IKind kind, string json) =>
        Scenario.Read(kind, Json.Parse(json));

    public static Scenario OpenSample(this IKind kind, string name) =>
        kind.Open(File.ReadAllText(Checkout.Sample(name)));

    public static Scenario After(this Scenario scenario, params string[] reports) =>
        reports.Aggregate(scenario, (sofar, report) => sofar.Apply(Json.Parse(report)));

    public static Result Solve(
        this Scenario scenario,
        double work = 20,
        string? method = null,
        int seed = 1,
        int threads = 2) =>
        Planner.Solve(
            scenario,
            new SolveOptions { Work = work, Method = method, Seed = seed, Threads = threads });

    /// <summary>Re-plans from a result, taking the reports that came after it as news.</summary>
    public static Result Replan(this Scenario scenario, Result from, double work = 20)
    {
        var known = scenario.Reports.FindIndex(report => report.Id == from.Run?.LastReport) + 1;
        return Planner.Solve(
            scenario,
            new SolveOptions { Work = work, Threads = 2 },
            new Baseline(from.Plan(), known));
    }

    public static Plan Plan(this Result result) =>
        result.Recommended
        ?? throw new InvalidOperationException($"No plan: {string.Join("; ", result.Reasons)}");

    public static Assignment Row(this Result result, string task) =>
        result.Plan().Assignments.Single(row => row.Task == task);

    /// <summary>The faults that an action is refused with.</summary>
    public static IReadOnlyList<Fault> FaultsOf(Func<object> action)
    {
        try
        {
            action();
        }
        catch (BadInputException refused)
        {
            return refused.Faults;
        }

        throw new InvalidOperationException("The input was accepted.");
    }
}
