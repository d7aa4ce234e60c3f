namespace Replan.Scheduling.Fleet;

/// <summary>What a set of visits costs, and how well it serves the demands.</summary>
internal sealed class FleetCosts
{
    public const string TotalCost = "totalCost";
    public const string Cost = "cost";
    public const string Workload = "workload";
    public const string Shortfall = "shortfall";
    public const string Failures = "failures";
    public const string OnTime = "onTime";
    public const string Money = "money";
    public const string Penalties = "penalties";

    private static readonly string[] MoneyRules = ["setups", "repairs", "downtime"];

    private readonly FleetProblem _problem;
    private readonly FleetCommitments _commitments;
    private readonly Resolution _resolution;
    private readonly Dictionary<string, double> _byVehicle = [];
    private double _setups;
    private double _repairs;
    private double _early;
    private double _late;
    private double _waiting;
    private double _margin;
    private double _failures;
    private long _ticksAway;
    private int _tasks;
    private int _tasksOnTime;

    public FleetCosts(Brief<FleetProblem> brief, IReadOnlyList<Visit> visits)
    {
        _problem = brief.Problem;
        _commitments = FleetCommitments.Of(brief);
        _resolution = _commitments.Resolution;
        var dayAway = _problem.CostPerDayAway;
        foreach (var visit in visits) Charge(visit, dayAway);
        Supplies = Supply.OfDemands(_problem, [.. visits.Select(visit => visit.Absence)]);

        var workload = _resolution.ToDays(_ticksAway);
        var downtime = dayAway * workload;
        var penalties = _early + _late + _waiting + _margin;
        var cost = _setups + _repairs + penalties;
        var failureCost = FailureCost * _failures;
        Objectives = new()
        {
            [Shortfall] = _resolution.ToDays(Supplies.Sum(supply => supply.Shortfall)),
            [TotalCost] = cost + downtime + failureCost,
            [Cost] = cost,
            [Workload] = workload,
            [OnTime] = _tasks == 0 ? 100 : 100.0 * _tasksOnTime / _tasks,
            [Money] = _setups + _repairs + downtime + failureCost,
            [Penalties] = penalties,
        };
        var byRule = ByRule(downtime);
        var countsFailures = _problem.CountsFailures;
        if (countsFailures)
        {
            Objectives[Failures] = _failures;
            byRule[Failures] = failureCost;
        }

        var byVehicle = _byVehicle.OrderBy(entry => entry.Key, IdOrder.Instance).ToDictionary();
        Breakdown = new CostBreakdown(TotalCost, byRule, byVehicle)
        {
            MoneyRules = countsFailures ? [.. MoneyRules, Failures] : MoneyRules,
            Currency = _problem.Currency,
        };
    }

    public Dictionary<string, double> Objectives { get; }

    public CostBreakdown Breakdown { get; }

    public List<Supply> Supplies { get; }

    private double FailureCost => _problem.FailureCost ?? 0;

    private Dictionary<string, double> ByRule(double downtime)
    {
        var rules = new Dictionary<string, double>
        {
            ["setups"] = _setups,
            ["repairs"] = _repairs,
            ["early"] = _early,
            ["late"] = _late,
            ["downtime"] = downtime,
        };
        if (_problem.Waiting == Waiting.OnRoad) rules["waiting"] = _waiting;
        if (_problem.DeadlineMargin > 0) rules["margin"] = _margin;
        return rules;
    }

    private void Charge(Visit visit, double dayAway)
    {
        var workshop = _commitments.Teams.Find(visit.Resource)?.Workshop;
        var setup = workshop is null ? 0 : visit.Vehicle.SetupAt(workshop).Cost;
        var daysWaited = _resolution.ToDays(Math.Max(0, visit.Start - visit.Arrive));
        var nights = IsKeptOvernightNeedlessly(visit) ? 1 : 0;
        var waiting = _commitments.Rates.Urgent * (daysWaited + nights);
        _setups += setup;
        _waiting += waiting;
        _ticksAway += visit.End - visit.Arrive;
        var sum = setup + waiting;
        foreach (var task in visit.Tasks)
        {
            var cost = CostOf(task, visit, workshop, setup);
            _repairs += cost.Repair;
            _early += cost.Early;
            _late += cost.Late;
            _margin += cost.Margin;
            _failures += cost.Failures;
            _tasks++;
            if (_resolution.DayOf(visit.Start) <= task.Due) _tasksOnTime++;
            sum += cost.Repair + cost.Early + cost.Late + cost.Margin;
            sum += FailureCost * cost.Failures;
        }

        sum += dayAway * _resolution.ToDays(visit.End - visit.Arrive);
        _byVehicle[visit.Vehicle.Id] = _byVehicle.GetValueOrDefault(visit.Vehicle.Id) + sum;
    }

    private TaskCost CostOf(FleetTask task, Visit visit, Workshop? workshop, double setup)
    {
        var rates = _commitments.Rates;
        var planned = workshop is null ? 0 : _commitments.Repairs.At(task, workshop)?.Cost ?? 0;
        var worth = rates.WorthOf(task.Component, planned);
        var arrival = _resolution.DayOf(visit.Arrive);
        var early = (worth + setup) * Math.Max(0, task.Due - arrival) / task.Life;
        var daysLate = Math.Max(0, arrival - task.LateAfter);
        var failures = 0.0;
        if (task.Failure?.OnServiceAt(arrival) is var (lifeLost, failed))
        {
            // Once it is done, it is known to have lasted.
            var isDone = task.State == TaskState.Done;
            early = (worth + setup) * lifeLost;
            failures = isDone ? 0 : failed;
            if (isDone) daysLate = 0;
        }

        var late = rates.LateFactorOf(task) * worth * daysLate / task.Life;
        if (task.Deadline is not null) late += rates.Urgent * daysLate;
        var margin = rates.MarginOf(task) * DaysInMargin(task, visit);
        return new TaskCost(task.RealCost ?? planned, early, late, margin, failures);
    }

    /// <summary>
    /// A vehicle that could have driven on stands overnight, for work that would fit in one day.
    /// </summary>
    private bool IsKeptOvernightNeedlessly(Visit visit)
    {
        var isOvernight = _resolution.DayOf(visit.Start) != _resolution.DayOf(visit.LastWork);
        if (!_resolution.IsHours || !isOvernight) return false;
        if (_commitments.Teams.Find(visit.Resource) is not var (_, calendar, _)) return false;
        var couldDrive = visit.Tasks.TrueForAll(
            task => _commitments.Open.GetValueOrDefault(task.Id) is { HasArrived: false });
        return couldDrive && calendar.Count(visit.Start, visit.End) <= calendar.Hours.Length;
    }

    private int DaysInMargin(FleetTask task, Visit visit) =>
        _problem.DeadlineMargin is > 0 and var margin && task.Deadline is { } deadline
            ? Math.Max(0, _resolution.DayOf(visit.LastWork) - (deadline - margin))
            : 0;

    private readonly record struct TaskCost(
        double Repair, double Early, double Late, double Margin, double Failures);
}
