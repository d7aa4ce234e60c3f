using System.Runtime.InteropServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// The keys of the bookings that moves start from. The more a booking hurts, the more often it is
/// listed.
/// </summary>
internal sealed class SeedList
{
    /// <summary>For a visit that breaks a rule or misses a demand.</summary>
    private const int UrgentWeight = 8;

    private const int WaitingWeight = 2;

    /// <summary>
    /// Late visits are listed as often as all others together, but each at most so often.
    /// </summary>
    private const int MostLateWeight = 100;

    private readonly FleetSearchModel _model;
    private readonly List<int> _keys = [];
    private readonly List<int> _late = [];

    /// <summary>By vehicle: whether the news is about it.</summary>
    private readonly bool[] _isInNews;

    public SeedList(FleetSearchModel model)
    {
        _model = model;
        var tasks = model.Commitments.Tasks;
        var inNews = model.Brief.News.Select(report => FleetReports.VehicleIn(report, tasks))
            .ToHashSet();
        _isInNews = Array.ConvertAll(model.Vehicles, vehicle => inNews.Contains(vehicle.Id));
    }

    public int Count => _keys.Count;

    public int this[int index] => _keys[index];

    /// <param name="isLocal">List only what a re-plan's news disturbs, each once.</param>
    public void Fill(FleetSolution solution, bool isLocal)
    {
        _keys.Clear();
        _late.Clear();
        for (var key = 0; key < _model.Bundles; key++)
        {
            if (!solution.IsKey(key)) continue;
            ref readonly var booking = ref solution.Bookings[key];
            var isUrgent = booking.Harm > 0 || solution.MissesDemand(booking);
            if (!isLocal && IsLateOnRoad(booking)) _late.Add(key);
            for (var times = WeightOf(booking, isUrgent, isLocal); times > 0; times--)
            {
                _keys.Add(key);
            }
        }

        // A few late visits among thousands may cost more than all the others could save.
        var lateWeight = Math.Min(MostLateWeight, _keys.Count / Math.Max(1, _late.Count));
        for (var times = 0; times < lateWeight; times++) _keys.AddRange(_late);
    }

    public void SortByStart(FleetSolution solution)
    {
        var starts = new int[_keys.Count];
        for (var i = 0; i < starts.Length; i++) starts[i] = solution.Bookings[_keys[i]].Start;
        starts.AsSpan().Sort(CollectionsMarshal.AsSpan(_keys));
    }

    private int WeightOf(in Booking booking, bool isUrgent, bool isLocal)
    {
        if (isLocal) return isUrgent || IsDisturbed(booking) ? 1 : 0;
        if (isUrgent) return UrgentWeight;
        return booking.Arrive < booking.Start ? WaitingWeight : 1;
    }

    private bool IsLateOnRoad(in Booking booking)
    {
        var group = _model.GroupOf(booking);
        if (!group.Terms.KeepsDriving) return false;
        var day = _model.Resolution.DayOf(booking.Start);
        var firstDay = Math.Max(group.Terms.First, _model.Resolution.DayOf(group.Terms.MinStart));
        var couldBeSooner = booking.Slot > _model.Workshops[booking.Workshop].SlotAt(firstDay);
        return couldBeSooner && (day > group.Ideal || group.MarginCost(day) > 0);
    }

    private bool IsDisturbed(in Booking booking)
    {
        var group = _model.GroupOf(booking);
        var hasNewWork = group.Published < group.Jobs.Length;
        var isLate = _model.Resolution.DayOf(booking.Start) > group.Ideal;
        return booking.Moves > 0 || hasNewWork || isLate || _isInNews[booking.Vehicle];
    }
}
