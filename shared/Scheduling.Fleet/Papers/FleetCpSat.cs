using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// The baseline: the same problem as a CP-SAT model. Each group at each workshop is a literal, each
/// bundle is covered once, and the visit that a bundle leads is an optional interval on its
/// vehicle, its workshop and its demands.
/// </summary>
internal sealed class FleetCpSat
{
    /// <summary>CP-SAT's units in a unit of cost.</summary>
    private const double Scale = 10_000;

    private const int MostOffers = 250_000;
    private const double LeastPenalty = -1e7;
    private const double MostPenalty = 1e9;

    /// <summary>
    /// The search's price of shortfall is divided by this, to keep CP-SAT's sums within 64 bits.
    /// </summary>
    private const double ShortfallDivisor = 100;

    private readonly FleetSearchModel _model;
    private readonly CpModel _cp = new();
    private readonly LinearExprBuilder _objective = LinearExpr.NewBuilder();
    private readonly List<Option> _options = [];
    private readonly CumulativeConstraint[] _teams;
    private readonly CumulativeConstraint[] _demands;

    private FleetCpSat(FleetSearchModel model, Budget budget)
    {
        _model = model;
        _teams = Array.ConvertAll(model.Workshops, workshop => _cp.AddCumulative(workshop.Teams));
        _demands = Array.ConvertAll(model.Spare, AddDemand);
        for (var vehicle = 0; vehicle < model.Vehicles.Length && !budget.IsInterrupted; vehicle++)
        {
            AddVehicle(vehicle);
        }

        _cp.Minimize(_objective);
    }

    public static Outcome Solve(Brief<FleetProblem> brief, SearchSettings settings)
    {
        if (settings.Objectives is not [{ Name: FleetCosts.TotalCost }])
        {
            throw new BadInputException(
                "objectives", $"cp-sat minimises {FleetCosts.TotalCost} only");
        }

        var model = FirstPlans.ModelFor(brief, settings);
        if (model.HasUncertainJobs)
        {
            throw new BadInputException(
                "method", "cp-sat cannot price a dueSpread; use the default method");
        }

        if (model.Offers > MostOffers)
        {
            var limit = $"cp-sat takes up to {MostOffers} choices of group and workshop";
            throw new BadInputException("method", $"{limit}, and this fleet has {model.Offers}");
        }

        var clashes = new FleetClashes(model).Find();
        if (clashes.Count > 0) return new Outcome([]) { Clashes = clashes };
        var built = new FleetCpSat(model, settings.Budget);
        var answer = new CpSatRun(settings) { Found = value => value / Scale }.Solve(built._cp);
        if (!answer.HasSolution) return new Outcome([]);
        var chosen = built._options.Where(option => answer.IsTrue(option.IsChosen));
        var plan = FleetPlanWriter.Write(model, chosen.Select(option => option.Read(answer)));
        return new Outcome([plan]) { Bounds = BoundsOf(model, plan, answer) };
    }

    private static long Units(double cost) => (long)Math.Round(Scale * cost);

    /// <summary>
    /// CP-SAT's bound holds only if its model leaves no plan out, and its value holds no shortfall.
    /// </summary>
    private static Dictionary<string, double> BoundsOf(
        FleetSearchModel model, Plan plan, CpSatAnswer answer)
    {
        var listsEveryVisit = model.Graphs.All(
            graph => graph.IsComplete && graph.Groups.All(group => group.SharedLate is null));
        var isFleetConstant = model.Duties.All(duty => duty.From == 0 && duty.Until == model.Days);
        var costs = new FleetCosts(model.Brief, model.Commitments.VisitsIn(plan.Assignments));
        var addsShortfall =
            costs.Objectives[FleetCosts.Shortfall] != model.Begun.Objectives[FleetCosts.Shortfall];
        if (!listsEveryVisit || !isFleetConstant || addsShortfall) return [];

        // Rounding the coefficients moves each visit's cost by less than a unit for each day of the
        // model.
        var rounding = (double)model.Bundles * (model.Days + 2);
        var bound = ((answer.Bound ?? 0) - rounding) / Scale;
        return new() { [FleetCosts.TotalCost] = Math.Max(0, bound) };
    }

    /// <summary>
    /// The whole fleet is the capacity, and on each day of a demand all but the spare and the
    /// missed vehicles are taken.
    /// </summary>
    private CumulativeConstraint AddDemand(int[] spare)
    {
        var size = _model.Vehicles.Length;
        var weights = Weights.Strict(_model, _model.CostPerTickAway, 0);
        var price = Units(weights.Shortfall / ShortfallDivisor);
        var demand = _cp.AddCumulative(size);
        foreach (var day in Enumerable.Range(0, spare.Length).Where(day => spare[day] < size))
        {
            var missed = _cp.NewIntVar(0, size - spare[day], "");
            demand.AddDemand(_cp.NewFixedSizeIntervalVar(day, 1, ""), size - spare[day] - missed);
            _objective.AddTerm(missed, price);
        }

        return demand;
    }

    private void AddVehicle(int vehicle)
    {
        var graph = _model.Graphs[vehicle];
        var firstOption = _options.Count;
        var byLead = Enumerable.Range(0, graph.Groups.Length)
            .GroupBy(group => graph.Groups[group].Lead);
        _cp.AddNoOverlap(byLead.Select(groups => AddVisit(vehicle, groups.Key, groups)).ToList());
        var options = _options[firstOption..];
        for (var bundle = 0; bundle < graph.Bundles; bundle++)
        {
            var covering = options.Where(option => graph.Groups[option.Group].Holds(bundle));
            _cp.AddExactlyOne(covering.Select(option => (ILiteral)option.IsChosen));
        }
    }

    /// <summary>The visit that a bundle may lead, as one of these groups.</summary>
    /// <returns>The days that the vehicle is away for it.</returns>
    private IntervalVar AddVisit(int vehicle, int lead, IEnumerable<int> groups)
    {
        var graph = _model.Graphs[vehicle];
        var terms = graph.Groups[lead].Terms;
        var visit = new VisitVariables(
            Arrive: _cp.NewIntVar(terms.First, terms.NearestArrival(_model.Days), ""),
            Start: AnyDay(),
            End: AnyDay(),
            Days: AnyDay(),
            Penalty: _cp.NewIntVar(Units(LeastPenalty), Units(MostPenalty), ""));
        var isLed = _cp.NewBoolVar("");
        var firstOption = _options.Count;
        var offers = groups.SelectMany(
            group => graph.Groups[group].Offers, (group, offer) => (group, offer));
        foreach (var atWorkshop in offers.GroupBy(entry => entry.offer.Workshop))
        {
            AddWorkshop(vehicle, visit, atWorkshop.Key, [.. atWorkshop]);
        }

        var options = _options[firstOption..];
        var literals = options.ConvertAll(option => option.IsChosen);
        _cp.AddExactlyOne(literals.Append(isLed.Not()));
        var away = _cp.NewOptionalIntervalVar(visit.Arrive, visit.Days, visit.End, isLed, "");
        var idle = AnyDay();
        var work = LinearExpr.WeightedSum(literals, options.Select(option => option.Offer.Length));
        _cp.Add(visit.Days == idle + work);
        _cp.Add(visit.Arrive <= visit.Start);
        var isIdealCheapest = options.TrueForAll(option => option.Offer.Later >= 0);
        _cp.Add(visit.Penalty >= 0).OnlyEnforceIf(isIdealCheapest ? [] : [isLed.Not()]);
        _objective.AddTerm(idle, Units(_model.CostPerTickAway)).Add(visit.Penalty);
        foreach (var row in _model.DutyOf(vehicle).Selections) _demands[row].AddDemand(away, 1);
        return away;
    }

    /// <summary>
    /// Teams are counted in the workshop's working days, which tables tie to the calendar where the
    /// two differ.
    /// </summary>
    private void AddWorkshop(
        int vehicle, VisitVariables visit, int index, List<(int Group, Offer Offer)> offers)
    {
        var workshop = _model.Workshops[index];
        var isHere = _cp.NewBoolVar("");
        var slot = visit.Start;
        var endSlot = visit.End;
        if (workshop.Slots < workshop.Days)
        {
            slot = _cp.NewIntVar(0, workshop.Slots - 1, "");
            endSlot = _cp.NewIntVar(0, workshop.Slots, "");
            var start = AnyDay();
            var afterWork = AnyDay();
            var end = AnyDay();
            _cp.AddElement(slot, workshop.Day, start);
            _cp.AddElement(endSlot, workshop.Day.Select(day => day + 1).Prepend(0), afterWork);
            _cp.AddMaxEquality(end, [start, afterWork]);
            _cp.Add(visit.Start == start).OnlyEnforceIf(isHere);
            _cp.Add(visit.End == end).OnlyEnforceIf(isHere);
        }

        var lengths = offers.ConvertAll(entry => entry.Offer.Length);
        var length = _cp.NewIntVar(lengths.Min(), lengths.Max(), "");
        _teams[index].AddDemand(_cp.NewOptionalIntervalVar(slot, length, endSlot, isHere, ""), 1);
        foreach (var (group, offer) in offers)
        {
            AddOption(new Option(vehicle, group, offer, _cp.NewBoolVar(""), visit), length);
        }

        var literals = _options[^offers.Count..].Select(option => option.IsChosen);
        _cp.AddExactlyOne(literals.Append(isHere.Not()));
    }

    private void AddOption(Option option, IntVar length)
    {
        var (vehicle, index, offer, isChosen, visit) = option;
        var group = _model.Graphs[vehicle].Groups[index];
        var terms = group.Terms;
        _options.Add(option);
        _objective.AddTerm(isChosen, Units(offer.Cost + (_model.CostPerTickAway * offer.Length)));
        _cp.Add(length == offer.Length).OnlyEnforceIf(isChosen);
        _cp.AddLinearConstraint(visit.Arrive, terms.First, terms.Last).OnlyEnforceIf(isChosen);
        var lastStart = Math.Min(terms.MaxStart, _model.Days - 1);
        _cp.AddLinearConstraint(visit.Start, terms.MinStart, lastStart).OnlyEnforceIf(isChosen);
        if (terms.KeepsDriving) _cp.Add(visit.Arrive == visit.Start).OnlyEnforceIf(isChosen);
        foreach (var job in group.Jobs.Where(job => job.MarginAfter < _model.Days))
        {
            var daysInMargin = AnyDay();
            var marginAfter = Math.Max(-1, job.MarginAfter);
            _cp.Add(daysInMargin >= visit.End - 1 - marginAfter).OnlyEnforceIf(isChosen);
            _objective.AddTerm(daysInMargin, Units(job.MarginRate));
        }

        if (terms.MaxEnd < _model.Days) _cp.Add(visit.End <= terms.MaxEnd).OnlyEnforceIf(isChosen);
        AddPenalty(option, group);
    }

    /// <summary>
    /// The penalty is convex in the day of arrival, so a line for each of its pieces bounds it from
    /// below.
    /// </summary>
    private void AddPenalty(Option option, JobGroup group)
    {
        var (_, _, offer, isChosen, visit) = option;
        var early = Units(offer.Earlier) * (group.Ideal - visit.Arrive);
        _cp.Add(visit.Penalty >= early).OnlyEnforceIf(isChosen);
        var bends = group.Jobs.Select(job => job.Due).Append(group.Ideal).Distinct();
        foreach (var day in bends.Where(day => day >= group.Ideal && day < group.Terms.Last))
        {
            var here = group.CostAt(offer, day);
            var slope = Units(group.CostAt(offer, day + 1) - here);
            var line = Units(here - offer.Cost) + (slope * (visit.Arrive - day));
            _cp.Add(visit.Penalty >= line).OnlyEnforceIf(isChosen);
        }
    }

    private IntVar AnyDay() => _cp.NewIntVar(0, _model.Days, "");

    /// <param name="Penalty">
    /// What the visit costs beyond its offer, for not arriving on the ideal day.
    /// </param>
    private sealed record VisitVariables(
        IntVar Arrive, IntVar Start, IntVar End, IntVar Days, IntVar Penalty);

    private sealed record Option(
        int Vehicle, int Group, Offer Offer, BoolVar IsChosen, VisitVariables Visit)
    {
        public Booking Read(CpSatAnswer answer) => new()
        {
            Vehicle = Vehicle,
            Group = Group,
            Workshop = Offer.Workshop,
            Team = -1,
            Arrive = (int)answer.Value(Visit.Arrive),
            Start = (int)answer.Value(Visit.Start),
            End = (int)answer.Value(Visit.End),
        };
    }
}
