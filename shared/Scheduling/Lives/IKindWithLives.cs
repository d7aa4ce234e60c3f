using System.Text.Json.Nodes;

namespace Replan.Scheduling;

/// <summary>A kind whose work renews parts that wear out and fail.</summary>
public interface IKindWithLives
{
    /// <param name="opened">The schedule before its first report.</param>
    ILifeRecorder RecordLives(Scenario opened);

    /// <summary>The reports, without ids, that give a schedule a life and an interval.</summary>
    /// <exception cref="BadInputException">No asset of the schedule can take them.</exception>
    AcceptedFit ReportsAccepting(Scenario current, FitChoice choice);
}

/// <summary>
/// Notes when parts were renewed and failed as reports arrive, since a problem forgets old work.
/// </summary>
public interface ILifeRecorder
{
    /// <param name="after">Its last report is the new one.</param>
    void Add(Scenario before, Scenario after);

    MaintenanceHistory History(Scenario current, FitOptions options);
}

/// <summary>A fitted life that a planner accepts, and the interval that they choose.</summary>
/// <param name="Unit">Of the scale and the interval: one of <see cref="AgeUnits.All"/>.</param>
/// <param name="Class">Null for all assets, and empty for those that have no class.</param>
/// <param name="Interval">Null leaves the intervals as they are.</param>
public record FitChoice(
    string Service,
    string Unit,
    double Shape,
    double Scale,
    string? Class = null,
    double? Interval = null);

/// <param name="Notes">Which assets are left as they were, and why.</param>
public sealed record AcceptedFit(IReadOnlyList<JsonObject> Reports, IReadOnlyList<string> Notes);
