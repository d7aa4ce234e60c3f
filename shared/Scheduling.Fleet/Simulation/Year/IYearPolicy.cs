namespace Replan.Scheduling.Fleet;

/// <summary>Decides each morning of a simulated year which work starts that day.</summary>
internal interface IYearPolicy
{
    /// <summary>
    /// Whether a vehicle has been standing at a workshop since before today, with its work not
    /// started.
    /// </summary>
    bool IsWaiting(string vehicle, int today);

    /// <summary>
    /// The visits that start today, in order of start. None overlaps another of its team or
    /// vehicle.
    /// </summary>
    /// <param name="scenario">
    /// It holds every report up to this morning. Its now is today when a week begins or a part has
    /// failed.
    /// </param>
    /// <param name="hasNewFailure">A part has failed overnight.</param>
    List<Visit> VisitsOn(int today, Scenario scenario, bool hasNewFailure);
}
