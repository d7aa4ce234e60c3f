using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>The diary of a fleet in hours, in which every booking has its own team and minutes.</summary>
internal sealed class HourDiary : Diary
{
    private const int PerDay = Resolution.MinutesPerDay;

    private readonly SpareMinutes[] _spare;

    /// <summary>By workshop, then slot: the first of the bookings that start in it, or -1.</summary>
    private readonly int[][] _firstGuest;

    /// <summary>By booking: the next that starts in the same slot, or -1.</summary>
    private readonly int[] _nextGuest;

    public HourDiary(FleetModel model)
        : base(model)
    {
        Teams = Array.ConvertAll(model.Shops, shop => new TeamMinutes(shop));
        _spare = Array.ConvertAll(model.SpareMinutes, spare => new SpareMinutes(spare));
        _firstGuest = Array.ConvertAll(model.Shops, shop => Enumerable.Repeat(-1, shop.Day.Length).ToArray());
        _nextGuest = new int[model.Bundles];
    }

    /// <summary>By workshop.</summary>
    public TeamMinutes[] Teams { get; }

    /// <summary>The first of the bookings that start in a slot, or -1.</summary>
    public int FirstGuest(int shop, int slot) => _firstGuest[shop][slot];

    public int NextGuest(int key) => _nextGuest[key];

    /// <summary>The vehicle-minutes of shortfall that one more vehicle's absence would add.</summary>
    /// <param name="after">Raised to the minute after the last of them.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WouldMiss(Duty duty, int from, int to, ref int after)
    {
        var missed = 0;
        from = Math.Max(from, duty.From * PerDay);
        to = Math.Min(to, duty.Until * PerDay);
        foreach (var selection in duty.Selections) missed += _spare[selection].CountUpTo(0, from, to, ref after);
        return missed;
    }

    public override bool HasRoom(in Booking booking) =>
        Teams[booking.Shop].NextTaken(booking.Team, booking.Start, booking.End) == booking.End;

    public override int AnyGuest(int shop, int slot, Rng rng)
    {
        var count = 0;
        for (var guest = FirstGuest(shop, slot); guest >= 0; guest = _nextGuest[guest]) count++;
        var chosen = FirstGuest(shop, slot);
        for (var steps = count == 0 ? 0 : rng.Next(count); steps > 0; steps--) chosen = _nextGuest[chosen];
        return chosen;
    }

    public override bool IsTight(int selection, int day) => _spare[selection].CountUpTo(0, day * PerDay, (day + 1) * PerDay) > 0;

    public override void CopyFrom(Diary other)
    {
        base.CopyFrom(other);
        var source = (HourDiary)other;
        source._nextGuest.CopyTo(_nextGuest, 0);
        for (var selection = 0; selection < _spare.Length; selection++) _spare[selection].CopyFrom(source._spare[selection]);
        for (var shop = 0; shop < Teams.Length; shop++)
        {
            Teams[shop].CopyFrom(source.Teams[shop]);
            source._firstGuest[shop].CopyTo(_firstGuest[shop], 0);
        }
    }

    protected override bool IsMissed(int selection, int from, int to) => _spare[selection].CountUpTo(-1, from, to) > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int Occupy(in Booking booking, int key, int sign)
    {
        Teams[booking.Shop].Mark(booking.Team, booking.Start, booking.End, isTaken: sign > 0);
        Capacities.CountWork(Free[booking.Shop], Model.Shops[booking.Shop], booking, -sign);
        if (sign > 0) Link(booking, key);
        else Unlink(booking, key);

        var missed = 0;
        var duty = Model.Duties[Model.DutyOf[booking.Vehicle]];
        var from = Math.Max(booking.Arrive, duty.From * PerDay);
        var to = Math.Min(booking.End, duty.Until * PerDay);
        foreach (var selection in duty.Selections)
        {
            missed += sign * _spare[selection].CountUpTo((short)(sign > 0 ? 0 : -1), from, to);
            _spare[selection].Add((short)-sign, from, to);
        }

        return missed;
    }

    private void Link(in Booking booking, int key)
    {
        ref var first = ref _firstGuest[booking.Shop][booking.Slot];
        _nextGuest[key] = first;
        first = key;
    }

    private void Unlink(in Booking booking, int key)
    {
        ref var link = ref _firstGuest[booking.Shop][booking.Slot];
        while (link != key) link = ref _nextGuest[link];
        link = _nextGuest[key];
    }
}
