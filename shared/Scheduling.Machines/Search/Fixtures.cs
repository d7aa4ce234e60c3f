namespace Replan.Scheduling.Machines;

/// <summary>A published part that has not begun.</summary>
/// <param name="Setup">The setup that it was published with.</param>
internal sealed record Anchor(Assignment Row, int Machine, int Job, double SetupStart, double Setup, double Start)
{
    /// <summary>Whether a crew is booked for its published setup, for as long as the part stays.</summary>
    public bool IsBooked { get; set; }
}

/// <summary>A span in which one crew is taken: for a part that may yet move, or with no owner for good.</summary>
internal readonly record struct Booking(double From, double To, int Owner = Mill.None);

/// <summary>What a re-plan must work around: outages, pins, and the times at which parts were published.</summary>
internal sealed class Fixtures
{
    /// <summary>Published times are rounded, so they meet only this closely.</summary>
    public const double Play = 1e-5;

    private readonly Mill _mill;
    private readonly double _now;

    public Fixtures(Mill mill)
    {
        _mill = mill;
        _now = mill.Brief.Now;
        Outages = Array.ConvertAll(mill.MachineIds, id =>
            Ahead(id).Select(outage => new Booking(outage.From - _now, outage.Until - _now)).ToArray());
        PinnedStart = Array.ConvertAll(mill.JobIds, id => mill.Commitments.PinOf(id)?.Start - _now ?? double.NaN);
        PinnedJobs = [.. Enumerable.Range(0, mill.Jobs).Where(job => mill.IsLocked[job] || !double.IsNaN(PinnedStart[job]))];
        Anchors = new Anchor?[mill.Jobs * mill.Machines];
        AnchorCount = new int[mill.Jobs];
        Published = [.. FindAnchors().OrderBy(anchor => anchor.Start).ThenBy(anchor => anchor.Row.End)];
        foreach (var anchor in Published) Anchors[mill.PartOf(anchor.Machine, anchor.Job)] ??= anchor;
        foreach (var anchor in Published) AnchorCount[anchor.Job]++;
        MoveWeight = new int[mill.Jobs];
        foreach (var anchor in Published)
        {
            MoveWeight[anchor.Job] = Math.Max(MoveWeight[anchor.Job], mill.Brief.MoveWeight(anchor.Row));
        }

        Crews = mill.Crews < mill.Machines || Ahead(MachinesProblem.CrewPool).Any() ? BookCrews() : [];
    }

    /// <summary>By machine, in order.</summary>
    public Booking[][] Outages { get; }

    /// <summary>By crew, in order. Empty where no machine ever has to wait for one.</summary>
    public Booking[][] Crews { get; }

    /// <summary>By job; not a number where there is no such pin.</summary>
    public double[] PinnedStart { get; }

    /// <summary>The jobs that a pin ties to a time.</summary>
    public int[] PinnedJobs { get; }

    /// <summary>In order of their starts.</summary>
    public Anchor[] Published { get; }

    /// <summary>By <see cref="Mill.PartOf"/>.</summary>
    public Anchor?[] Anchors { get; }

    /// <summary>By job.</summary>
    public int[] AnchorCount { get; }

    /// <summary>By job: how many moves it counts for when any of its parts leaves its published place.</summary>
    public int[] MoveWeight { get; }

    public static Fixtures? Of(Mill mill) => mill.HasFixtures ? new Fixtures(mill) : null;

    private IEnumerable<Outage> Ahead(string resource) => _mill.Brief.OutagesOf(resource).Where(outage => outage.Until > _now);

    private IEnumerable<Anchor> FindAnchors()
    {
        var machines = _mill.MachineIds.Index().ToDictionary(machine => machine.Item, machine => machine.Index);
        var setups = _mill.Commitments.Lookup.WithSetups(_mill.Brief.Published?.Assignments ?? [])
            .ToLookup(part => part.Row, part => part.Setup);
        return
            from job in _mill.JobIds.Index()
            from row in _mill.Commitments.Waiting(_mill.Brief, job.Item)
            let setup = Math.Min(setups[row].First(), row.Start - row.BeginsAt)
            select new Anchor(row, machines[row.Resource!], job.Index, row.BeginsAt - _now, setup, row.Start - _now);
    }

    private Booking[][] BookCrews()
    {
        var crews = Enumerable.Range(0, _mill.Crews).Select(_ => new List<Booking>()).ToArray();
        var moments = Ahead(MachinesProblem.CrewPool).SelectMany(outage => new[] { outage.From, outage.Until }).Distinct().Order()
            .ToList();
        foreach (var (from, to) in moments.Zip(moments.Skip(1)))
        {
            foreach (var absent in crews.Skip(Commitments.CrewsAt(_mill.Brief, from)))
            {
                absent.Add(new Booking(from - _now, to - _now));
            }
        }

        foreach (var (row, setup) in _mill.Commitments.Lookup.WithSetups(_mill.Commitments.Begun)
            .OrderBy(part => part.Row.BeginsAt))
        {
            var booking = new Booking(row.BeginsAt - _now, Math.Min(row.Start, row.BeginsAt + setup) - _now);
            if (booking.To <= Math.Max(0, booking.From)) continue;

            // A setup under way that no one crew can see through holds them all.
            var free = Array.Find(crews, crew => IsFree(crew, booking));
            foreach (var crew in free is null ? crews : [free]) crew.Add(booking);
        }

        BookPublished(crews);
        return Array.ConvertAll(crews, crew => crew.OrderBy(booking => booking.From).ToArray());
    }

    private void BookPublished(List<Booking>[] crews)
    {
        var firm = Array.ConvertAll(crews, crew => crew.ToList());
        var freeFrom = new double[crews.Length];
        foreach (var anchor in Published.Where(anchor => anchor.Setup > 0).OrderBy(anchor => anchor.SetupStart))
        {
            var booking =
                new Booking(anchor.SetupStart, anchor.SetupStart + anchor.Setup, _mill.PartOf(anchor.Machine, anchor.Job));
            var crew = Enumerable.Range(0, crews.Length)
                .FirstOrDefault(c => freeFrom[c] <= booking.From + Play && IsFree(firm[c], booking), -1);
            if (crew < 0) continue;
            crews[crew].Add(booking);
            freeFrom[crew] = booking.To;
            anchor.IsBooked = true;
        }
    }

    private static bool IsFree(List<Booking> crew, Booking wanted) =>
        crew.TrueForAll(taken => taken.To <= wanted.From + Play || taken.From >= wanted.To - Play);
}
