namespace Replan.Scheduling.Ships;

/// <summary>What begun work, pins and reports have fixed for each ship in a re-plan.</summary>
internal sealed class ShipsCommitments
{
    private readonly IReadOnlyList<CommittedShip> _ships;
    private readonly Dictionary<string, CommittedShip> _byId;

    private ShipsCommitments(Brief<ShipsProblem> brief)
    {
        var now = (int)brief.Now;
        _ships =
        [
            .. from ship in ShipsWork.DockingsOf(brief)
               select CommittedShip.Of(brief.Problem, ship.Cycle, ship.Dockings, now),
        ];
        _byId = _ships.ToDictionary(ship => ship.Cycle.Ship.Id);
    }

    /// <summary>Every ship's commitments by the published plan, in id order.</summary>
    public static IReadOnlyList<CommittedShip> AllOf(Brief<ShipsProblem> brief) =>
        For(brief)._ships;

    public static CommittedShip? Of(Brief<ShipsProblem> brief, string ship) =>
        For(brief)._byId.GetValueOrDefault(ship);

    /// <summary>With no published plan, a plan's own past is taken at its word.</summary>
    public static IReadOnlyList<CommittedShip> ForJudging(Brief<ShipsProblem> brief, Plan plan) =>
        AllOf(brief.Published is null ? brief.WithPublished(plan, knowsNews: true) : brief);

    /// <summary>Nothing has happened yet that would stop the cycles being laid out anew.</summary>
    public static bool IsAtOutset(Brief<ShipsProblem> brief) =>
        brief.BegunBefore <= 0
        && (brief.Problem.Log ?? []).All(entry => entry.Type == ReportType.Pinned);

    /// <summary>Whether each pass is a task of its own, not part of an unbroken cycle.</summary>
    public static bool IsReplan(Brief<ShipsProblem> brief) =>
        brief.Published is not null
        || brief.Now > 0
        || brief.Problem.Log is { Count: > 0 }
        || !brief.Situation.Outages.IsEmpty;

    /// <summary>The search, the checker and every published row ask, so it is kept.</summary>
    private static ShipsCommitments For(Brief<ShipsProblem> brief) =>
        brief.Derive(own => new ShipsCommitments(own));
}
