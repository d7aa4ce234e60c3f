using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// The solution of a whole-day fleet, in which a visit takes a team for whole slots.
/// </summary>
internal sealed class DaySolution : FleetSolution
{
    /// <summary>By workshop, then team times its days. Null where teams are only counted.</summary>
    private readonly bool[]?[] _busy;

    /// <summary>
    /// By workshop, then slot times its teams: the keys of the bookings being worked on, in no
    /// order.
    /// </summary>
    private readonly int[][] _keys;

    public DaySolution(FleetSearchModel model)
        : base(model)
    {
        Spare = Array.ConvertAll(model.Spare, spare => spare.ToArray());
        _keys = Array.ConvertAll(
            model.Workshops, workshop => new int[workshop.Slots * workshop.Teams]);
        _busy = Array.ConvertAll(model.Workshops, BlockedDays);
    }

    /// <summary>By selection, then day. Below 0, a demand is missed.</summary>
    public int[][] Spare { get; }

    /// <summary>Whether one team is free throughout.</summary>
    /// <param name="team">Asks for a certain one, or is -1; and tells which.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool HasRoom(int index, int slot, int length, ref int team)
    {
        var free = Free[index];
        for (var at = slot; at < slot + length; at++)
        {
            if (free[at] == 0) return false;
        }

        if (_busy[index] is not { } busy) return true;
        var workshop = Model.Workshops[index];
        var start = workshop.Day[slot];
        var end = workshop.EndOf(slot, length);
        var last = team < 0 ? workshop.Teams - 1 : team;
        for (var number = Math.Max(0, team); number <= last; number++)
        {
            var row = number * workshop.Days;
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
        return HasRoom(booking.Workshop, booking.Slot, booking.Length, ref team);
    }

    public override int AnyBookingIn(int workshop, int slot, Rng rng)
    {
        var count = Model.Workshops[workshop].Capacity[slot] - Free[workshop][slot];
        if (count == 0) return -1;
        return _keys[workshop][(slot * Model.Workshops[workshop].Teams) + rng.Next(count)];
    }

    public override bool IsTight(int selection, int day) => Spare[selection][day] <= 0;

    public override void CopyFrom(FleetSolution other)
    {
        base.CopyFrom(other);
        var source = (DaySolution)other;
        for (var row = 0; row < Spare.Length; row++) source.Spare[row].CopyTo(Spare[row], 0);
        for (var workshop = 0; workshop < _keys.Length; workshop++)
        {
            source._keys[workshop].CopyTo(_keys[workshop], 0);
            source._busy[workshop]?.AsSpan().CopyTo(_busy[workshop]);
        }
    }

    protected override bool IsShort(int selection, int from, int to) =>
        Spare[selection].AsSpan(from..to).ContainsAnyInRange(int.MinValue, -1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void OccupyTeam(in Booking booking, int key, int sign)
    {
        var workshop = Model.Workshops[booking.Workshop];
        var free = Free[booking.Workshop];
        var keys = _keys[booking.Workshop];
        for (var slot = booking.Slot; slot < booking.Slot + booking.Length; slot++)
        {
            var at = slot * workshop.Teams;
            var afterLast = at + workshop.Capacity[slot] - free[slot];
            free[slot] -= sign;
            if (sign > 0)
            {
                keys[afterLast] = key;
                continue;
            }

            while (keys[at] != key) at++;
            keys[at] = keys[afterLast - 1];
        }

        if (_busy[booking.Workshop] is not { } busy) return;
        var first = (booking.Team * workshop.Days) + booking.Start;
        busy.AsSpan(first, booking.End - booking.Start).Fill(sign > 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int OccupyVehicle(in Booking booking, int sign)
    {
        var change = 0;
        var duty = Model.DutyOf(booking.Vehicle);
        var from = Math.Max(booking.Arrive, duty.From);
        var to = Math.Min(booking.End, duty.Until);
        foreach (var selection in duty.Selections)
        {
            var spare = Spare[selection];
            for (var day = from; day < to; day++)
            {
                var whileAway = sign > 0 ? spare[day] - 1 : spare[day];
                if (whileAway < 0) change += sign;
                spare[day] -= sign;
            }
        }

        return change;
    }

    private static bool[]? BlockedDays(SearchWorkshop workshop)
    {
        if (!workshop.NamesTeams) return null;
        var blocked = new bool[workshop.Teams * workshop.Days];
        foreach (var (team, from, to) in workshop.Blocks)
        {
            for (var day = Math.Max(0, from); day < Math.Min(workshop.Days, to); day++)
            {
                blocked[(team * workshop.Days) + day] = true;
            }
        }

        return blocked;
    }
}
