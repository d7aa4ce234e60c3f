namespace Replan.Scheduling.Fleet;

/// <summary>The settings of the default search.</summary>
/// <param name="Touched">By vehicle: whether the news is about it.</param>
internal sealed record Tuning(double PricingShare, double Heat, int Ruin, bool[] Touched);

/// <summary>The default method: price the teams and demands, book the vehicles at those prices, then ruin and recreate.</summary>
internal sealed class FleetSearch
{
    /// <summary>The passes over a large fleet in which its prices settle, and the most of the budget for them.</summary>
    private const double PassesToPrice = 60;
    private const double MostForPrices = 0.7;

    /// <summary>In hours: the share of the time for prices that goes on choosing visits which pack well.</summary>
    private const double PackingShare = 0.5;

    /// <summary>The most of what is left that goes on ridding a newly priced plan of shortfall.</summary>
    private const double MendingShare = 0.4;

    /// <summary>The share of what is left for searches from new plans, and the work that each should have.</summary>
    private const double AfreshShare = 0.8;
    private const double WorkPerPairOfBundles = 0.003;

    private static readonly Parameter PricingShare =
        Parameter.Number("pricingShare", "The least share of the budget for prices and the bound", 0.35, 0.02, 0.9);
    private static readonly Parameter Heat =
        Parameter.Number("heat", "The first temperature, as a share of a workshop day's cost", 0.04, 0.0001, 1);
    private static readonly Parameter Ruin = Parameter.Whole("ruin", "The most visits taken out to make room for one", 3, 1, 20);

    private readonly FleetModel _model;
    private readonly SearchSettings _settings;
    private readonly Budget _budget;
    private readonly Tuning _tuning;
    private readonly Weights _weights;
    private readonly string _objective;
    private readonly Diary _best;
    private Relaxation? _relaxation;

    private FleetSearch(FleetModel model, SearchSettings settings, Budget budget, Tuning tuning)
    {
        _model = model;
        _settings = settings;
        _budget = budget;
        _tuning = tuning;
        _best = Diary.For(model);
        _objective = settings.Objectives is [var only] ? only.Name : Bill.TotalCost;
        var perTick = _objective switch
        {
            Bill.Cost => 0,
            Bill.Workload => Weights.Strict(model, 0, 0).Shortfall / 1000,
            _ => model.CostPerTickAway,
        };
        var perMove = _objective == Bill.Workload ? perTick * model.Resolution.TicksPerDay : 1;
        _weights = Weights.Strict(model, perTick, model.Brief.ChangeCost * perMove);
    }

    public static Method Method { get; } = Method.Of<FleetProblem>(
        Method.DefaultName, "Lagrangian prices, exact plans for each vehicle, then ruin and recreate", Solve, PricingShare, Heat,
            Ruin);

    private bool IsRepair => _model.Brief is { Published: not null, ChangeCost: > 0 };

    /// <summary>The cost that is minimised and bounded: with downtime, unless the objective is <c>cost</c>.</summary>
    private string Bounded => _objective == Bill.Cost ? Bill.Cost : Bill.TotalCost;

    private double OpenCost => _best.Totals.Cost + (_weights.Away * _best.Totals.Away);

    private double Bound => _relaxation?.BoundAt(_best.Totals.Shortfall) ?? double.NegativeInfinity;

    private bool IsProved =>
        _best.Totals is { Harm: 0, Shortfall: 0, Moves: 0 } && OpenCost - Bound <= Weights.Precision(OpenCost);

    /// <summary>The budget less the time that it takes to write and check the plans, which grows with their rows.</summary>
    public static Budget LeavingTimeToCheck(Brief<FleetProblem> brief, SearchSettings settings)
    {
        var budget = settings.Budget;
        var tasks = TaskList.Of(brief.Problem).All.Count;
        var rows = tasks * (settings.Objectives.Count > 1 ? Front.SizeFor(tasks) : brief.Published is null ? 1 : 2);
        return budget.IsRepeatable ? budget : budget.Next(Math.Max(budget.Left / 2, budget.Left - 25 - (0.008 * rows)));
    }

    private static Outcome Solve(Brief<FleetProblem> brief, SearchSettings settings)
    {
        var budget = LeavingTimeToCheck(brief, settings);
        var model = new FleetModel(brief, budget, settings.Threads, keepsPublished: brief.ChangeCost > 0);
        var inNews = brief.News.Select(report => FleetReports.VehicleIn(report, model.Standing.Tasks)).ToHashSet();
        var touched = Array.ConvertAll(model.Vehicles, vehicle => inNews.Contains(vehicle.Id));
        var tuning = new Tuning(settings.Number(PricingShare), settings.Number(Heat), settings.Whole(Ruin), touched);
        return new FleetSearch(model, settings, budget, tuning).Run();
    }

    private Outcome Run()
    {
        var clashes = new Clashes(_model).Find();
        var builder = new Rebooker(_model, _weights, new Rng(_settings.Seed, -1));
        builder.PriceList.Set(new Prices(_model), 0, _weights.Away);
        var isSettled = IsRepair ? WarmStart.Begin(_model, builder, _budget) : !builder.Construct(_budget);
        _best.CopyFrom(builder.Diary);
        var wantsFront = _settings.Objectives.Count > 1 && !IsRepair;
        Tell();
        if (_model.IsWhole && !_budget.IsInterrupted)
        {
            // A plan that must break a rule is only an offer, and the planner is waiting to hear of the clash.
            var isHurried = clashes.Count > 0 || isSettled;
            Improve(
                builder, isHurried ? _budget.Next(20 + (0.1 * _model.Bundles)) : _budget.Part(wantsFront ? 0.25 : 1), isSettled);
        }

        if (IsRepair && clashes.Count == 0 && _best.Totals.Harm > 0 && _budget.IsOver)
        {
            builder.Diary.CopyFrom(_best);
            WarmStart.MendRules(builder, _budget);
            KeepIfBetter(builder.Diary);
        }

        if (_best is HourDiary inHours) new DayOrder(_model, inHours, _weights).Apply();
        if (wantsFront && _best.Totals.Harm == 0 && _model.IsWhole) return FrontSearch.Run(_model, _best, _settings, _budget);
        var hasBound = _objective != Bill.Workload && double.IsFinite(Bound) && _model.IsWhole;
        return new Outcome([PlanWriter.Write(_model, _best.All)])
        {
            Bounds = hasBound
                ? new Dictionary<string, double> { [Bounded] = _model.Begun.Objectives[Bounded] + Math.Min(OpenCost, Bound) }
                : [],
            IsProvedOptimal = _model.IsWhole && _settings.Objectives.Count == 1 && IsProved,
            Clashes = clashes,
        };
    }

    private void Improve(Rebooker builder, Budget budget, bool isSettled)
    {
        _relaxation = new Relaxation(_model, _weights, _settings.Threads);

        // On a large fleet a first plan gains more from good prices than from anything else.
        var needed = IsRepair ? 0 : Math.Min(MostForPrices, PassesToPrice * _relaxation.WorkPerRound / Math.Max(1, budget.Left));
        var pricing = budget.Part(Math.Max(_tuning.PricingShare, needed));
        var packs = _model.Resolution.IsHours && !IsRepair;
        _relaxation.Run(packs ? pricing.Part(1 - PackingShare) : pricing, _best, new Rng(_settings.Seed, -2), TellBound);
        if (IsProved || isSettled || budget.IsInterrupted) return;
        if (packs) _relaxation.BidForPacking(pricing.Part(1), _best, new Rng(_settings.Seed, -3));
        var improver = new Improver(_model, _weights, _tuning, _settings.Seed, _settings.Threads);
        if (!IsRepair)
        {
            if (BookAtPrices(builder, _relaxation, improver, budget)) KeepIfBetter(builder.Diary);
            if (!Tell() || !TryAfresh(builder, _relaxation, improver, budget.Part(AfreshShare))) return;
        }

        var isLocal = IsRepair && !WarmStart.MayGainAnywhere(_model.Brief);
        improver.Run(_best, _relaxation.Prices, budget.Part(1), isLocal, Tell);
    }

    /// <summary>
    /// A small, tight fleet has deep local optima, which several short searches from new plans miss less often than one long
    /// one. Says whether a better plan could exist.
    /// </summary>
    private bool TryAfresh(Rebooker builder, Relaxation relaxation, Improver improver, Budget budget)
    {
        var tries = (int)Math.Min(1000, budget.Left / (1 + (WorkPerPairOfBundles * _model.Bundles * _model.Bundles)));
        for (var left = tries; tries > 1 && left > 0 && !budget.IsOver; left--)
        {
            var once = budget.Part(1.0 / left);
            var plan = builder.Diary;
            if (!BookAtPrices(builder, relaxation, improver, once)) break;
            improver.Run(plan, relaxation.Prices, once, isRepair: false, Consider);
            if (!Consider()) return false;
        }

        return true;

        bool Consider()
        {
            KeepIfBetter(builder.Diary);
            return Tell();
        }
    }

    private void KeepIfBetter(Diary plan)
    {
        if (_weights.Between(_best.Totals, plan.Totals) < 0) _best.CopyFrom(plan);
    }

    /// <summary>Fills the builder's diary anew. False if it was interrupted.</summary>
    private bool BookAtPrices(Rebooker builder, Relaxation relaxation, Improver improver, Budget budget)
    {
        var priced = builder.Diary;
        priced.CopyFrom(Diary.For(_model));
        builder.PriceList.Set(relaxation.Prices, 1, _weights.Away);
        builder.BookBids(relaxation.Bids, budget);
        if (!builder.Construct(budget)) return false;

        // The last vehicles may find a demand's days full. That is soon mended, and no reason to give up a far cheaper plan.
        if (IsShorter()) improver.Run(priced, relaxation.Prices, budget.Part(MendingShare), isRepair: false, IsShorter);
        return true;

        bool IsShorter() => priced.Totals.Shortfall > _best.Totals.Shortfall;
    }

    /// <summary>Reports progress, and says whether a better plan could exist.</summary>
    private bool Tell()
    {
        if (_best.Totals.Harm == 0 && _model.IsWhole)
        {
            _budget.Found(Front.ValueOf(_model, _settings.Objectives[0].Name, _best.Totals));
        }

        return !IsProved;
    }

    private void TellBound()
    {
        if (_settings.Objectives is [var only] && only.Name == Bounded)
        {
            _budget.Proved(_model.Begun.Objectives[Bounded] + Math.Min(OpenCost, Bound));
        }
    }
}
