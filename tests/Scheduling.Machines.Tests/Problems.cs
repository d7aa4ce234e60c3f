namespace Replan.Scheduling.Machines.Tests;

/// <summary>Made-up problems for tests.</summary>
internal static class Problems
{
    public static MachinesKind Kind { get; } = new();

    /// <summary>Three jobs of 10 on two like machines, with every setup 2.</summary>
    public static Scenario Plain(string settings = "") => Kind.Open($$"""
        {"kind": "machines", {{settings}} "families": ["f"], "firstSetups": [2], "setups": [[2]],
         "jobs": [{"id": "a", "family": "f"}, {"id": "b", "family": "f"},
           {"id": "c", "family": "f"}],
         "machines": [{"id": "m1", "times": [10, 10, 10]}, {"id": "m2", "times": [10, 10, 10]}]}
        """);

    /// <summary>
    /// Whole times, of which some setups are 0 and some machines cannot run a job.
    /// </summary>
    public static MachinesProblem Random(
        int seed, int jobs, int machines, int? crews, bool splitting)
    {
        var rng = new Rng(seed);
        return new MachinesProblem(
            [.. Enumerable.Range(1, jobs).Select(job => new Job($"j{job}"))],
            [
                .. Enumerable.Range(0, machines).Select(m => new Machine(
                    $"m{m + 1}", [.. Enumerable.Range(0, jobs)
                        .Select(job => job % machines != m && rng.Chance(0.15)
                            ? null
                            : (double?)rng.Between(1, 20))])
                {
                    FirstSetups = Row(),
                    Setups = [.. Enumerable.Range(0, jobs).Select(_ => Row())],
                }),
            ])
        { SetupCrews = crews, Splitting = splitting };

        double[] Row() => [.. Enumerable.Range(0, jobs).Select(_ => (double)rng.Between(0, 8))];
    }

    public static Scenario Open(this MachinesProblem problem) =>
        Scenario.Read(Kind, Json.ToElement(problem));

    public static double Makespan(this Result result) => result.Plan().Objectives["makespan"];

    public static List<Assignment> Parts(this Result result, string job) =>
        [.. result.Plan().Assignments.Where(row => row.Task == job)];

    public static Assignment Part(
        string job,
        string machine,
        double setupStart,
        double start,
        double end,
        double share = 1) =>
        new(job, machine, start, end) { Asset = job, SetupStart = setupStart, Share = share };

    /// <summary>A result that holds a given plan, to re-plan from.</summary>
    public static Result Published(params Assignment[] rows) =>
        new(
            "machines",
            SolveStatus.Feasible,
            0,
            new Dictionary<string, double>(),
            [new Plan(rows)],
            []);
}
