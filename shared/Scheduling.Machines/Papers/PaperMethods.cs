namespace Replan.Scheduling.Machines;

/// <summary>The methods of Avgerinos, Mourtos, Vatikiotis and Zois, and Moustakis's.</summary>
internal static class PaperMethods
{
    // The share of the budget in which each method runs the greedy heuristic.
    private const double GreedyShareOfGha = 0.9;
    private const double GreedyShareOfLbbd = 0.3;
    private const double GreedyShareOfSa = 0.5;
    private const double GreedyShareOfBounds = 0.1;

    private static readonly Parameter AssignmentModel =
        Parameter.Choice("assignment", "The model that assigns the parts", "mip3", "mip1", "mip2");

    private static readonly Parameter BoundModel = Parameter.Choice(
        "model",
        "The bound to work out; best takes the highest that is valid",
        "best", "mip1", "mip2", "mip3");

    public static IReadOnlyList<Method> All { get; } =
    [
        Of("gha",
            "The greedy heuristic: assignment MIP, an asymmetric TSP for each machine, then crews",
            Gha, AssignmentModel),
        Of("lbbd", "Logic-based Benders decomposition, warm-started by gha", Lbbd, AssignmentModel),
        Of("sa",
            "Moustakis's annealing of inner and outer swaps from the gha plan, "
                + "under the crew limit",
            Sa, [AssignmentModel, .. SimulatedAnnealing.Parameters]),
        Of("bounds",
            "Spends the budget on the bounds MIP1, MIP2 and MIP3, and gives a quick gha plan",
            Bounds, BoundModel),
    ];

    private static Method Of(
        string name,
        string summary,
        Action<PaperRun> run,
        params IReadOnlyList<Parameter> parameters)
    {
        return Method.Of<MachinesProblem>(name, summary, Solve, parameters);

        Outcome Solve(Brief<MachinesProblem> brief, SearchSettings settings)
        {
            var paperRun = new PaperRun(brief, settings);
            if (paperRun.Model.JobCount > 0) run(paperRun);
            return paperRun.ToOutcome();
        }
    }

    private static Relaxation Named(string name) => Enum.Parse<Relaxation>(name, ignoreCase: true);

    private static Relaxation AssignmentOf(PaperRun run) =>
        Named(run.Settings.Text(AssignmentModel));

    private static void Gha(PaperRun run)
    {
        var relaxation = AssignmentOf(run);
        GreedyHeuristic.Run(run, relaxation, run.Budget.Part(GreedyShareOfGha));
        var valid = AssignmentMip.IsValidBound(run, relaxation) ? relaxation : Relaxation.Mip1;
        AssignmentMip.RaiseBound(run, valid, run.Budget);
    }

    private static void Lbbd(PaperRun run)
    {
        if (!BendersMaster.Fits(run))
        {
            Gha(run);
            return;
        }

        GreedyHeuristic.Run(run, AssignmentOf(run), run.Budget.Part(GreedyShareOfLbbd));
        LogicBasedBenders.Run(run);
    }

    private static void Sa(PaperRun run)
    {
        GreedyHeuristic.Run(run, AssignmentOf(run), run.Budget.Part(GreedyShareOfSa));
        SimulatedAnnealing.Run(run);
    }

    private static void Bounds(PaperRun run)
    {
        var name = run.Settings.Text(BoundModel);
        Relaxation[] wanted =
            name == "best" ? [Relaxation.Mip2, Relaxation.Mip3, Relaxation.Mip1] : [Named(name)];
        var valid = Array.FindAll(wanted, each => AssignmentMip.IsValidBound(run, each));
        GreedyHeuristic.Run(run, Relaxation.Mip3, run.Budget.Part(GreedyShareOfBounds));
        foreach (var (done, relaxation) in valid.Index())
        {
            AssignmentMip.RaiseBound(run, relaxation, run.Budget.Part(1.0 / (valid.Length - done)));
        }
    }
}
