namespace Replan.Scheduling.Fleet;

/// <summary>
/// Finds the cheapest workshop and time for one group, at given prices, in the room that a solution
/// leaves.
/// </summary>
internal abstract class VisitFinder(FleetSearchModel model)
{
    protected const double None = double.PositiveInfinity;

    /// <summary>A <see cref="DelayWeight"/> is charged for at most so many days.</summary>
    private const int MostDaysDelayed = 30;

    /// <summary>The harm of each job of a visit that breaks a rule, before its delay.</summary>
    private const int HarmPerJob = 20;

    private const int MostHarmOfVisit = 5000;

    public Weights Weights { get; set; } = new(0, 0, 0);

    /// <summary>
    /// Whether it seeks the least that any visit could cost at these prices, for a bound, and not
    /// one to book.
    /// </summary>
    public bool IsRelaxed { get; set; }

    /// <summary>
    /// Whether a group's best offer goes first in its list, for a tight cutoff next time. No other
    /// thread may be reading it.
    /// </summary>
    public bool Reorders { get; set; }

    /// <summary>Steps taken, for the budget.</summary>
    public long Effort { get; set; }

    /// <summary>Workshops and start days that a certain job may not have.</summary>
    public (SearchJob Job, HashSet<(int Workshop, int Day)> Places)? Barred { get; set; }

    /// <summary>The ticks outside which the vehicle counts as being in another visit.</summary>
    public (int From, int To) Confines { get; set; } = (0, int.MaxValue);

    protected FleetSearchModel Model { get; } = model;

    public static VisitFinder For(
        FleetSearchModel model, FleetSolution solution, PriceList prices) =>
        model.Resolution.IsHours
            ? new HourVisitFinder(model, (HourSolution)solution, (HourPriceList)prices)
            : new DayVisitFinder(model, (DaySolution)solution, (DayPriceList)prices);

    /// <summary>Turns to a vehicle that is free at all times.</summary>
    public abstract void Begin(int vehicle);

    /// <summary>The vehicle is in another visit during these ticks.</summary>
    public abstract void Engage(int from, int to);

    /// <summary>Undoes the latest <see cref="Engage"/>.</summary>
    public abstract void Release(int from, int to);

    /// <summary>The priced cost of a group's best booking below the cutoff, or infinity.</summary>
    public abstract double Find(int index, double cutoff, out Booking booking);

    /// <summary>
    /// The booking where the published plan has the group, if there is still room for it there.
    /// </summary>
    public abstract bool FindPublished(int index, out Booking booking);

    /// <summary>
    /// For a group that no booking can keep every rule for: the earliest that a team and the
    /// vehicle are both free.
    /// </summary>
    public abstract double FindHarmful(int index, out Booking booking);

    /// <summary>
    /// Whether a team is free for a visit on its day and the vehicle can be spared; the booking
    /// says where.
    /// </summary>
    public abstract bool Fits(in Booking visit, out Booking booking);

    /// <summary>Fills in what a search for the cheapest does not need.</summary>
    public void Appraise(ref Booking booking)
    {
        var group = Model.GroupOf(booking);
        booking.Moves = group.Published == 0 ? 0 : group.MovesAt(booking.Place, Model.Resolution);
        foreach (var job in group.Jobs)
        {
            if (job.Delay is not { } delay || job.Published?.Start == booking.Start) continue;
            var days = Model.Resolution.DayOf(booking.Start) - delay.After;
            booking.Moves += delay.MovesPerDay * Math.Clamp(days, 0, MostDaysDelayed);
        }

        Model.Appraise(ref booking);
    }

    /// <summary>The effort of one search, besides that of the days that it looks at.</summary>
    protected static int EffortOf(JobGroup group) => 4 + (2 * group.Offers.Length);

    /// <param name="delay">In days, or in hours for a fleet in hours.</param>
    protected static int HarmOf(JobGroup group, int delay) =>
        Math.Min(MostHarmOfVisit, group.Jobs.Length * (HarmPerJob + delay));

    protected bool IsBarred(JobGroup group, int workshop, int day) =>
        Barred is var (job, places) && group.Jobs.Contains(job) && places.Contains((workshop, day));
}
