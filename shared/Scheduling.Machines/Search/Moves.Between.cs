using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

internal sealed partial class Moves
{
    private const int LongestRun = 8;

    /// <summary>Sends a part to another machine, where it joins any part of the same job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Relocate(double allowance)
    {
        var (from, place) = AnyPart();
        var to = OtherMachine(Job, from);
        return to != from && Hand(from, place, to, _layout.PartOf(from, Job).Share, allowance);
    }

    /// <summary>Gives another machine some of a part: as much as makes the two end together, or any amount.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Split(double allowance)
    {
        var (from, place) = AnyPart();
        return Share(from, place, OtherMachine(Job, from), allowance);
    }

    /// <summary>Moves some or all of a part to another part of the same job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Shift(double allowance) =>
        AnySplit() is (var from and >= 0, var place, var to)
        && (_rng.Next(2) == 0
            ? Share(from, place, to, allowance)
            : Hand(from, place, to, _layout.PartOf(from, Job).Share, allowance));

    /// <summary>Joins two parts, and makes up for it by splitting another job. The join stays made if the split fails.</summary>
    public bool Resplit(double allowance)
    {
        if (AnySplit() is not (var from and >= 0, var place, var to)) return false;
        Hand(from, place, to, _layout.PartOf(from, Job).Share, double.PositiveInfinity);
        var joined = Price;
        place = _rng.Next(_layout.Count[to]);
        var job = _layout.At(to, place);
        var ends = Ends;
        var other = _rng.Next(2) == 0 && _mill.CanRun(from, job) && !_mill.IsLocked[job] ? from : OtherMachine(job, to);
        Ends = _layout.Load;
        Job = job;
        var isMade = Share(to, place, other, allowance - joined);
        Ends = ends;
        Price = Price + joined;
        return isMade;
    }

    /// <summary>Sends a part to another machine, and one of that machine's back, or on to a third.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Swap(double allowance)
    {
        var (a, placeA) = AnyPart();
        var job = Job;
        var b = OtherMachine(Job, a);
        if (b == a || _layout.Count[b] == 0 || _layout.Has(b, job)) return false;
        var isSwap = _mill.Machines == 2 || _rng.Next(3) > 0;
        var placeB = isSwap ? BestLeaver(b, a) : _rng.Next(_layout.Count[b]);
        var other = _layout.At(b, placeB);
        var c = isSwap ? a : OtherMachine(other, b);
        if (!_mill.CanRun(c, other) || _layout.Has(c, other) || _mill.IsLocked[other]) return false;

        var part = _layout.PartOf(a, job);
        var otherPart = _layout.PartOf(b, other);
        var workB = (part.Share * _mill.Time(b, job)) - otherPart.Work;
        var workC = otherPart.Share * _mill.Time(c, other);
        var outA = _layout.RemovalDelta(a, placeA);
        var outB = _layout.RemovalDelta(b, placeB);
        if (Ring(0) + PriceOf(b, workB, outB) > allowance) return false;
        var (intoB, inB) = BestPlace(b, job, job, placeB);
        var priceB = PriceOf(b, workB, outB + inB);
        if (Ring(0) + priceB > allowance) return false;
        var (intoC, inC) = BestPlace(c, other, other, c == a ? placeA : int.MaxValue);
        if (!Affords(Ring(inC) + priceB, allowance)) return false;
        _layout.Remove(a, placeA);
        _layout.Remove(b, placeB);
        _layout.Insert(b, intoB, job, part.Share);
        _layout.Insert(c, intoC, other, otherPart.Share);
        return true;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double Ring(double setups) =>
            c == a ? PriceOf(a, workC - part.Work, outA + setups) : PriceOf(a, -part.Work, outA) + PriceOf(c, workC, setups);
    }

    /// <summary>Sends a run of parts to another machine, so that jobs of one family can travel together.</summary>
    public bool RelocateRun(double allowance)
    {
        var (from, place) = AnyPart();
        var to = OtherMachine(Job, from);
        var length = Math.Min(_layout.Count[from] - place, _rng.Between(2, LongestRun));
        var workOut = 0.0;
        var workIn = 0.0;
        var within = 0.0;
        var tail = Mill.None;
        foreach (var job in _layout.Queue(from).Slice(place, length))
        {
            if (!_mill.CanRun(to, job) || _layout.Has(to, job) || _mill.IsLocked[job]) return false;
            workOut += _layout.PartOf(from, job).Work;
            workIn += _layout.PartOf(from, job).Share * _mill.Time(to, job);
            within = within + (tail < 0 ? 0 : _mill.Setup(to, tail, job));
            tail = job;
        }

        var price = PriceOf(from, -workOut, _layout.RemovalDelta(from, place, length));
        if (price + PriceOf(to, workIn, within) > allowance) return false;
        var (into, delta) = BestPlace(to, Job, tail);
        if (!Affords(price + PriceOf(to, workIn, within + delta), allowance)) return false;
        for (var i = 0; i < length; i++)
        {
            var job = _layout.At(from, place);
            _layout.Insert(to, into + i, job, _layout.PartOf(from, job).Share);
            _layout.Remove(from, place);
        }

        return true;
    }

    /// <summary>Two machines that share a job, and its place on the first; or none.</summary>
    private (int From, int Place, int To) AnySplit()
    {
        var jobs = _layout.SplitJobs;
        if (jobs.IsEmpty || _mill.IsLocked[Job = jobs[_rng.Next(jobs.Length)]]) return (Mill.None, 0, 0);
        var homes = _layout.Homes(Job);
        var from = _rng.Next(homes.Length);
        var to = (from + _rng.Between(1, homes.Length - 1)) % homes.Length;
        return (homes[from], _layout.Queue(homes[from]).IndexOf(Job), homes[to]);
    }

    /// <summary>Of a few parts on a machine, the one that loses least by going to another.</summary>
    private int BestLeaver(int from, int to)
    {
        var best = 0;
        var least = double.PositiveInfinity;
        var count = _layout.Count[from];
        for (var tries = 1 + _rng.Next(Math.Min(6, (count + 1) / 2)); tries > 0; tries--)
        {
            var place = _rng.Next(count);
            var job = _layout.At(from, place);
            var loss = (_survey.Weights[to] * _mill.Time(to, job)) - (_survey.Weights[from] * _mill.Time(from, job));
            if (loss <= least)
            {
                best = place;
                least = loss;
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Share(int from, int place, int to, double allowance)
    {
        var whole = _layout.PartOf(from, Job).Share;
        var smallest = _mill.MinShare[Job];
        var isNew = !_layout.Has(to, Job);
        if (to == from || whole < (isNew ? 2 : 1) * smallest || smallest == 1) return false;
        var gap = Ends[from] - Ends[to] - (isNew ? _survey.LeastSetups[to][Job] : 0);
        var share = gap > 0 && _rng.Next(4) > 0
            ? gap / (_mill.Time(from, Job) + _mill.Time(to, Job))
            : whole * _rng.NextDouble() * _rng.NextDouble();
        return Hand(from, place, to, Math.Min(whole - smallest, Math.Max(share, isNew ? smallest : 0)), allowance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Hand(int from, int place, int to, double share, double allowance)
    {
        var job = Job;
        var kept = _layout.PartOf(from, Job).Share - share;
        var held = _layout.PartOf(to, Job).Share;
        var price = PriceOf(from, -share * _mill.Time(from, job), kept > 0 ? 0 : _layout.RemovalDelta(from, place));
        var work = share * _mill.Time(to, job);
        if (price + PriceOf(to, work, 0) > allowance) return false;
        var (into, delta) = held > 0 ? default : BestPlace(to, job, job);
        if (!Affords(price + PriceOf(to, work, delta), allowance)) return false;
        if (kept > 0) _layout.SetShare(from, job, kept);
        else _layout.Remove(from, place);
        if (held > 0) _layout.SetShare(to, job, held + share);
        else _layout.Insert(to, into, job, share);
        return true;
    }
}
