namespace Replan.Scheduling.Ships;

/// <summary>
/// Puts a removed ship back on its cheapest timetable. Dynamic programming finds it: one docking
/// after another, it prices each start from the ends before it, and each end from its starts. That
/// is exact, but for the parts and budgets that several of the dockings draw on.
/// </summary>
internal sealed class BestInsertion
{
    /// <summary>A new pass counts for nothing yet, but should still take the better mode.</summary>
    private const double LeastShare = 1e-3;

    private readonly ReplanModel _replan;
    private readonly ReplanSolution _solution;
    private readonly PriceTable _table;
    private readonly Rng _rng;

    /// <summary>The least price of the timetable so far, by the start of this docking.</summary>
    private readonly double[] _byStart;

    /// <summary>The same by the end of the docking before.</summary>
    private readonly double[] _byEnd;

    private readonly int[] _queue;

    /// <summary>By start: what the docking in hand pays for parts and money in one mode.</summary>
    private readonly double[] _supplyPrices;

    /// <summary>For each docking and start: the end of the docking before.</summary>
    private readonly int[] _cameFrom;

    /// <summary>For each docking and end: the mode that ends there.</summary>
    private readonly short[] _endedIn;

    // The periods that _byEnd holds, and where the docking in hand begins in the last two arrays.
    private int _firstEnd;
    private int _endCount;
    private int _offset;

    public BestInsertion(ReplanModel replan, ReplanSolution solution, Rng rng)
    {
        _replan = replan;
        _solution = solution;
        _table = new PriceTable(solution.Load);
        _rng = rng;
        var size = replan.Ranges.Max(ranges => ranges.Size) + 1;
        var width = replan.Ranges
            .SelectMany(ranges => Enumerable.Range(0, ranges.First.Length).Select(ranges.WidthOf))
            .Append(1)
            .Max();
        _byStart = new double[width];
        _byEnd = new double[width];
        _supplyPrices = new double[width];
        _queue = new int[width];
        _cameFrom = new int[size];
        _endedIn = new short[size];
    }

    /// <summary>The work of one insertion. The figures are fitted to timings.</summary>
    public static double WorkOf(ReplanModel replan, int ship)
    {
        var ranges = replan.Ranges[ship];
        var supplies = replan.Model.Ships[ship].Supplies.Length;
        var perStart = ranges.IsStrict ? 9 : 25;
        var nanoseconds = ranges.Ship.Open.Select(NanosecondsOf).Sum();
        var pricing = 1.5 * PriceTable.WorkOf(replan.Model, replan.Model.Ships[ship]);
        var placing = 2e-4 * ranges.First.Length;
        var summing = 5e-6 * replan.Ranges.Length;
        return (1e-6 * nanoseconds) + pricing + placing + summing;

        double NanosecondsOf(Docking docking, int row) =>
            100 + (ranges.WidthOf(row) * (perStart + (8.0 * docking.Variants.Length)))
            + (10.0 * supplies * docking.Variants.Length);
    }

    /// <param name="noise">
    /// Each start's price is raised by up to this much at random, so that equal timetables take
    /// turns.
    /// </param>
    /// <param name="firstStart">Holds the first docking there.</param>
    public void Insert(int ship, double noise, int? firstStart = null)
    {
        var ranges = _replan.Ranges[ship];
        _table.Fill(_replan.Model.Ships[ship], _replan.Rates.Unready, mayWait: ranges.Waits);

        // The first docking's window counts from period 0, as if a docking had ended then.
        _offset = 0;
        _firstEnd = 0;
        _endCount = 1;
        _byEnd[0] = 0;
        for (var row = 0; row < ranges.First.Length; row++) PutSupplies(ship, row, sign: 1);
        for (var row = 0; row < ranges.First.Length; row++)
        {
            PriceStarts(ranges, row);
            if (row == 0 && firstStart is { } only) ForbidOtherStarts(ranges, only);
            PutSupplies(ship, row, sign: -1);
            PriceEnds(ship, row, noise);
            PutSupplies(ship, row, sign: 1);
            _offset += _endCount;
        }

        for (var row = 0; row < ranges.First.Length; row++) PutSupplies(ship, row, sign: -1);
        TraceBack(ranges, _solution.Timetables[ship]);
        _solution.Add(ship);
    }

    /// <summary>
    /// Each docking's supplies are priced with its ship's others where they were.
    /// </summary>
    private void PutSupplies(int ship, int row, double sign)
    {
        if (_solution.Load.Supplies is not { } supplies) return;
        var start = _solution.Timetables[ship].Starts[row];
        supplies.Put(_replan.Model.Ships[ship], _solution.ModeOf(ship, row), start, sign);
    }

    /// <summary>
    /// Were all of a ship's dockings to give way to one shortage, they would all come back next
    /// time. So at random, a docking has no reason to leave what it draws on now.
    /// </summary>
    private (SearchMode Mode, int Start)? DrawHeld(int ship, int row, double noise)
    {
        if (_solution.Load.Supplies is null || noise == 0 || _rng.Chance(0.5)) return null;
        return (_solution.ModeOf(ship, row), _solution.Timetables[ship].Starts[row]);
    }

    private void ForbidOtherStarts(StartRanges ranges, int only)
    {
        for (var start = ranges.First[0]; start <= ranges.Last[0]; start++)
        {
            if (start != only) _byStart[start - ranges.First[0]] = double.PositiveInfinity;
        }
    }

    /// <summary>Writes the cheapest timetable, or leaves the old one if there is none.</summary>
    private void TraceBack(StartRanges ranges, Timetable timetable)
    {
        var best = 0;
        for (var i = 1; i < _endCount; i++)
        {
            if (_byEnd[i] < _byEnd[best]) best = i;
        }

        if (double.IsPositiveInfinity(_byEnd[best])) return;
        var end = _firstEnd + best;
        for (var row = ranges.First.Length - 1; row >= 0; row--)
        {
            _offset -= ranges.WidthOf(row);
            var mode = _endedIn[_offset + end - ranges.First[row]];
            var start = end - ranges.Ship.Open[row].Variants[mode].Length;
            timetable.Modes[row] = mode;
            timetable.Starts[row] = start;
            end = _cameFrom[_offset + start - ranges.First[row]];
        }
    }

    private void PriceStarts(StartRanges ranges, int row)
    {
        var docking = ranges.Ship.Open[row];
        var first = ranges.First[row];
        var starts = _byStart.AsSpan(0, ranges.Last[row] - first + 1);
        starts.Fill(double.PositiveInfinity);

        // A wait's price is a difference of prefix sums: one goes on each end, one on each start.
        var waits = docking.WaitsSince is not null;
        for (var i = 0; waits && i < _endCount; i++)
        {
            _byEnd[i] -= WaitedBefore(row == 0 ? ranges.Ship.FreeAt : _firstEnd + i);
        }

        Relax(starts, first, new Gaps(docking.Least, docking.Most, Slope: 0, Free: 0));
        if (!ranges.IsStrict)
        {
            var price = _replan.StretchPrice;
            var tooShort = new Gaps(0, docking.Least - 1, -price, Free: docking.Least);
            var tooLong = new Gaps(docking.Most + 1, 2 * Docking.Unbounded, price, docking.Most);
            Relax(starts, first, tooShort);
            Relax(starts, first, tooLong);
        }

        for (var i = 0; waits && i < starts.Length; i++) starts[i] += WaitedBefore(first + i);
    }

    private double WaitedBefore(int period)
    {
        var away = _table.Before(SearchShip.Waiting, _replan.Model.CellOf(period));
        return away + (_replan.WaitPrice * period);
    }

    /// <summary>
    /// Gives each start its best end within a range of gaps. The price of a gap is linear, so this
    /// is a sliding-window minimum: one queue of ever dearer ends serves every start.
    /// </summary>
    private void Relax(Span<double> starts, int first, Gaps gaps)
    {
        var (least, most, slope, free) = gaps;
        var cameFrom = _cameFrom.AsSpan(_offset);
        var byEnd = _byEnd;
        var queue = _queue;
        var head = 0;
        var tail = 0;
        var next = 0;
        for (var i = 0; i < starts.Length; i++)
        {
            var distance = first + i - _firstEnd;
            for (; next < _endCount && next <= distance - least; next++)
            {
                for (; tail > head; tail--)
                {
                    var last = queue[tail - 1];
                    if (byEnd[last] + (slope * (next - last)) < byEnd[next]) break;
                }

                queue[tail++] = next;
            }

            while (head < tail && queue[head] < distance - most) head++;
            if (head == tail) continue;
            var end = queue[head];
            var price = byEnd[end] + (slope * (distance - end - free));
            if (price >= starts[i]) continue;
            starts[i] = price;
            cameFrom[i] = _firstEnd + end;
        }
    }

    private void PriceEnds(int ship, int row, double noise)
    {
        var ranges = _replan.Ranges[ship];
        var docking = ranges.Ship.Open[row];
        var modes = _replan.Modes[ship][row];
        var rates = _replan.Rates;
        var first = ranges.First[row];
        var firstCell = _replan.Model.CellOf(first);
        var count = ranges.Last[row] - first + 1;
        var published = (int?)docking.Unmoved?.Start;
        var pinned = docking.Pin?.Start;
        var pinPrice = _replan.PinPrice;
        var share = Math.Max(LeastShare, ranges.ShareOf(row));
        var held = DrawHeld(ship, row, noise);
        var supplyPrices = _supplyPrices.AsSpan(0, count);

        _firstEnd = first;
        _endCount = ranges.WidthOf(row);
        _byEnd.AsSpan(0, _endCount).Fill(double.PositiveInfinity);
        for (var index = 0; index < modes.Length; index++)
        {
            var mode = modes[index];
            var variant = mode.Variant;
            if (!docking.MayUse(variant.Mode)) continue;
            var duration = mode.Duration;
            var ofWork = share * variant.Work * ((rates.Cost * mode.Rate) + rates.Length);
            var ofRest = (rates.Cost * mode.FixedCost) + (rates.Length * variant.Pause);
            var own = ofWork + (share * ofRest);
            var isOtherMode = docking.Published is { } before && !variant.IsDoneLike(before);
            var breaksPin = !docking.PinAllows(variant.Mode);
            if (_solution.Load.Supplies is { } supplies)
            {
                supplyPrices.Clear();
                supplies.AddDockingPrices(
                    _replan.Model.Ships[ship], mode, first, supplyPrices, held);
            }

            for (var i = 0; i < count; i++)
            {
                var start = first + i;
                var inDock = _table.Of(mode, firstCell + i) + supplyPrices[i];
                var price = _byStart[i] + own + inDock + (noise * _rng.NextDouble());
                if (published is { } was)
                {
                    price += _replan.ChangePrice(docking, start - was, isOtherMode);
                }

                if (breaksPin || (pinned ?? start) != start) price += pinPrice;
                if (price >= _byEnd[i + duration]) continue;
                _byEnd[i + duration] = price;
                _endedIn[_offset + i + duration] = (short)index;
            }
        }
    }

    /// <summary>Gaps from Least to Most between dockings, priced Slope x (gap - Free).</summary>
    private readonly record struct Gaps(int Least, int Most, double Slope, int Free);
}
