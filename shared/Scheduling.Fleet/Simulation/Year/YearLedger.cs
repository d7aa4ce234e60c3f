namespace Replan.Scheduling.Fleet;

/// <summary>Adds up what happens in one simulated year, in the same way for every policy.</summary>
internal sealed class YearLedger(YearSetting setting)
{
    private readonly Resolution _resolution = setting.Resolution;
    private readonly int _from = setting.Resolution.StartOf(setting.FirstDay);
    private readonly int _to = setting.Resolution.StartOf(setting.EndDay);
    private readonly List<Absence> _absences = [];

    /// <summary>By vehicle: the end of its latest absence, so that no tick counts twice.</summary>
    private readonly Dictionary<string, int> _backAt = [];

    private double _work;
    private int _failures;
    private int _missedDeadlines;

    public void AddFailure() => _failures++;

    public void AddVisit(Visit visit)
    {
        var workshop = setting.Teams.Find(visit.Resource)?.Workshop
            ?? throw new InvalidOperationException($"{visit.Name} is on no team.");
        _work += visit.Vehicle.SetupAt(workshop).Cost;
        foreach (var task in visit.Tasks)
        {
            _work += setting.Repairs.At(task, workshop)?.Cost ?? 0;
            if (_resolution.DayOf(visit.LastWork) > task.Deadline) _missedDeadlines++;
        }

        AddAbsence(visit.Vehicle, visit.Arrive, visit.End);
    }

    /// <summary>
    /// A vehicle still stands broken down when the year ends, or when it leaves the fleet.
    /// </summary>
    public void AddStandstill(Vehicle? vehicle, int since)
    {
        if (vehicle is null) return;
        AddAbsence(vehicle, since, _resolution.StartOf(vehicle.Until ?? setting.EndDay));
    }

    /// <param name="atEnd">The problem as the year has left it.</param>
    public YearTotals Close(FleetProblem atEnd)
    {
        // However many intervals a service has missed, it is owed once.
        var overdue = atEnd.Tasks.All
            .Where(task => task.State == TaskState.Open)
            .Where(task => task.LateAfter < setting.EndDay || task.Deadline < setting.EndDay)
            .DistinctBy(task => (task.Vehicle.Id, task.Component.Id))
            .ToList();
        var owed = overdue.Sum(
            task => atEnd.Workshops.Min(at => task.Component.RepairAt(at)?.Cost) ?? 0);
        var missed = _missedDeadlines + overdue.Count(task => task.Deadline < setting.EndDay);

        var problem = setting.Problem;
        var ticksAway = _absences.Sum(absence => (long)absence.To - absence.From);
        var daysOffRoad = _resolution.ToDays(ticksAway);
        var shortfall = problem.Demands.Select(Selection.Of).Distinct().Sum(selection =>
            Supply.Of(problem, selection, _absences, setting.FirstDay, setting.EndDay).Shortfall);
        var downtime = problem.CostPerDayAway * daysOffRoad;
        var cost = _work + owed + downtime + (setting.FailureCost * _failures);
        return new YearTotals(cost, daysOffRoad, _failures, missed, _resolution.ToDays(shortfall));
    }

    private void AddAbsence(Vehicle vehicle, int from, int to)
    {
        from = Math.Max(from, _backAt.GetValueOrDefault(vehicle.Id, _from));
        to = Math.Min(to, _to);
        if (from >= to) return;
        _absences.Add(new Absence(vehicle, from, to));
        _backAt[vehicle.Id] = to;
    }
}
