using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>Jobs of one vehicle that can share a visit.</summary>
internal sealed class JobGroup
{
    /// <summary>The bits in <see cref="Members"/>.</summary>
    public const int Reach = 64;

    private readonly bool _hasMargin;

    /// <summary>In an uncertain group: the day from which no offer grows cheaper.</summary>
    private readonly int _risesFrom;

    /// <param name="workshops">Those that are tried for its vehicle.</param>
    public JobGroup(SearchJob[] jobs, in VisitTerms terms, int[] workshops)
    {
        var firstDue = int.MaxValue;
        var lastDue = int.MinValue;
        foreach (var job in jobs)
        {
            firstDue = Math.Min(firstDue, job.Due);
            lastDue = Math.Max(lastDue, job.Due);
            Published += job.Published is null ? 0 : 1;
            MoveWeight += job.MoveWeight;
            _hasMargin |= job.MarginAfter < VisitTerms.Never;
            IsUncertain |= job.Risk is not null;
        }

        Jobs = jobs;
        Workshops = workshops;
        Terms = terms;
        Ideal = terms.NearestArrival(firstDue);
        FallingDays = Math.Max(0, Math.Min(lastDue, terms.Last) - Ideal);
        Offers = jobs.Length == 0 ? [] : ListOffers();
        if (!IsUncertain || Offers.Length == 0) return;

        var first = terms.First;
        var last = CostShape.LastDayOf(jobs, terms);
        var shapes = Array.ConvertAll(
            Offers, offer => CostShape.Of(jobs, offer.Workshop, first, last));
        Ideal = shapes.Min(shape => shape.FallsUntil);
        FallingDays = 1;
        _risesFrom = shapes.Max(shape => shape.RisesFrom);
        CostsScanned = (long)(last - first + 1) * jobs.Length * Offers.Length;
        for (var i = 0; i < Offers.Length; i++)
        {
            var cost = CostOf(jobs, Offers[i].Workshop, Ideal);
            Offers[i] = Offers[i] with { Cost = cost, Earlier = 0, Later = shapes[i].Least - cost };
        }
    }

    /// <summary>Stands in before a search has turned to any group.</summary>
    public static JobGroup Nothing { get; } = new([], default, []);

    public SearchJob[] Jobs { get; }

    public VisitTerms Terms { get; }

    /// <summary>Those that are tried for its vehicle.</summary>
    public int[] Workshops { get; }

    /// <summary>
    /// Some job has an uncertain failure day, so that its cost is not convex in the day of arrival.
    /// </summary>
    public bool IsUncertain { get; }

    /// <summary>
    /// The effort that it took to find an uncertain group's <see cref="CostShape"/>.
    /// </summary>
    public long CostsScanned { get; }

    /// <summary>
    /// The day of arrival up to which the cost only falls. Without uncertain jobs it is the first
    /// due day, held within the window.
    /// </summary>
    public int Ideal { get; }

    /// <summary>
    /// The days after <see cref="Ideal"/> on which some job is still early, so that the cost might
    /// fall.
    /// </summary>
    public int FallingDays { get; }

    public Offer[] Offers { get; }

    /// <summary>How many of its jobs the published plan has.</summary>
    public int Published { get; }

    /// <summary>How many times the price of a move it costs to move all of those.</summary>
    public int MoveWeight { get; }

    /// <summary>
    /// For a bundle that may be late without limit: the least that it adds to a visit which it
    /// could share only after its <see cref="VisitTerms.LastShared"/> day. Graphs do not list such
    /// visits, so a bound must allow for them.
    /// </summary>
    public (double Cost, int Length)? SharedLate { get; set; }

    /// <summary>The first of its bundles in the vehicle's graph.</summary>
    public int Lead { get; set; }

    /// <summary>Its bundles, as bits from <see cref="Lead"/> on.</summary>
    public ulong Members { get; init; } = 1;

    /// <summary>The group that this one extends by the bundle <see cref="Added"/>, or -1.</summary>
    public int Parent { get; init; } = -1;

    public int Added { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double CostOf(SearchJob[] jobs, int workshop, int arrive)
    {
        var setupCost = jobs[0].Setup.Cost[workshop];
        var cost = setupCost;
        foreach (var job in jobs) cost += job.CostAt(workshop, setupCost, arrive);
        return cost;
    }

    public double CostAt(in Offer offer, int arrive)
    {
        var isLinear = !IsUncertain && arrive <= Ideal && Terms.AllowsArrival(arrive);
        return isLinear
            ? offer.Cost + (offer.Earlier * (Ideal - arrive))
            : CostOf(Jobs, offer.Workshop, arrive);
    }

    public double FailuresAt(int arrive)
    {
        if (!IsUncertain) return 0;
        var failures = 0.0;
        foreach (var job in Jobs) failures += job.Risk?.On(arrive).Failed ?? 0;
        return failures;
    }

    /// <summary>
    /// The least that it costs on a day after the ideal one, or on any later day.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeastCostAfter(in Offer offer, int day)
    {
        if (IsUncertain && day >= _risesFrom) return CostOf(Jobs, offer.Workshop, day);
        return offer.Cost + (offer.Later * (offer.Later < 0 ? FallingDays : day - Ideal));
    }

    /// <summary>The penalty for working through a day that is close to a deadline.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MarginCost(int lastDay)
    {
        if (!_hasMargin) return 0;
        var cost = 0.0;
        foreach (var job in Jobs) cost += job.MarginRate * Math.Max(0, lastDay - job.MarginAfter);
        return cost;
    }

    public bool IsOffered(int workshop) => IndexOf(workshop) >= 0;

    public ref readonly Offer OfferAt(int workshop) => ref Offers[IndexOf(workshop)];

    public bool Holds(int bundle) =>
        bundle - Lead is >= 0 and < Reach && ((Members >> (bundle - Lead)) & 1) != 0;

    /// <summary>Puts a workshop's offer first, so that it is tried first.</summary>
    public void Favour(int workshop)
    {
        var at = IndexOf(workshop);
        (Offers[0], Offers[at]) = (Offers[at], Offers[0]);
    }

    /// <summary>The weight of the jobs that would leave their published place.</summary>
    public int MovesAt(in Place place, Resolution resolution)
    {
        var moves = 0;
        foreach (var job in Jobs)
        {
            if (job.Published is not { } at || at == place) continue;

            // Another hour or team on the same day upsets nobody's week, however soon it is.
            var isSameDay = resolution.DayOf(at.Start) == resolution.DayOf(place.Start)
                && (at.Workshop == place.Workshop || !resolution.IsHours);
            moves += isSameDay ? Math.Min(1, job.MoveWeight) : job.MoveWeight;
        }

        return moves;
    }

    private int IndexOf(int workshop)
    {
        for (var at = 0; at < Offers.Length; at++)
        {
            if (Offers[at].Workshop == workshop) return at;
        }

        return -1;
    }

    private Offer[] ListOffers()
    {
        Span<Offer> offers = stackalloc Offer[Workshops.Length];
        var count = 0;
        foreach (var workshop in Workshops)
        {
            if (PriceAt(workshop) is { } offer) offers[count++] = offer;
        }

        return [.. offers[..count]];
    }

    /// <summary>Null where the workshop cannot do every job.</summary>
    private Offer? PriceAt(int workshop)
    {
        var setup = Jobs[0].Setup.Cost[workshop];
        var length = Jobs[0].Setup.Time[workshop];
        var cost = setup;
        var earlier = 0.0;
        var later = 0.0;
        foreach (var job in Jobs)
        {
            if (job.Repair.Time[workshop] < 0) return null;
            var lifeLost = (job.Repair.Worth[workshop] + setup) * job.PerLife;
            length += job.Repair.Time[workshop];
            cost += job.CostAt(workshop, setup, Ideal);
            earlier += lifeLost;
            later += Ideal < job.Due ? -lifeLost : job.LateRate(workshop);
        }

        return new Offer(workshop, length, cost, earlier, later);
    }
}

/// <summary>
/// What a visit costs at one workshop. Unless its group is uncertain, its cost is convex in the day
/// of arrival.
/// </summary>
/// <param name="Length">In working ticks.</param>
/// <param name="Cost">
/// Setup, repairs and penalties, on arrival at the group's <see cref="JobGroup.Ideal"/> day.
/// </param>
/// <param name="Earlier">The extra cost of each day before that; 0 in an uncertain group.</param>
/// <param name="Later">
/// The extra cost of the first day after it; in an uncertain group, of the cheapest day.
/// </param>
internal readonly record struct Offer(
    int Workshop, int Length, double Cost, double Earlier, double Later);
