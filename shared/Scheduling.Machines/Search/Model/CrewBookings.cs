namespace Replan.Scheduling.Machines;

/// <summary>Shares absences, setups under way and published setups among the crews.</summary>
internal sealed class CrewBookings(MachinesSearchModel model)
{
    private const double Tolerance = FixedTimes.Tolerance;

    private readonly double _now = model.Brief.Now;
    private readonly List<Booking>[] _crews =
        [.. Enumerable.Range(0, model.CrewCount).Select(_ => new List<Booking>())];

    /// <summary>By crew, in order. Empty where no machine ever has to wait for one.</summary>
    public static Booking[][] Of(MachinesSearchModel model, IEnumerable<PublishedPart> published)
    {
        var absences = model.Brief.OutagesOf(MachinesProblem.CrewPool)
            .Where(outage => outage.Until > model.Brief.Now)
            .ToList();
        if (!model.AreCrewsScarce && absences.Count == 0) return [];
        var bookings = new CrewBookings(model);
        bookings.BookAbsences(absences);
        bookings.BookSetupsUnderWay();
        bookings.BookPublishedSetups(published);
        return Array.ConvertAll(
            bookings._crews, crew => crew.OrderBy(booking => booking.From).ToArray());
    }

    private static bool IsFree(List<Booking> crew, Booking wanted) => crew.TrueForAll(
        taken => taken.To <= wanted.From + Tolerance || taken.From >= wanted.To - Tolerance);

    private void BookAbsences(List<Outage> absences)
    {
        var moments = absences.SelectMany(outage => new[] { outage.From, outage.Until })
            .Distinct().Order().ToList();
        foreach (var (from, to) in moments.Zip(moments.Skip(1)))
        {
            var atWork = MachinesCommitments.CrewsAt(model.Brief, from);
            foreach (var absent in _crews.Skip(atWork))
            {
                absent.Add(new Booking(from - _now, to - _now));
            }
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
