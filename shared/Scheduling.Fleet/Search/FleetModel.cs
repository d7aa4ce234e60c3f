using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>The demands that a vehicle counts towards, on the days [From, Until) on which it is in the fleet.</summary>
internal sealed record Duty(int[] Selections, int From, int Until);

/// <summary>How many more vehicles can be away during the model's ticks [From, To) before a demand is missed.</summary>
internal readonly record struct SpareLevel(int From, int To, int Spare);

/// <summary>
/// The open part of a fleet problem in dense numbers, with workshops and vehicles in id order. Day 0 is now, or the day
/// since which a vehicle has been waiting.
/// </summary>
internal sealed class FleetModel
{
    /// <summary>About 400 MB. Once the menus hold this many offers, the remaining vehicles get lean ones.</summary>
    private const int MostOffers = 12_000_000;

    /// <summary>The spare vehicles on a day with no demand.</summary>
    public const int NoDemand = int.MaxValue / 2;

    /// <param name="keepsPublished">Whether it matters where the published plan has each task.</param>
    public FleetModel(Brief<FleetProblem> brief, Budget budget, int threads, bool keepsPublished)
    {
        Brief = brief;
        Standing = Standing.Of(brief);
        Resolution = Standing.Resolution;
        CostPerTickAway = brief.Problem.CostPerDayAway / Resolution.TicksPerDay;
        CostPerTickWaiting = Standing.Rates.Urgent / Resolution.TicksPerDay;
        Origin = Standing.Open.Values.Select(open => open.First).Append(Standing.Today).Min();
        Workshop[] workshops = [.. brief.Problem.Workshops.OrderBy(workshop => workshop.Id, IdOrder.Instance)];
        Vehicles = [.. brief.Problem.Vehicles.OrderBy(vehicle => vehicle.Id, IdOrder.Instance)];
        var reader = new JobReader(brief, workshops, Origin, keepsPublished);
        Jobs = Array.ConvertAll(Vehicles, reader.JobsOf);
        Shops = ShopLayout.Of(brief, workshops, reader, Jobs, Origin);
        Days = Shops[0].Days;
        Begun = new Bill(brief, Standing.VisitsIn(Standing.Kept.Values.OrderBy(row => row.Task, StringComparer.Ordinal)));
        BusyHours = new OpeningHours(Shops.Min(shop => shop.Hours.Opens), Shops.Max(shop => shop.Hours.Closes));
        var levels = Begun.Supplies.ConvertAll(SpareLevelsOf);
        Spare = [.. levels.Select(SpareByDay)];
        SpareMinutes = Resolution.IsHours ? [.. levels.Select(own => new SpareMinutes(own, Days))] : [];
        (Duties, DutyOf) = FindDuties();
        Menus = new Menu[Vehicles.Length];
        Inseparable = new (Group, Group)?[Vehicles.Length];

        // A re-plan that is a little late is better than one that drops published work for want of time.
        var isRepair = keepsPublished && brief.Published is not null;
        var workers = Standing.Open.Count < 1000 ? 1 : threads;
        budget.InParallel(workers, (worker, own) => BuildMenus(worker, workers, isRepair, own));
        IsWhole = Jobs.Zip(Menus).All(vehicle => vehicle.First.Count == 0 || vehicle.Second.Bundles > 0);
        FirstBundle = new int[Vehicles.Length + 1];
        for (var vehicle = 0; vehicle < Vehicles.Length; vehicle++)
        {
            FirstBundle[vehicle + 1] = FirstBundle[vehicle] + Menus[vehicle].Bundles;
        }
    }

    public Brief<FleetProblem> Brief { get; }

    public Standing Standing { get; }

    /// <summary>The plan's day of the model's day 0.</summary>
    public int Origin { get; }

    public int Days { get; }

    public Resolution Resolution { get; }

    public double CostPerTickAway { get; }

    /// <summary>The penalty, besides downtime, for standing at a workshop before the work starts.</summary>
    public double CostPerTickWaiting { get; }

    /// <summary>The part of a day in which some workshop works. Only then do vehicles compete for a demand.</summary>
    public OpeningHours BusyHours { get; }

    public Garage[] Shops { get; }

    public Vehicle[] Vehicles { get; }

    /// <summary>By vehicle.</summary>
    public List<Job>[] Jobs { get; }

    /// <summary>By vehicle. Empty for those that an interrupted solve did not get to.</summary>
    public Menu[] Menus { get; }

    /// <summary>By vehicle: two bundles that must share a visit and cannot.</summary>
    public (Group A, Group B)?[] Inseparable { get; }

    /// <summary>By vehicle: the number of its first bundle among those of the whole fleet.</summary>
    public int[] FirstBundle { get; }

    public int Bundles => FirstBundle[^1];

    /// <summary>The cost of begun work, and the shortfall that no plan can avoid.</summary>
    public Bill Begun { get; }

    /// <summary>By selection, then day: the vehicle-ticks of <see cref="BusyHours"/> that its demands can spare.</summary>
    public int[][] Spare { get; }

    /// <summary>By selection; empty in a whole-day fleet.</summary>
    public SpareMinutes[] SpareMinutes { get; }

    public Duty[] Duties { get; }

    /// <summary>By vehicle: its index in <see cref="Duties"/>.</summary>
    public int[] DutyOf { get; }

    /// <summary>Every vehicle with open work has its menu.</summary>
    public bool IsWhole { get; }

    /// <summary>In all the menus: the size of one pass over the fleet.</summary>
    public long Offers => Menus.Sum(menu => menu.Groups.Sum(group => (long)group.Offers.Length));

    public string Describe(int tick) => Brief.Describe(TimeOf(tick));

    /// <summary>The plan's time of one of the model's ticks.</summary>
    public double TimeOf(int tick) => Resolution.ToDays(Resolution.StartOf(Origin) + tick);

    /// <summary>A visit's setup, repairs and penalties: all but its downtime.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double CostOf(in Booking visit)
    {
        var group = Menus[visit.Vehicle].Groups[visit.Group];
        var lastDay = Resolution.DayOf(Math.Max(visit.Start, visit.End - 1));
        return group.CostAt(group.OfferAt(visit.Shop), Resolution.DayOf(visit.Arrive))
            + (CostPerTickWaiting * (visit.Start - visit.Arrive))
            + (lastDay > Resolution.DayOf(visit.Start) ? CostOfCarryingOver(group.Terms, visit.Shop, visit.Length) : 0)
            + group.MarginCost(lastDay);
    }

    /// <summary>The penalty for keeping a vehicle that could drive overnight, for work that would fit in one day.</summary>
    public double CostOfCarryingOver(in Terms terms, int shop, int length) =>
        terms.HasArrived || length > Shops[shop].Hours.Length ? 0 : Standing.Rates.Urgent;

    private List<SpareLevel> SpareLevelsOf(Supply supply)
    {
        var origin = Resolution.StartOf(Origin);
        var levels = supply.Levels.Where(level => level.Needed > 0).Select(level => new SpareLevel(
            Math.Max(0, level.From - origin),
            Math.Min(Resolution.StartOf(Days), level.To - origin),
            (int)Math.Max(0, level.OnRoad - level.Needed)));
        return [.. levels.Where(level => level.From < level.To)];
    }

    private int[] SpareByDay(List<SpareLevel> levels)
    {
        var spare = new int[Days];
        Array.Fill(spare, NoDemand);
        foreach (var level in levels)
        {
            for (var day = Resolution.DayOf(level.From); Resolution.StartOf(day) < level.To; day++)
            {
                var midnight = Resolution.StartOf(day);
                var ticks = Math.Min(level.To, midnight + BusyHours.Closes) - Math.Max(level.From, midnight + BusyHours.Opens);
                if (spare[day] == NoDemand) spare[day] = 0;
                spare[day] += level.Spare * Math.Max(0, ticks);
            }
        }

        return spare;
    }

    private (Duty[] Duties, int[] DutyOf) FindDuties()
    {
        var duties = new List<Duty>();
        var known = new Dictionary<(string, int, int), int>();
        var dutyOf = Array.ConvertAll(Vehicles, vehicle =>
        {
            int[] selections =
                [.. Enumerable.Range(0, Spare.Length).Where(index => Begun.Supplies[index].Selection.Holds(vehicle))];
            var duty =
                new Duty(selections, Math.Max(0, vehicle.From - Origin ?? 0), Math.Min(Days, vehicle.Until - Origin ?? Days));
            var key = (string.Join(' ', selections), duty.From, duty.Until);
            if (known.TryAdd(key, duties.Count)) duties.Add(duty);
            return known[key];
        });
        return ([.. duties], dutyOf);
    }

    private void BuildMenus(int worker, int workers, bool isRepair, Budget budget)
    {
        // Listing must leave time to plan, and must not depend on the clock under a work limit.
        var offers = 0L;
        var listing = budget.Part(0.4);
        for (var vehicle = worker; vehicle < Vehicles.Length; vehicle += workers)
        {
            var index = vehicle;
            if ((isRepair ? budget.IsCancelled : budget.IsInterrupted) || Jobs[vehicle].Count == 0)
            {
                Menus[vehicle] = Menu.Empty;
                continue;
            }

            var bundles = Bundling.Of(Jobs[vehicle], Shops, Resolution, (a, b) => Inseparable[index] ??= (a, b));
            var isLean = offers > MostOffers / workers || (!budget.IsRepeatable && listing.IsOver);
            Menus[vehicle] = MenuBuilder.Build(bundles, isLean);
            var listed = Menus[vehicle].Groups.Sum(group => group.Offers.Length);
            offers += listed;
            budget.Spend((0.001 * Menus[vehicle].Groups.Length) + (0.0001 * listed));
        }
    }
}
