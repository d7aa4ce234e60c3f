using System.Runtime.InteropServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// The moves that one thread accepted, so that they can be made in another thread's solution too.
/// </summary>
internal sealed class MoveLog(FleetSearchModel model)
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

    /// <summary>
    /// Makes each move that still fits and is no worse than it was, and empties the log.
    /// </summary>
    public void ReplayOn(FleetSolution solution, Weights weights)
    {
        ReadOnlySpan<Booking> rest = CollectionsMarshal.AsSpan(_bookings);
        foreach (var (removed, added, delta) in _moves)
        {
            var worst = Math.Max(0, delta) + Weights.LeastGain;
            Replay(solution, rest[..removed], rest.Slice(removed, added), weights, worst);
            rest = rest[(removed + added)..];
        }

        _bookings.Clear();
        _moves.Clear();
    }

    private void Replay(
        FleetSolution solution,
        ReadOnlySpan<Booking> removed,
        ReadOnlySpan<Booking> added,
        Weights weights,
        double worst)
    {
        foreach (ref readonly var booking in removed)
        {
            var key = solution.KeyOf(booking);
            if (!solution.IsKey(key) || solution.Bookings[key] != booking) return;
        }

        var before = solution.Score;
        foreach (ref readonly var booking in removed) solution.Remove(booking);
        var done = 0;
        for (; done < added.Length && Fits(solution, added[done]); done++)
        {
            solution.Add(added[done]);
        }

        if (done == added.Length && weights.Between(before, solution.Score) <= worst) return;

        foreach (ref readonly var booking in added[..done]) solution.Remove(booking);
        foreach (ref readonly var booking in removed) solution.Add(booking);
    }

    private bool Fits(FleetSolution solution, in Booking booking)
    {
        var first = model.FirstBundle[booking.Vehicle];
        var group = model.GroupOf(booking);
        for (var bundle = first; bundle < model.FirstBundle[booking.Vehicle + 1]; bundle++)
        {
            if (solution.IsKey(bundle) && solution.Bookings[bundle].Overlaps(booking)) return false;
            if (solution.BookingOf[bundle] >= 0 && group.Holds(bundle - first)) return false;
        }

        return solution.HasRoom(booking);
    }
}
