namespace Replan.Scheduling.Fleet;

/// <summary>
/// Follows the plan of the real re-planner, which is asked again every week and after each failure.
/// </summary>
internal sealed class ReplanPolicy(YearSetting setting, int seed, CancellationToken cancel)
    : IYearPolicy
{
    /// <summary>
    /// A re-plan's units of work for each open task. Work is counted, not time, so that a year can
    /// be repeated.
    /// </summary>
    private const double WorkPerTask = 0.02;

    private const double LeastWork = 2;

    /// <summary>The first plan has so many times the work of a re-plan.</summary>
    private const double FirstPlanFactor = 10;

    private readonly Resolution _resolution = setting.Resolution;

    /// <summary>The visits of the plan that have not started.</summary>
    private List<Visit> _ahead = [];

    private Baseline? _published;

    public bool IsWaiting(string vehicle, int today) => _ahead.Exists(
        visit => visit.Vehicle.Id == vehicle && visit.Arrive < _resolution.StartOf(today));

    public List<Visit> VisitsOn(int today, Scenario scenario, bool hasNewFailure)
    {
        var problem = (FleetProblem)scenario.Problem;
        if (hasNewFailure || setting.BeginsWeek(today)) Replan(scenario, problem);

        var tomorrow = _resolution.StartOf(today + 1);
        var starting = _ahead.FindAll(visit => visit.Start < tomorrow);
        _ahead.RemoveAll(visit => visit.Start < tomorrow);

        // Completions since the plan may have dated its tasks anew, or done them as part of a
        // larger service.
        var stillToDo = starting.Select(visit => visit with
        {
            Tasks = [.. visit.Tasks.Select(task => problem.Tasks.Find(task.Id)).OfType<FleetTask>()
                .Where(task => task.State != TaskState.Done)],
        });
        return [.. stillToDo.Where(visit => visit.Tasks.Count > 0).OrderBy(visit => visit.Start)];
    }

    private void Replan(Scenario scenario, FleetProblem problem)
    {
        var tasks = problem.Tasks.All.Count(task => task.State == TaskState.Open);
        var work = Math.Max(LeastWork, WorkPerTask * tasks);
        var options = new SolveOptions
        {
            Work = _published is null ? FirstPlanFactor * work : work,
            Threads = 1,
            Seed = seed,
        };
        var control = new SolveControl { Cancel = cancel };
        var result = Planner.Solve(scenario, options, _published, control);
        var plan = result.Recommended ?? new Plan([]);
        _published = new Baseline(plan, scenario.ReportCount);
        var now = _resolution.StartOf(problem.Today);
        var toCome = plan.Assignments.Where(
            row => row.State is null && _resolution.Nearest(row.Start) >= now);
        _ahead = Visit.In(toCome, problem.Tasks, _resolution);
    }
}
