namespace Replan.Cli;

/// <summary>What <c>solve --vroom</c> prints: VROOM's output, and nothing else.</summary>
internal static class VroomView
{
    /// <summary>Refuses the flag before any time is spent on a search.</summary>
    public static void Check(Scenario scenario, bool withJson)
    {
        if (withJson) throw new BadInputException("--vroom", "cannot go with --json");
        if (scenario.Kind.Name == "routes") return;
        throw new BadInputException(
            "--vroom", $"needs a routes problem, not a {scenario.Kind.Name} problem");
    }

    /// <summary>
    /// To VROOM's users, a plan that leaves tasks unassigned is an ordinary answer.
    /// </summary>
    public static bool IsValid(Result result) =>
        result.Recommended is { } plan
        && (plan.Violations ?? []).All(breach => breach.Rule == Violation.RequiredWork);

    /// <summary>
    /// Without a plan, every task is unassigned. The reasons go to standard error.
    /// </summary>
    public static void Show(Scenario scenario, Result result)
    {
        foreach (var reason in result.Reasons) Terminal.Note(reason);
        var plan = result.Recommended ?? new Plan([]);
        using var output = Console.OpenStandardOutput();
        output.Write(VroomSolution.Write(Json.ToElement(scenario.Problem), plan));
    }
}
