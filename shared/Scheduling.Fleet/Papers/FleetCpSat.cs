using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// The baseline: the same problem as a CP-SAT model. Each group at each workshop is a literal, each bundle is covered once,
/// and the visit that a bundle leads is an optional interval on its vehicle, its workshop and its demands.
/// </summary>
internal sealed class FleetCpSat
{
    /// <summary>The model's units in a unit of cost.</summary>
    private const double Scale = 10_000;

    private const int MostOffers = 250_000;

    private readonly FleetModel _fleet;
    private readonly CpModel _model = new();
    private readonly LinearExprBuilder _objective = LinearExpr.NewBuilder();
    private readonly List<Option> _options = [];
    private readonly CumulativeConstraint[] _teams;
    private readonly CumulativeConstraint[] _demands;

    private FleetCpSat(FleetModel fleet, Budget budget)
    {
        _fleet = fleet;
        _teams = Array.ConvertAll(fleet.Shops, shop => _model.AddCumulative(shop.Teams));
        _demands = Array.ConvertAll(fleet.Spare, AddDemand);
        for (var vehicle = 0; vehicle < fleet.Vehicles.Length && !budget.IsInterrupted; vehicle++) AddVehicle(vehicle);
        _model.Minimize(_objective);
    }

    public static Outcome Solve(Brief<FleetProblem> brief, SearchSettings settings)
    {
        if (settings.Objectives is not [{ Name: Bill.TotalCost }])
        {
            throw new BadInputException("objectives", $"cp-sat minimises {Bill.TotalCost} only");
        }

        var fleet = FirstPlans.ModelFor(brief, settings);
        if (fleet.Offers is > MostOffers and var offers)
        {
            throw new BadInputException(
                "method", $"cp-sat takes up to {MostOffers} choices of group and workshop, and this fleet has {offers}");
        }

        if (new Clashes(fleet).Find() is [_, ..] clashes) return new Outcome([]) { Clashes = clashes };
        var built = new FleetCpSat(fleet, settings.Budget);
        var answer = new CpSatRun(settings) { Found = value => value / Scale }.Solve(built._model);
        if (!answer.HasSolution) return new Outcome([]);
        var plan = PlanWriter.Write(
            fleet, built._options.Where(option => answer.IsTrue(option.IsChosen)).Select(option => option.Read(answer)));

        // Rounding the coefficients moves each visit's cost by less than a unit for each day of the model.
        var isExact = fleet.Menus.All(menu => menu.IsComplete && menu.Groups.All(group => group.SharedLate is null))
            && fleet.Duties.All(duty => duty.From == 0 && duty.Until == fleet.Days);
        var bound = ((answer.Bound ?? 0) - ((double)fleet.Bundles * (fleet.Days + 2))) / Scale;
        var bill = new Bill(brief, fleet.Standing.VisitsIn(plan.Assignments));
        var isServed = bill.Objectives[Bill.Shortfall] == fleet.Begun.Objectives[Bill.Shortfall];
        return new Outcome([plan])
        {
            Bounds = isExact && isServed ? new Dictionary<string, double> { [Bill.TotalCost] = Math.Max(0, bound) } : [],
        };
    }

    private static long Units(double cost) => (long)Math.Round(Scale * cost);

    /// <summary>
    /// The whole fleet is the capacity, and on each day of a demand all but the spare and the missed vehicles are taken.
    /// </summary>
    private CumulativeConstraint AddDemand(int[] spare)
    {
        var size = _fleet.Vehicles.Length;
        var price = Units(Weights.Strict(_fleet, _fleet.CostPerTickAway, 0).Shortfall / 100);
        var demand = _model.AddCumulative(size);
        foreach (var day in Enumerable.Range(0, spare.Length).Where(day => spare[day] < size))
        {
            var missed = _model.NewIntVar(0, size - spare[day], "");
            demand.AddDemand(_model.NewFixedSizeIntervalVar(day, 1, ""), size - spare[day] - missed);
            _objective.AddTerm(missed, price);
        }

        return demand;
    }

    private void AddVehicle(int vehicle)
    {
        var menu = _fleet.Menus[vehicle];
        var away = new List<IntervalVar>();
        var first = _options.Count;
        foreach (var led in Enumerable.Range(0, menu.Groups.Length).GroupBy(group => menu.Groups[group].Lead))
        {
            var terms = menu.Groups[led.Key].Terms;
            var arrive = _model.NewIntVar(terms.First, Math.Max(terms.First, Math.Min(terms.Last, _fleet.Days)), "");
            var visit = new Stay(arrive, AnyDay(), AnyDay(), AnyDay(), _model.NewIntVar(-Units(1e7), Units(1e9), ""));
            var isLed = _model.NewBoolVar("");
            var from = _options.Count;
            foreach (var atShop in led.SelectMany(group => menu.Groups[group].Offers.Select(offer => (group, offer)))
                .GroupBy(entry => entry.offer.Shop))
            {
                AddWorkshop(vehicle, visit, atShop.Key, [.. atShop]);
            }

            var options = _options[from..];
            _model.AddExactlyOne(options.Select(option => option.IsChosen).Append(isLed.Not()));
            away.Add(_model.NewOptionalIntervalVar(visit.Arrive, visit.Days, visit.End, isLed, ""));
            var idle = AnyDay();
            _model.Add(visit.Days == idle + LinearExpr.WeightedSum(
                options.Select(option => option.IsChosen), options.Select(option => option.Offer.Length)));
            _model.Add(visit.Arrive <= visit.Start);
            _model.Add(visit.Penalty >= 0).OnlyEnforceIf(
                options.TrueForAll(option => option.Offer.Later >= 0) ? [] : [isLed.Not()]);
            _objective.AddTerm(idle, Units(_fleet.CostPerTickAway)).Add(visit.Penalty);
            foreach (var selection in _fleet.Duties[_fleet.DutyOf[vehicle]].Selections)
            {
                _demands[selection].AddDemand(away[^1], 1);
            }
        }

        _model.AddNoOverlap(away);
        for (var bundle = 0; bundle < menu.Bundles; bundle++)
        {
            _model.AddExactlyOne(_options[first..].Where(option => menu.Groups[option.Group].Holds(bundle))
                .Select(option => (ILiteral)option.IsChosen));
        }
    }

    /// <summary>
    /// Teams are counted in the workshop's working days, which tables tie to the calendar where the two differ.
    /// </summary>
    private void AddWorkshop(int vehicle, Stay visit, int index, List<(int Group, Offer Offer)> offers)
    {
        var shop = _fleet.Shops[index];
        var isHere = _model.NewBoolVar("");
        var slot = visit.Start;
        var endSlot = visit.End;
        if (shop.Day.Length < shop.Days)
        {
            slot = _model.NewIntVar(0, shop.Day.Length - 1, "");
            endSlot = _model.NewIntVar(0, shop.Day.Length, "");
            var start = AnyDay();
            var afterWork = AnyDay();
            var end = AnyDay();
            _model.AddElement(slot, shop.Day, start);
            _model.AddElement(endSlot, shop.Day.Select(day => day + 1).Prepend(0), afterWork);
            _model.AddMaxEquality(end, [start, afterWork]);
            _model.Add(visit.Start == start).OnlyEnforceIf(isHere);
            _model.Add(visit.End == end).OnlyEnforceIf(isHere);
        }

        var length = _model.NewIntVar(offers.Min(entry => entry.Offer.Length), offers.Max(entry => entry.Offer.Length), "");
        _teams[index].AddDemand(_model.NewOptionalIntervalVar(slot, length, endSlot, isHere, ""), 1);
        foreach (var (group, offer) in offers) AddOption(new Option(vehicle, group, offer, _model.NewBoolVar(""), visit), length);
        _model.AddExactlyOne(_options[^offers.Count..].Select(option => option.IsChosen).Append(isHere.Not()));
    }

    /// <summary>The penalty is convex in the day of arrival, so a line for each of its pieces bounds it from below.</summary>
    private void AddOption(Option option, IntVar length)
    {
        var group = _fleet.Menus[option.Vehicle].Groups[option.Group];
        var offer = option.Offer;
        var visit = option.Stay;
        var isChosen = option.IsChosen;
        var terms = group.Terms;
        _options.Add(option);
        _objective.AddTerm(isChosen, Units(offer.Cost + (_fleet.CostPerTickAway * offer.Length)));
        _model.Add(length == offer.Length).OnlyEnforceIf(isChosen);
        _model.AddLinearConstraint(visit.Arrive, terms.First, terms.Last).OnlyEnforceIf(isChosen);
        _model.AddLinearConstraint(visit.Start, terms.MinStart, Math.Min(terms.MaxStart, _fleet.Days - 1))
            .OnlyEnforceIf(isChosen);
        if (terms.KeepsDriving) _model.Add(visit.Arrive == visit.Start).OnlyEnforceIf(isChosen);
        foreach (var job in group.Jobs.Where(job => job.MarginAfter < _fleet.Days))
        {
            var daysInMargin = AnyDay();
            _model.Add(daysInMargin >= visit.End - 1 - Math.Max(-1, job.MarginAfter)).OnlyEnforceIf(isChosen);
            _objective.AddTerm(daysInMargin, Units(job.MarginRate));
        }

        if (terms.MaxEnd < _fleet.Days) _model.Add(visit.End <= terms.MaxEnd).OnlyEnforceIf(isChosen);
        _model.Add(visit.Penalty >= Units(offer.Earlier) * (group.Ideal - visit.Arrive)).OnlyEnforceIf(isChosen);
        foreach (var day in group.Jobs.Select(job => job.Due).Append(group.Ideal).Distinct()
            .Where(day => day >= group.Ideal && day < terms.Last))
        {
            var here = group.CostAt(offer, day);
            var next = group.CostAt(offer, day + 1);
            _model.Add(visit.Penalty >= Units(here - offer.Cost) + (Units(next - here) * (visit.Arrive - day)))
                .OnlyEnforceIf(isChosen);
        }
    }

    private IntVar AnyDay() => _model.NewIntVar(0, _fleet.Days, "");

    /// <param name="Penalty">What the visit costs beyond its offer, for not arriving on the ideal day.</param>
    private sealed record Stay(IntVar Arrive, IntVar Start, IntVar End, IntVar Days, IntVar Penalty);

    private sealed record Option(int Vehicle, int Group, Offer Offer, BoolVar IsChosen, Stay Stay)
    {
        public Booking Read(CpSatAnswer answer) => new()
        {
            Vehicle = Vehicle,
            Group = Group,
            Shop = Offer.Shop,
            Team = -1,
            Arrive = (int)answer.Value(Stay.Arrive),
            Start = (int)answer.Value(Stay.Start),
            End = (int)answer.Value(Stay.End),
        };
    }
}
