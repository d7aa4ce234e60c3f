namespace Replan.Scheduling.Machines;

/// <summary>
/// Builds the layout that a search starts from: the published one as far as it still stands, with the rest put in.
/// </summary>
internal sealed class Repair
{
    /// <summary>
    /// How many parts may be timed in all while places are compared. Beyond it, work goes to the end of a queue.
    /// </summary>
    private const double MostTimedParts = 3e6;

    private readonly Mill _mill;
    private readonly Fixtures? _fixtures;
    private readonly Layout _layout;
    private readonly Timetable _timetable;

    /// <summary>The shares that have no place, pinned jobs first and then the longest.</summary>
    private readonly List<(int Job, double Share)> _loose;

    private Repair(Mill mill, Fixtures? fixtures)
    {
        _mill = mill;
        _fixtures = fixtures;
        _layout = new Layout(mill);
        _timetable = Timetable.For(mill, fixtures);
        foreach (var anchor in (fixtures?.Published ?? []).Where(Stands))
        {
            _layout.Insert(
                anchor.Machine, _layout.Count[anchor.Machine], anchor.Job, (anchor.Row.Share ?? 1) / mill.Left[anchor.Job]);
        }

        _loose =
        [
            .. Enumerable.Range(0, mill.Jobs).Select(job => (Job: job, Share: Settle(job))).Where(loose => loose.Share > 0)
                .OrderBy(loose => PinOf(loose.Job) ?? double.PositiveInfinity)
                .ThenByDescending(loose => loose.Share * Fastest(loose.Job)),
        ];
        _layout.Commit();
    }

    public static Snapshot Build(Mill mill, Fixtures? fixtures, Budget budget)
    {
        var repair = new Repair(mill, fixtures);
        repair.PlaceAll(repair._loose, budget);
        return repair._layout.Save(new Snapshot(), repair._timetable.Score(repair._layout));
    }

    /// <summary>Plans that differ in the place of the longest job that the published plan lacks, best first.</summary>
    public static IEnumerable<Plan> Slots(Mill mill, int count)
    {
        var repair = new Repair(mill, Fixtures.Of(mill));
        var layout = repair._layout;
        var timetable = repair._timetable;
        var index = repair._loose.FindIndex(loose => !mill.Brief.PublishedRows(mill.JobIds[loose.Job]).Any());
        if (index < 0) yield break;
        var (job, share) = repair._loose[index];
        repair.PlaceAll([.. repair._loose.Where(loose => loose.Job != job)], new Budget(null, null));
        foreach (var (machine, place, _) in repair.Places(job, share, MostTimedParts).OrderBy(slot => slot.Score).Take(count)
            .ToList())
        {
            repair.Put(machine, place, job, share);
            timetable.Run(layout);
            yield return PlanWriter.Write(mill, layout, timetable.Times, repair._fixtures);
            layout.Undo();
        }
    }

    private double? PinOf(int job) => _fixtures?.PinnedStart[job] is { } start && !double.IsNaN(start) ? start : null;

    private IEnumerable<int> Able(int job) => Enumerable.Range(0, _mill.Machines).Where(machine => _mill.CanRun(machine, job));

    private double Fastest(int job) => Able(job).Min(machine => _mill.Time(machine, job));

    private bool Stands(Anchor anchor) =>
        _mill.CanRun(anchor.Machine, anchor.Job) && !_layout.Has(anchor.Machine, anchor.Job) && (anchor.Row.Share ?? 1) > 0;

    /// <summary>Takes out a job whose published parts no longer suit it, and gives the share of it that needs a place.</summary>
    private double Settle(int job)
    {
        if (_layout.PartCount[job] == 0) return 1;
        var homes = _layout.Homes(job).ToArray();
        var missing = 1 - homes.Sum(machine => _layout.PartOf(machine, job).Share);
        if (missing < _mill.MinShare[job] || _mill.MinShare[job] == 1)
        {
            var heir = homes.MaxBy(machine => _layout.PartOf(machine, job).Share);
            _layout.SetShare(heir, job, _layout.PartOf(heir, job).Share + missing);
            missing = 0;
        }

        // Only the problem's own limit condemns a published part; the search's is stricter.
        var smallest = _mill.MinShare[job] > Mill.Sliver ? _mill.MinShare[job] - 1e-9 : 1e-12;
        var start = homes.Min(machine => _fixtures!.Anchors[_mill.PartOf(machine, job)]!.Start);
        var suits = homes.All(machine => _layout.PartOf(machine, job).Share >= smallest)
            && Math.Abs((PinOf(job) ?? start) - start) <= Fixtures.Play;
        if (suits) return missing;
        foreach (var machine in homes) _layout.Remove(machine, _layout.Queue(machine).IndexOf(job));
        return 1;
    }

    private void PlaceAll(List<(int Job, double Share)> loose, Budget budget)
    {
        var effort = Math.Min(MostTimedParts, 5000 * Math.Max(20, budget.Left)) / Math.Max(1, loose.Count);
        var compares = _fixtures is not null && effort >= (double)_mill.Machines * _mill.Jobs;
        foreach (var (job, share) in loose)
        {
            var (machine, place, _) = compares && !budget.IsInterrupted
                ? Places(job, share, effort).MinBy(slot => slot.Score)
                : QuickPlace(job, share);
            Put(machine, place, job, share);
            _layout.Commit();
        }
    }

    /// <summary>
    /// On the machine where it ends soonest, with a lean towards the fast ones: last, or for a pinned job in its turn.
    /// </summary>
    private (int Machine, int Place, double Score) QuickPlace(int job, double share)
    {
        var best = 0;
        var least = double.PositiveInfinity;
        for (var m = 0; m < _mill.Machines; m++)
        {
            var score = _layout.Load[m]
                + (5 * ((share * _mill.Time(m, job)) + _mill.Setup(m, _layout.At(m, _layout.Count[m] - 1), job)));
            if (score < least)
            {
                best = m;
                least = score;
            }
        }

        var place = _layout.Count[best];
        while (place > 0 && PlannedStart(best, _layout.At(best, place - 1)) > PinOf(job)) place--;
        return (best, place, least);
    }

    private double PlannedStart(int machine, int job) => PinOf(job) ?? _fixtures?.Anchors[_mill.PartOf(machine, job)]?.Start ?? 0;

    /// <summary>
    /// Scores places for a share by timing each: the end of every queue, and as many others as the effort allows.
    /// </summary>
    private IEnumerable<(int Machine, int Place, double Score)> Places(int job, double share, double effort)
    {
        var stride = (int)Math.Ceiling((double)_mill.Jobs * _mill.Jobs / effort);
        foreach (var machine in Able(job))
        {
            for (var place = _layout.Count[machine]; place >= 0; place -= _layout.Has(machine, job) ? int.MaxValue : stride)
            {
                Put(machine, place, job, share);

                // Of places that are equally good, the one that takes least machine time wins.
                var score = _timetable.Score(_layout) + (1e-6 * _layout.Load.Sum());
                _layout.Undo();
                yield return (machine, place, score);
            }
        }
    }

    private void Put(int machine, int place, int job, double share)
    {
        if (_layout.Has(machine, job)) _layout.SetShare(machine, job, _layout.PartOf(machine, job).Share + share);
        else _layout.Insert(machine, place, job, share);
    }
}
