namespace Replan.Scheduling.Ships;

/// <summary>The names of the objectives.</summary>
internal static class ShipsObjectives
{
    public const string Readiness = "readiness";
    public const string Cost = "cost";
    public const string Cycle = "cycle";
    public const string Availability = "availability";

    public static string ReadinessOf(string squadron) => $"{Readiness}:{squadron}";

    /// <summary>The document's own first objective.</summary>
    public static string FirstOf(ShipsProblem problem) => problem.Objectives?[0] ?? Readiness;

    public static IReadOnlyList<Objective> Of(IEnumerable<Squadron> squadrons) =>
    [
        new(Readiness, IsMaximised: true),
        new(Cost),
        new(Cycle),
        new(Availability, IsMaximised: true),
        .. squadrons.Select(squadron => squadron.Id).Distinct().Order(IdOrder.Instance)
            .Select(id => new Objective(ReadinessOf(id), IsMaximised: true)),
    ];
}
