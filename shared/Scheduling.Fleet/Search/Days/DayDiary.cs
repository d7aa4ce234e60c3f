using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>The diary of a whole-day fleet, in which a visit takes a team for whole slots.</summary>
internal sealed class DayDiary : Diary
{
    /// <summary>By workshop, then team times its days. Null where teams are only counted.</summary>
    private readonly bool[]?[] _busy;

    /// <summary>By workshop, then slot times its teams: the bookings being worked on, in no order.</summary>
    private readonly int[][] _guests;

    public DayDiary(FleetModel model)
        : base(model)
    {
        Spare = Array.ConvertAll(model.Spare, spare => spare.ToArray());
        _guests = Array.ConvertAll(model.Shops, shop => new int[shop.Day.Length * shop.Teams]);
        _busy = Array.ConvertAll(model.Shops, shop => shop.NamesTeams ? BlockedDays(shop) : null);
    }

    /// <summary>By selection, then day. Below 0, a demand is missed.</summary>
    public int[][] Spare { get; }

    /// <summary>
    /// Whether one team is free throughout; <paramref name="team"/> asks for a certain one, or is -1, and tells which.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool HasRoom(int shop, int slot, int length, ref int team)
    {
        var free = Free[shop];
        for (var at = slot; at < slot + length; at++)
        {
            if (free[at] == 0) return false;
        }

        if (_busy[shop] is not { } busy) return true;
        var garage = Model.Shops[shop];
        var start = garage.Day[slot];
        var end = garage.EndOf(slot, length);
        var last = team < 0 ? garage.Teams - 1 : team;
        for (var number = Math.Max(0, team); number <= last; number++)
        {
            var row = number * garage.Days;
            var day = start;
            while (day < end && !busy[row + day]) day++;
            if (day < end) continue;
            team = number;
            return true;
        }

        return false;
    }

    public override bool HasRoom(in Booking booking)
    {
        var team = booking.Team;
        return HasRoom(booking.Shop, booking.Slot, booking.Length, ref team);
    }

    public override int AnyGuest(int shop, int slot, Rng rng)
    {
        var garage = Model.Shops[shop];
        var count = garage.Capacity[slot] - Free[shop][slot];
        return count == 0 ? -1 : _guests[shop][(slot * garage.Teams) + rng.Next(count)];
    }

    public override bool IsTight(int selection, int day) => Spare[selection][day] <= 0;

    public override void CopyFrom(Diary other)
    {
        base.CopyFrom(other);
        var source = (DayDiary)other;
        for (var selection = 0; selection < Spare.Length; selection++) source.Spare[selection].CopyTo(Spare[selection], 0);
        for (var shop = 0; shop < _guests.Length; shop++)
        {
            source._guests[shop].CopyTo(_guests[shop], 0);
            source._busy[shop]?.AsSpan().CopyTo(_busy[shop]);
        }
    }

    protected override bool IsMissed(int selection, int from, int to) =>
        Spare[selection].AsSpan(from..to).ContainsAnyInRange(int.MinValue, -1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int Occupy(in Booking booking, int key, int sign)
    {
        var shop = Model.Shops[booking.Shop];
        var free = Free[booking.Shop];
        var guests = _guests[booking.Shop];
        for (var slot = booking.Slot; slot < booking.Slot + booking.Length; slot++)
        {
            var at = slot * shop.Teams;
            var next = at + shop.Capacity[slot] - free[slot];
            free[slot] -= sign;
            if (sign > 0)
            {
                guests[next] = key;
                continue;
            }

            while (guests[at] != key) at++;
            guests[at] = guests[next - 1];
        }

        _busy[booking.Shop]?.AsSpan((booking.Team * shop.Days) + booking.Start, booking.End - booking.Start).Fill(sign > 0);

        var missed = 0;
        var duty = Model.Duties[Model.DutyOf[booking.Vehicle]];
        foreach (var selection in duty.Selections)
        {
            var spare = Spare[selection];
            for (var day = Math.Max(booking.Arrive, duty.From); day < Math.Min(booking.End, duty.Until); day++)
            {
                if (sign > 0 ? --spare[day] < 0 : spare[day]++ < 0) missed += sign;
            }
        }

        return missed;
    }

    private static bool[] BlockedDays(Garage shop)
    {
        var blocked = new bool[shop.Teams * shop.Days];
        foreach (var (team, from, to) in shop.Blocks)
        {
            for (var day = Math.Max(0, from); day < Math.Min(shop.Days, to); day++) blocked[(team * shop.Days) + day] = true;
        }

        return blocked;
    }
}
