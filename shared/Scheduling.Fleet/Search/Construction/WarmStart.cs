namespace Replan.Scheduling.Fleet;

/// <summary>
/// The start of a re-plan: the published visits that can stay, and the rest fitted around them.
/// </summary>
internal sealed class WarmStart(FleetSearchModel model, VehiclePlanner planner)
{
    private const int MovesToMend = 2_000;
    private const int MovesBetweenLooks = 50;

    private readonly FleetSolution _solution = planner.Solution;

    /// <summary>
    /// Makes a few moves around the visits that break a rule, for a re-plan that had no time to
    /// search.
    /// </summary>
    public static void MendRules(RuinAndRecreate moves, Budget budget)
    {
        var solution = moves.Solution;
        for (var made = 0; made < MovesToMend; made += MovesBetweenLooks)
        {
            if (solution.Score.Harm == 0 || budget.IsCancelled) return;
            var harmful = solution.All.Where(booking => booking.Harm > 0)
                .Select(booking => solution.KeyOf(booking))
                .ToList();
            if (harmful.Count == 0) return;
            for (var move = made; move < made + MovesBetweenLooks; move++)
            {
                moves.Step(harmful[move % harmful.Count], temperature: 0);
            }
        }
    }

    /// <summary>
    /// Whether the news frees room or changes prices, so that work far from it might now be better
    /// placed.
    /// </summary>
    public static bool MayGainAnywhere(Brief brief) => brief.News.Any(report => report.Type
        is ReportType.ResourceRestored or ReportType.DemandChanged or ReportType.Retracted
        or ReportType.Unpinned or FleetReports.WorkshopChanged or FleetReports.CostsChanged);

    /// <summary>Fills the planner's solution.</summary>
    /// <returns>
    /// Whether the news disturbs nothing, so that the plan should stand as it is.
    /// </returns>
    public bool Fill(Budget budget)
    {
        BookPublished();
        var weights = planner.Weights;
        var onlyAdds = model.Brief.News.All(report => ReportType.OnlyRestricts(report.Type)
            || report.Type is ReportType.TaskAdded or FleetReports.VehicleAdded);

        // New work may join a visit, but at first nothing moves for its sake.
        var deterringMove = Math.Max(weights.Move, weights.AboveAnyCost);
        if (onlyAdds) planner.Weights = weights with { Move = deterringMove };
        var rng = new Rng(0);
        var allFitGaps = true;
        foreach (var vehicle in Unfinished())
        {
            if (budget.IsCancelled) break;
            Rebook(vehicle, rng);
            allFitGaps &= BookingsOf(vehicle).TrueForAll(FitsGap);
            planner.ChargeTo(budget);
        }

        planner.Weights = weights;
        var shortfall = Math.Round(model.ValueOf(FleetCosts.Shortfall, _solution.Score), 4);
        return onlyAdds && allFitGaps && _solution.Score is { Moves: 0, Harm: 0 }
            && shortfall <= model.Brief.Published?.Objectives.GetValueOrDefault(
                FleetCosts.Shortfall);
    }

    public void BookPublished()
    {
        for (var vehicle = 0; vehicle < model.Vehicles.Length; vehicle++)
        {
            planner.BookPublished(vehicle);
        }
    }

    /// <summary>
    /// Books what a vehicle lacks, around its visits or by planning them all again, whichever is
    /// better.
    /// </summary>
    public void Rebook(int vehicle, Rng rng)
    {
        var stayed = BookingsOf(vehicle);
        var fitted = new List<Booking>();
        planner.Book(vehicle, fitted, rng);
        fitted.AddRange(stayed);
        var scoreIfFitted = _solution.Score;

        foreach (var booking in fitted) _solution.Remove(booking);
        var afresh = new List<Booking>();
        planner.Book(vehicle, afresh, rng);
        if (planner.Weights.Between(scoreIfFitted, _solution.Score) < -Weights.LeastGain) return;

        foreach (var booking in afresh) _solution.Remove(booking);
        foreach (var booking in fitted) _solution.Add(booking);
    }

    /// <summary>The vehicles that have work unbooked.</summary>
    public List<int> Unfinished() =>
    [
        .. Enumerable.Range(0, model.Vehicles.Length)
            .Where(vehicle => BundlesOf(vehicle).Any(bundle => _solution.BookingOf[bundle] < 0)),
    ];

    private IEnumerable<int> BundlesOf(int vehicle) =>
        Enumerable.Range(model.FirstBundle[vehicle], model.Graphs[vehicle].Bundles);

    private List<Booking> BookingsOf(int vehicle) =>
        [.. BundlesOf(vehicle).Where(_solution.IsKey).Select(key => _solution.Bookings[key])];

    /// <summary>
    /// New work fits a gap if it starts as soon after its due day as it could in an empty workshop.
    /// </summary>
    private bool FitsGap(Booking booking)
    {
        var group = model.GroupOf(booking);
        if (group.Published == group.Jobs.Length) return true;
        var soonest = Math.Max(group.Ideal, model.Resolution.DayOf(group.Terms.MinStart));
        return booking.Slot <= model.Workshops[booking.Workshop].SlotAt(soonest);
    }
}
