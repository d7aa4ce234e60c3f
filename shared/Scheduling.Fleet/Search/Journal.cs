using System.Runtime.InteropServices;

namespace Replan.Scheduling.Fleet;

/// <summary>The moves that one thread accepted, so that they can be made in another thread's diary too.</summary>
internal sealed class Journal(FleetModel model)
{
    private readonly List<Booking> _bookings = new(1 << 14);
    private readonly List<(int Removed, int Added, double Delta)> _moves = new(1 << 10);

    public void Write(List<Booking> removed, List<Booking> added, double delta)
    {
        var isSame = removed.Count == added.Count;
        for (var i = 0; isSame && i < added.Count; i++) isSame = removed.Contains(added[i]);
        if (isSame) return;
        _bookings.AddRange(removed);
        _bookings.AddRange(added);
        _moves.Add((removed.Count, added.Count, delta));
    }

    /// <summary>Makes each move that still fits and is no worse than it was, and empties the journal.</summary>
    public void ReplayOn(Diary diary, Weights weights)
    {
        ReadOnlySpan<Booking> rest = CollectionsMarshal.AsSpan(_bookings);
        foreach (var (removed, added, delta) in _moves)
        {
            Replay(diary, rest[..removed], rest.Slice(removed, added), weights, Math.Max(0, delta) + 1e-6);
            rest = rest[(removed + added)..];
        }

        _bookings.Clear();
        _moves.Clear();
    }

    private void Replay(Diary diary, ReadOnlySpan<Booking> removed, ReadOnlySpan<Booking> added, Weights weights, double worst)
    {
        foreach (ref readonly var booking in removed)
        {
            var key = diary.KeyOf(booking);
            if (diary.BookingOf[key] != key || diary.Bookings[key] != booking) return;
        }

        var before = diary.Totals;
        var done = 0;
        foreach (ref readonly var booking in removed) diary.Remove(booking);
        while (done < added.Length && Fits(diary, added[done])) diary.Add(added[done++]);
        if (done == added.Length && weights.Between(before, diary.Totals) <= worst) return;
        foreach (ref readonly var booking in added[..done]) diary.Remove(booking);
        foreach (ref readonly var booking in removed) diary.Add(booking);
    }

    private bool Fits(Diary diary, in Booking booking)
    {
        var first = model.FirstBundle[booking.Vehicle];
        var group = model.Menus[booking.Vehicle].Groups[booking.Group];
        for (var bundle = first; bundle < model.FirstBundle[booking.Vehicle + 1]; bundle++)
        {
            if (diary.BookingOf[bundle] == bundle && diary.Bookings[bundle].Overlaps(booking)) return false;
            if (diary.BookingOf[bundle] >= 0 && group.Holds(bundle - first)) return false;
        }

        return diary.HasRoom(booking);
    }
}
