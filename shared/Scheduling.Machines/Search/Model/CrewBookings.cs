namespace Replan.Scheduling.Machines;

/// <summary>Shares time off, setups under way and published setups among the crews.</summary>
internal sealed class CrewBookings(MachinesSearchModel model)
{
    private const double Tolerance = FixedTimes.Tolerance;

    private readonly double _now = model.Brief.Now;
    private readonly List<Booking>[] _crews =
        [.. Enumerable.Range(0, model.CrewCount).Select(_ => new List<Booking>())];

    /// <summary>By crew, in order. Empty where no machine ever has to wait for one.</summary>
    /// <param name="horizon">From then on, crews with shifts are taken never to be off.</param>
    public static Booking[][] Of(
        MachinesSearchModel model, IEnumerable<PublishedPart> published, double horizon)
    {
        var brief = model.Brief;
        var hasHours = brief.Problem.CrewsHaveHours;
        var hasAbsences =
            brief.OutagesOf(MachinesProblem.CrewPool).Any(outage => outage.Until > brief.Now);
        if (!model.AreCrewsScarce && !hasAbsences && !hasHours) return [];
        var bookings = new CrewBookings(model);
        var roster = CrewRoster.AtWork(brief, brief.Now, brief.Now + horizon);
        bookings.BookTimeOff(roster, hasHours ? horizon : double.PositiveInfinity);
        bookings.BookSetupsUnderWay();
        bookings.BookPublishedSetups(published);
        return Array.ConvertAll(
            bookings._crews, crew => crew.OrderBy(booking => booking.From).ToArray());
    }

    private static bool IsFree(List<Booking> crew, Booking wanted) => crew.TrueForAll(
        taken => taken.To <= wanted.From + Tolerance || taken.From >= wanted.To - Tolerance);

    private void BookTimeOff(CrewRoster roster, double horizon)
    {
        foreach (var (range, atWork) in roster.Steps)
        {
            var off = new Booking(range.From - _now, Math.Min(horizon, range.To - _now));
            if (off.To <= Math.Max(0, off.From)) continue;
            foreach (var crew in _crews.Skip(atWork)) crew.Add(off);
        }
    }

    private void BookSetupsUnderWay()
    {
        var begun = model.Commitments.Lookup.WithSetups(model.Commitments.Begun);
        foreach (var (row, setup) in begun.OrderBy(part => part.Row.BeginsAt))
        {
            var setupEnd = Math.Min(row.Start, row.BeginsAt + setup);
            var booking = new Booking(row.BeginsAt - _now, setupEnd - _now);
            if (booking.To <= Math.Max(0, booking.From)) continue;

            // A setup under way that no one crew can see through holds them all.
            var free = Array.Find(_crews, crew => IsFree(crew, booking));
            foreach (var crew in free is null ? _crews : [free]) crew.Add(booking);
        }
    }

    private void BookPublishedSetups(IEnumerable<PublishedPart> published)
    {
        var firm = Array.ConvertAll(_crews, crew => crew.ToList());
        var freeFrom = new double[_crews.Length];
        var withSetups = published.Where(part => part.Setup > 0);
        foreach (var part in withSetups.OrderBy(part => part.SetupStart))
        {
            var owner = model.PartOf(part.Machine, part.Job);
            var booking = new Booking(part.SetupStart, part.SetupStart + part.Setup, owner);
            var crew = Enumerable.Range(0, _crews.Length).FirstOrDefault(
                c => freeFrom[c] <= booking.From + Tolerance && IsFree(firm[c], booking), -1);
            if (crew < 0) continue;
            _crews[crew].Add(booking);
            freeFrom[crew] = booking.To;
            part.IsBooked = true;
        }
    }
}
