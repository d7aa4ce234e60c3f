using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// The solution of a fleet in hours, in which every booking has its own team and minutes.
/// </summary>
internal sealed class HourSolution : FleetSolution
{
    private const int PerDay = Resolution.MinutesPerDay;

    private readonly SpareMinutes[] _spare;

    /// <summary>
    /// By workshop, then slot: the key of the first booking that starts in it, or -1.
    /// </summary>
    private readonly int[][] _firstKey;

    /// <summary>By key: that of the next booking that starts in the same slot, or -1.</summary>
    private readonly int[] _nextKey;

    public HourSolution(FleetSearchModel model)
        : base(model)
    {
        Teams = Array.ConvertAll(model.Workshops, workshop => new TeamMinutes(workshop));
        _spare = Array.ConvertAll(model.SpareMinutes, spare => new SpareMinutes(spare));
        _firstKey = Array.ConvertAll(
            model.Workshops, workshop => Enumerable.Repeat(-1, workshop.Slots).ToArray());
        _nextKey = new int[model.Bundles];
    }

    /// <summary>By workshop.</summary>
    public TeamMinutes[] Teams { get; }

    /// <summary>The key of the first booking that starts in a slot, or -1.</summary>
    public int FirstKey(int workshop, int slot) => _firstKey[workshop][slot];

    public int NextKey(int key) => _nextKey[key];

    /// <summary>
    /// The vehicle-minutes of shortfall that one more vehicle's absence would add.
    /// </summary>
    /// <param name="after">Raised to the minute after the last of them.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AddedShortfall(Duty duty, int from, int to, ref int after)
    {
        var minutes = 0;
        from = Math.Max(from, duty.From * PerDay);
        to = Math.Min(to, duty.Until * PerDay);
        foreach (var selection in duty.Selections)
        {
            minutes += _spare[selection].CountUpTo(0, from, to, ref after);
        }

        return minutes;
    }

    public override bool HasRoom(in Booking booking) =>
        Teams[booking.Workshop].NextTaken(booking.Team, booking.Start, booking.End) == booking.End;

    public override int AnyBookingIn(int workshop, int slot, Rng rng)
    {
        var count = 0;
        for (var key = FirstKey(workshop, slot); key >= 0; key = _nextKey[key]) count++;
        if (count == 0) return -1;
        var chosen = FirstKey(workshop, slot);
        for (var steps = rng.Next(count); steps > 0; steps--) chosen = _nextKey[chosen];
        return chosen;
    }

    public override bool IsTight(int selection, int day) =>
        _spare[selection].CountUpTo(0, day * PerDay, (day + 1) * PerDay) > 0;

    public override void CopyFrom(FleetSolution other)
    {
        base.CopyFrom(other);
        var source = (HourSolution)other;
        source._nextKey.CopyTo(_nextKey, 0);
        for (var row = 0; row < _spare.Length; row++) _spare[row].CopyFrom(source._spare[row]);
        for (var workshop = 0; workshop < Teams.Length; workshop++)
        {
            Teams[workshop].CopyFrom(source.Teams[workshop]);
            source._firstKey[workshop].CopyTo(_firstKey[workshop], 0);
        }
    }

    protected override bool IsShort(int selection, int from, int to) =>
        _spare[selection].CountUpTo(-1, from, to) > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void OccupyTeam(in Booking booking, int key, int sign)
    {
        var workshop = booking.Workshop;
        Teams[workshop].Mark(booking.Team, booking.Start, booking.End, isTaken: sign > 0);
        Capacities.CountWork(Free[workshop], Model.Workshops[workshop], booking, -sign);
        if (sign > 0) Link(booking, key);
        else Unlink(booking, key);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int OccupyVehicle(in Booking booking, int sign)
    {
        var change = 0;
        var duty = Model.DutyOf(booking.Vehicle);
        var from = Math.Max(booking.Arrive, duty.From * PerDay);
        var to = Math.Min(booking.End, duty.Until * PerDay);
        var mostSpareIfShort = (short)(sign > 0 ? 0 : -1);
        foreach (var selection in duty.Selections)
        {
            change += sign * _spare[selection].CountUpTo(mostSpareIfShort, from, to);
            _spare[selection].Add((short)-sign, from, to);
        }

        return change;
    }

    private void Link(in Booking booking, int key)
    {
        ref var first = ref _firstKey[booking.Workshop][booking.Slot];
        _nextKey[key] = first;
        first = key;
    }

    private void Unlink(in Booking booking, int key)
    {
        ref var link = ref _firstKey[booking.Workshop][booking.Slot];
        while (link != key) link = ref _nextKey[link];
        link = _nextKey[key];
    }
}
