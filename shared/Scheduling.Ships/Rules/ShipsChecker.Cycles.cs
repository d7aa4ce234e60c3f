namespace Replan.Scheduling.Ships;

// A first plan: each ship follows its cycle unbroken, and every pass is like pass 0.
internal sealed partial class ShipsChecker
{
    private void CheckCycles(Plan plan)
    {
        var cycles = ShipCycle.AllOf(Problem);
        var rows = Index(plan.Assignments, cycles);
        var otherPasses = rows.Values.OfType<Assignment>()
            .Where(row => row.Pass is not (null or 0))
            .ToLookup(row => row.Task);
        var pins = Pins.OnCycles(brief).ToLookup(pin => pin.Task);
        foreach (var cycle in cycles)
        {
            var own = new List<JobRow>();
            foreach (var job in cycle.Jobs)
            {
                var isListed = rows.TryGetValue((job.Task, 0), out var row);
                _found.Note(EachTaskOnce(job.Task, isListed ? 1 : 0));
                if (row is not null) own.Add(new JobRow(cycle.Ship, job, row));
            }

            var length = cycle.Longest;
            if (own.Count == cycle.Jobs.Count)
            {
                length = own.Sum(first => DueVariant(first).Length + first.Job.Service);
                _found.Note(FirstStart(cycle.Ship, own[0].Row, length));
                foreach (var (before, next) in own.Zip(own.Skip(1)))
                {
                    _found.Note(Service(before, next.Row));
                }
            }

            foreach (var first in own)
            {
                CheckPasses(first, otherPasses[first.Job.Task], length);
                foreach (var pin in pins[first.Job.Task]) CheckPin(pin, first, length);
            }
        }
    }

    private void CheckPasses(JobRow first, IEnumerable<Assignment> others, int cycleLength)
    {
        _found.Rows.Add(first);
        _found.Note(Duration(first.Row, first.Mode.Duration));
        _found.Note(Split(first.Job, first.Row));
        OccupyInEveryPass(first, cycleLength);
        foreach (var other in others)
        {
            _found.Note(Problem.Repeat
                ? SteadyState(first.Row, other, cycleLength)
                : KnownTask($"there is no {Docking.NameOf(other)}: the cycle does not repeat"));
        }
    }

    /// <summary>A pin that names no pass is held against the nearest.</summary>
    private void CheckPin(LogEntry pin, JobRow first, int cycleLength)
    {
        var start = first.Row.Start;
        var nearest = Problem.Repeat ? Math.Round(((pin.Start ?? start) - start) / cycleLength) : 0;
        var pass = pin.Pass ?? nearest;
        _found.Note(Pin(pin, first.Job, first.Row with { Start = start + (pass * cycleLength) }));
    }

    /// <summary>A row of the wrong length is named once, and counted at the right one.</summary>
    private static Variant DueVariant(JobRow first) =>
        Variant.Of(first.Row) with { Work = first.Mode.Duration };

    private void OccupyInEveryPass(JobRow first, int cycleLength)
    {
        var row = first.Row with { End = first.Row.Start + DueVariant(first).Length };
        var firstPass = Problem.Repeat ? PassAt(0) : 0;
        var lastPass = Problem.Repeat ? PassAt(Problem.Horizon) : 0;
        for (var pass = firstPass; pass <= lastPass; pass++)
        {
            Occupy(first with { Row = InPass(row, pass, cycleLength) }, hasBegun: false);
        }

        int PassAt(int period) => (int)Math.Floor((period - first.Row.Start) / cycleLength);
    }
}
