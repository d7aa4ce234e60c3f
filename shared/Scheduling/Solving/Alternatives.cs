namespace Replan.Scheduling;

/// <summary>
/// Finds a few clearly different good plans for one objective, with any kind's own search. Like
/// Nguyen, it solves again from other seeds. Where those keep coming back to the same plan, it pins
/// some tasks away from their places for one solve. Every plan is judged by the real problem.
/// </summary>
internal sealed class Alternatives
{
    /// <summary>The share of the budget for the first solve, which finds the best plan.</summary>
    private const double FirstShare = 0.4;

    /// <summary>What is left is shared as if each missing plan took this many solves.</summary>
    private const int SolvesPerPlan = 2;

    /// <summary>Solves that end early leave time for more, up to this many for a plan.</summary>
    private const int MostSolvesPerPlan = 12;

    /// <summary>No solve is begun with less than this share of the whole budget.</summary>
    private const double LeastShare = 0.02;

    private const int MostPins = 50;

    private readonly Scenario _scenario;
    private readonly SolveOptions _options;
    private readonly Baseline? _baseline;
    private readonly SolveControl _control;
    private readonly SearchSettings _settings;
    private readonly Brief _brief;
    private readonly ResultBuilder _results;
    private readonly Rng _rng;
    private readonly double? _seconds;
    private readonly List<Plan> _found = [];
    private double _work;

    /// <summary>How many tasks the next solve pins away from their places.</summary>
    private int _pins;

    public Alternatives(
        Scenario scenario,
        SolveOptions options,
        Baseline? baseline,
        SolveControl? control,
        SearchSettings settings)
    {
        _scenario = scenario;
        _options = options;
        _baseline = baseline;
        _control = control ?? new SolveControl();
        _settings = settings;
        _brief = scenario.Kind.Prepare(scenario, baseline, options.ChangeCost);
        _results = new ResultBuilder(scenario.Kind, _brief, settings.Objectives);
        _rng = new Rng(settings.Seed);
        _seconds = options.TimeLimit;
    }

    private Objective Objective => _settings.Objectives[0];

    private int Wanted => _options.Alternatives ?? 1;

    private double ShareLeft
    {
        get
        {
            var time = 1 - (_settings.Budget.Elapsed / _seconds) ?? 1;
            var work = 1 - (_work / _options.Work) ?? 1;
            return Math.Min(time, work);
        }
    }

    public Result Solve()
    {
        var first = SolveOnce(_scenario, FirstShare, _settings.Seed, _control);
        _work = first.Run?.Work ?? 0;
        if (!first.KeepsEveryRule)
        {
            // One valid plan matters more than a choice, so it gets the rest of the budget.
            var mayTryAgain = first.Status == SolveStatus.Unknown && ShareLeft >= LeastShare;
            if (!mayTryAgain) return first;
            var second = SolveOnce(_scenario, ShareLeft, _settings.Seed, _control);
            _work += second.Run?.Work ?? 0;
            return WithTotals(second);
        }

        _found.Add(first.Plans[0]);
        for (var solve = 1; solve <= MostSolvesPerPlan * Wanted && MayGoOn(); solve++)
        {
            TryAnother(unchecked(_settings.Seed + solve));
        }

        var plans = Choose();
        var alerts = PlanAlerts.Of(_scenario, _brief, plans[0]);
        return WithTotals(first with { Plans = plans, Chosen = 0, Alerts = alerts });
    }

    private bool MayGoOn() =>
        Choose().Count < Wanted
        && ShareLeft >= LeastShare
        && !_control.CutShort.IsCancellationRequested;

    private Result WithTotals(Result result) => result.Run is { } run
        ? result with
        {
            Run = run with
            {
                Work = Math.Round(_work, 1),
                Seconds = Math.Round(_settings.Budget.Elapsed, 3),
            },
        }
        : result;

    private Result SolveOnce(Scenario scenario, double share, int seed, SolveControl control)
    {
        var options = _options with
        {
            Alternatives = null,
            Within = null,
            Seconds = share * _seconds,
            Work = share * _options.Work,
            Seed = seed,
        };
        return Planner.Solve(scenario, options, _baseline, control);
    }

    /// <summary>Pins more tasks after a plan too alike, and fewer after one too poor.</summary>
    private void TryAnother(int seed)
    {
        var kept = Choose();
        var share = ShareLeft / (SolvesPerPlan * (Wanted - kept.Count));
        var result = SolveWithPins(kept[_rng.Next(kept.Count)], Math.Max(LeastShare, share), seed);
        _work += result?.Run?.Work ?? 0;
        var plan = result?.Recommended is { } draft ? _results.Complete(draft) : null;
        if (plan is not { Violations: null } || !IsGood(plan, kept[0]))
        {
            _pins = Math.Max(Math.Min(1, _pins), _pins * 2 / 3);
            return;
        }

        _found.Add(plan);
        if (!kept.All(other => AreClearlyDifferent(plan, other)))
        {
            _pins = Math.Min(MostPins, (2 * _pins) + 1);
        }
    }

    /// <returns>Null when the method takes no pins.</returns>
    private Result? SolveWithPins(Plan plan, double share, int seed)
    {
        var rows = plan.Assignments.Where(IsFree).DistinctBy(row => row.Task).ToArray();
        _rng.Shuffle<Assignment>(rows);
        var scenario = rows.Take(_pins).Aggregate(_scenario, PinElsewhere);
        try
        {
            // A bound under these pins is none for the real problem, so no progress is told.
            return SolveOnce(scenario, share, seed, _control with { OnProgress = null });
        }
        catch (BadInputException) when (_pins > 0)
        {
            return null;
        }

        bool IsFree(Assignment row) =>
            IsAhead(row) && !_scenario.Situation.Pins.ContainsKey(row.Task);
    }

    /// <summary>Pins a task just before or after its place, where the kind allows that.</summary>
    private Scenario PinElsewhere(Scenario scenario, Assignment row)
    {
        var sooner = row.Start - (row.End - row.Start);
        var start = sooner >= _brief.BegunBefore && _rng.Chance(0.5) ? sooner : row.End;
        var id = $"alternative-{Guid.NewGuid():N}";
        var pin = new { id, type = ReportType.Pinned, at = _brief.Now, task = row.Task, start };
        try
        {
            return scenario.Apply(Json.ToElement(pin));
        }
        catch (BadInputException)
        {
            return scenario;
        }
    }

    /// <summary>The best plan, then each next best that differs clearly from those taken.</summary>
    private List<Plan> Choose()
    {
        // Where moves have a price, only the first solve has weighed them for the real problem.
        var areMovesPriced = _baseline is not null && _brief.ChangeCost > 0;
        var byMerit = _found.OrderBy(LossOf).ToList();
        List<Plan> kept = [areMovesPriced ? _found[0] : byMerit[0]];
        foreach (var plan in byMerit.Where(plan => IsGood(plan, kept[0])))
        {
            if (kept.Count == Wanted) break;
            if (kept.All(other => AreClearlyDifferent(plan, other))) kept.Add(plan);
        }

        return kept;
    }

    private bool IsGood(Plan plan, Plan best)
    {
        var within = (_options.Within ?? SolveOptions.DefaultWithin) / 100;
        var worst = LossOf(best) + (within * Math.Abs(LossOf(best))) + Tolerances.Rule;
        return LossOf(plan) <= worst && _scenario.Kind.FirstPriorities.All(IsNoWorse);

        bool IsNoWorse(string figure) =>
            plan.Objectives[figure] <= best.Objectives[figure] + Tolerances.Rule;
    }

    private bool AreClearlyDifferent(Plan plan, Plan other) =>
        PlanDistance.Between(plan, other, _brief.BegunBefore) >= PlanDistance.Clear;

    private bool IsAhead(Assignment row) => row.BeginsAt >= _brief.BegunBefore;

    private double LossOf(Plan plan) => Objective.ToLoss(plan.Objectives[Objective.Name]);
}
