using System.Diagnostics;

namespace Replan.Scheduling.Simulation;

/// <summary>
/// Looks for a plan that keeps its deadlines and demands with a given chance. It solves, simulates
/// the plan, gives each target the margin that the runs show it to need, and solves again. Margins
/// that leave no plan are taken half back.
/// </summary>
internal sealed class ReliablePlanner(
    Scenario scenario,
    SolveOptions options,
    ReliabilityGoal wanted,
    Baseline? baseline,
    SolveControl? control)
{
    /// <summary>The solves share the time or work that the caller has given.</summary>
    private const int MostSolves = 6;

    /// <summary>Of the misses that the chance allows, margins leave this share at first.</summary>
    private const double FirstAllowance = 0.7;

    private const double LeastSeconds = 0.01;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly IReadOnlyList<Objective> _objectives =
        new SearchSettings(scenario, options).Objectives;

    private readonly int _threads = Simulator.ThreadsOf(options.Threads);
    private readonly CancellationToken _cancel = control?.Cancel ?? default;
    private readonly double? _seconds =
        options.Seconds ?? (options.Work is null ? SolveOptions.DefaultSeconds : null);

    private double? _changeCost = options.ChangeCost;
    private int _solves;
    private double _work;
    private double _simulationSeconds;

    private int SolvesLeft => MostSolves - _solves;

    public Result Solve()
    {
        var first = SolveOnce(scenario.Problem);
        if (first.Status == SolveStatus.Unknown && CanSolveAgain())
        {
            first = SolveOnce(scenario.Problem, shares: SolvesLeft);
        }

        if (first is not { KeepsEveryRule: true, Recommended: { } plan }) return first;

        var ordinary = Try(scenario.Problem, plan);
        var best = Improve(ordinary);
        var isProved = best == ordinary && first.Status == SolveStatus.Optimal;
        if (!isProved && IsEnough(best) && CanSolveAgain()) best = Cheapen(best);

        var result = best == ordinary ? first : WithPlan(first, best.Plan);
        var run = first.Run is { } its
            ? its with { Work = _work, Seconds = Math.Round(_clock.Elapsed.TotalSeconds, 3) }
            : null;
        return result with { Run = run, Reasons = [Describe(best, ordinary)] };
    }

    private Trial Improve(Trial ordinary)
    {
        var best = ordinary;
        var allowance = FirstAllowance;
        var feasible = Margins.None;
        var margins = feasible.RaisedTo(NeedsOf(ordinary, allowance));
        while (!IsEnough(best) && CanSolveAgain())
        {
            if (SolveAndTry(ordinary.Model.Network.WithMargins(margins), shares: 1) is { } trial)
            {
                var isStuck = trial.Chance.Value <= best.Chance.High;
                if (trial.IsSaferThan(best)) best = trial;
                if (isStuck && baseline is not null && _changeCost is null)
                {
                    // The price of moves may be all that holds the published plan in place.
                    _changeCost = 0;
                    continue;
                }

                feasible = margins;
                allowance *= FirstAllowance;
                margins = feasible.RaisedTo(NeedsOf(trial, allowance));
            }
            else
            {
                margins = margins.HalfwayBackTo(feasible);
            }
        }

        return best;
    }

    /// <summary>Spends what is left on a cheaper plan with the same margins.</summary>
    private Trial Cheapen(Trial safe)
    {
        if (SolveAndTry(safe.Problem, shares: SolvesLeft) is not { } trial) return safe;
        var goal = _objectives[0];
        var saving = goal.ToLoss(
            safe.Plan.Objectives[goal.Name] - trial.Plan.Objectives[goal.Name]);
        return IsEnough(trial) && saving > 0 ? trial : safe;
    }

    /// <summary>
    /// The whole interval must lie above the chance, since the best of several plans on the same
    /// random numbers looks a little better than it is.
    /// </summary>
    private bool IsEnough(Trial trial) =>
        trial.Model.Targets.Length == 0 || trial.Chance.Low >= wanted.Chance;

    private bool CanSolveAgain()
    {
        var isOutOfTime = _clock.Elapsed.TotalSeconds + (2 * _simulationSeconds) > _seconds;
        var isCutShort = control?.CutShort.IsCancellationRequested == true;
        return SolvesLeft > 0 && !isOutOfTime && !isCutShort;
    }

    /// <summary>Null when the problem gives no plan that keeps the rules of the true one.</summary>
    private Trial? SolveAndTry(Problem problem, int shares)
    {
        var result = SolveOnce(problem, shares);
        if (result is not { KeepsEveryRule: true, Recommended: { } draft }) return null;
        var brief = scenario.Kind.Prepare(scenario, baseline, options.ChangeCost);
        var plan = new ResultBuilder(scenario.Kind, brief, _objectives).Complete(draft);
        return plan.Violations is null ? Try(problem, plan) : null;
    }

    /// <param name="shares">How many solves' time or work it takes.</param>
    private Result SolveOnce(Problem problem, int shares = 1)
    {
        var secondsLeft = _seconds - _clock.Elapsed.TotalSeconds;
        var share = (secondsLeft * shares / SolvesLeft) - _simulationSeconds;

        // A kind may have changed the objective to one that counts its deadlines.
        var keepsObjectives = problem.Objectives == scenario.Problem.Objectives;
        var once = options with
        {
            Reliability = null,
            Objectives = keepsObjectives ? options.Objectives : null,
            ChangeCost = _changeCost,
            Seconds = share is { } seconds ? Math.Max(LeastSeconds, seconds) : null,
            Work = options.Work * shares / MostSolves,
            Improve = _solves > 0 ? true : options.Improve,
        };
        var changed = new Scenario(scenario.State with { Problem = problem }, scenario.Log);
        var result = Planner.Solve(changed, once, baseline, control);
        _solves += shares;
        _work += result.Run?.Work ?? 0;
        return result;
    }

    private Trial Try(Problem solved, Plan plan)
    {
        var started = _clock.Elapsed;
        var model = Simulator.ModelOf(
            scenario, new Baseline(plan, scenario.ReportCount), wanted.Simulation);
        var outcomes = RunOutcomes.Of(model, _threads, _cancel);
        var misses = Enumerable.Range(0, model.Targets.Length).Select(outcomes.MissesOf).ToList();
        var keptRiskiest = model.Runs - misses.DefaultIfEmpty().Max();
        var chance = wanted.Each == true
            ? Estimate.OfShare(keptRiskiest, model.Runs)
            : outcomes.KeepsAll;
        _simulationSeconds = (_clock.Elapsed - started).TotalSeconds;
        return new Trial(solved, plan, model, outcomes, chance, misses);
    }

    /// <summary>
    /// Each target's margin covers what it lost against the plan in all but its allowed share of
    /// the runs. Targets that must all be kept divide the allowed misses among them.
    /// </summary>
    private IEnumerable<(MarginType, string, double)> NeedsOf(Trial trial, double allowance)
    {
        var outcomes = trial.Outcomes;
        var runs = trial.Model.Runs;
        var atRisk = Math.Max(1, trial.Misses.Count(misses => misses > 0));
        var allowed = (1 - wanted.Chance) * allowance / (wanted.Each == true ? 1 : atRisk);
        var rank = runs - 1 - (int)(allowed * runs);
        foreach (var (index, target) in trial.Model.Targets.Index())
        {
            var excess = outcomes.Excess[index].Order().ElementAt(rank);
            var lost = excess - outcomes.PlannedExcess[index];
            if (target is not DemandTarget demand)
            {
                yield return (MarginType.BeforeDeadline, target.MarginName, lost);
                continue;
            }

            // Ending work sooner is usually cheaper than keeping assets spare, so it is tried
            // first.
            var delay = outcomes.LatestReturn[index].Order().ElementAt(rank);
            yield return (MarginType.BeforeDemand, target.MarginName, delay);
            if (delay > 0 && _solves == 1) continue;
            var spare = Math.Min(lost, demand.MostSpare);
            yield return (MarginType.AboveDemand, target.MarginName, spare);
        }
    }

    /// <summary>The bounds of the first solve hold for every plan of the true problem.</summary>
    private Result WithPlan(Result first, Plan plan) => first with
    {
        Status = SolveStatus.Feasible,
        Chosen = 0,
        Plans = [plan],
        Bounds = baseline is null ? first.Bounds : new Dictionary<string, double>(),
        Alerts = PlanAlerts.Of(scenario, scenario.Kind.Prepare(scenario, baseline), plan),
    };

    private string Describe(Trial best, Trial ordinary)
    {
        if (best.Model.Targets.Length == 0)
        {
            return "The plan has no deadline or demand ahead of it, so none can be missed.";
        }

        var what = wanted.Each == true
            ? "its riskiest deadline or demand"
            : "all its deadlines and demands";
        var (chance, low, high) = best.Chance;
        var found = $"keeps {what} in {chance:0.#%} of the runs ({low:0.#%} to {high:0.#%})";
        var without = ReferenceEquals(best.Problem, ordinary.Problem)
            ? ""
            : $" The plan without margins does so in {ordinary.Chance.Value:0.#%}.";
        return IsEnough(best)
            ? $"In simulation, the plan {found}, and {wanted.Chance:0.#%} was asked for.{without}"
            : $"No plan was shown to reach the chance of {wanted.Chance:0.#%}. In simulation, "
                + $"this is the safest that was found, and it {found}.{without}";
    }

    /// <param name="Problem">The one that was solved, with its margins.</param>
    /// <param name="Chance">Of keeping what was asked for.</param>
    /// <param name="Misses">By target: in how many runs it was missed.</param>
    private sealed record Trial(
        Problem Problem,
        Plan Plan,
        SimulationModel Model,
        RunOutcomes Outcomes,
        Estimate Chance,
        List<int> Misses)
    {
        public bool IsSaferThan(Trial other) => Chance.Value == other.Chance.Value
            ? Misses.Sum() < other.Misses.Sum()
            : Chance.Value > other.Chance.Value;
    }
}
