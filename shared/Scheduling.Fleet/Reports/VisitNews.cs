namespace Replan.Scheduling.Fleet;

/// <summary>
/// What the news about services, vehicles and workshops means for a published visit whose time has
/// come.
/// </summary>
internal sealed class VisitNews
{
    private readonly Resolution _resolution;
    private readonly HashSet<string> _changedServices;
    private readonly HashSet<string> _vehicles;
    private readonly bool _mayHaveRoom;
    private readonly Teams? _changedTeams;

    public VisitNews(Brief<FleetProblem> brief)
    {
        var tasks = brief.Problem.Tasks;
        _resolution = brief.Problem.Resolution;
        _changedServices =
        [
            .. brief.StandingNews.Concat(brief.Mistakes)
                .Where(report => report.Type == ReportType.TaskChanged)
                .Select(FleetReports.ServiceIn)
                .OfType<string>(),
        ];
        _vehicles =
        [
            .. brief.StandingNews.Where(report => report.Type != FleetReports.MeterRead)
                .Select(report => FleetReports.VehicleIn(report, tasks))
                .OfType<string>(),
        ];
        var hasWorkshopChanged =
            brief.StandingNews.Any(report => report.Type == FleetReports.WorkshopChanged);
        var isRestored = brief.StandingNews.Any(
            report => report.Type == ReportType.ResourceRestored);
        var retractsHindrance = brief.Mistakes.Any(
            mistake => mistake.Type is not (FleetReports.MeterRead or ReportType.Completed));
        _mayHaveRoom = hasWorkshopChanged || isRestored || retractsHindrance;
        _changedTeams = hasWorkshopChanged ? Teams.Of(brief) : null;
    }

    public bool ChangesLengthOf(Visit visit) => visit.Tasks.Exists(IsChanged);

    public bool MayImprove(Visit visit) => _mayHaveRoom || _vehicles.Contains(visit.Vehicle.Id);

    /// <summary>
    /// Whether the problem now shows that a task cannot have been done in this visit.
    /// </summary>
    public bool RulesOut(FleetTask task, Visit visit)
    {
        var day = _resolution.DayOf(visit.Start);
        var isAway = day < task.Vehicle.From || day >= task.Vehicle.Until;
        var isRedated = IsChanged(task) && day < task.First;
        var isClosed = _changedTeams?.Find(visit.Resource) is var (workshop, _, _)
            && workshop.Closures?.Any(closure => closure.From <= day && day < closure.To) == true;
        return day < task.PartsReady || day < task.PostponedUntil || isRedated || isClosed
            || (isAway && _vehicles.Contains(task.Vehicle.Id));
    }

    private bool IsChanged(FleetTask task) =>
        _changedServices.Count > 0
        && _changedServices.Contains($"{task.Vehicle.Id}/{task.Component.Id}");
}
