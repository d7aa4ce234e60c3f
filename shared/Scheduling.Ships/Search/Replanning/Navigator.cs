namespace Replan.Scheduling.Ships;

/// <summary>
/// Finds one ship's cheapest course through its corridor at a tariff's prices, exactly, by dynamic programming.
/// </summary>
internal sealed class Navigator
{
    private readonly Voyage _voyage;
    private readonly Tariff _tariff;
    private readonly Rng _rng;

    /// <summary>The least price of the course so far, by the start of this docking and by the end of the one before.</summary>
    private readonly double[] _byStart;
    private readonly double[] _byEnd;
    private readonly int[] _queue;

    /// <summary>For each docking and period: the end before a start there, and the mode that ends there.</summary>
    private readonly int[] _cameFrom;
    private readonly byte[] _endedIn;

    public Navigator(Voyage voyage, Tariff tariff, Rng rng)
    {
        _voyage = voyage;
        _tariff = tariff;
        _rng = rng;
        var size = voyage.Corridors.Max(corridor => corridor.Size) + 1;
        var width = voyage.Corridors.Max(corridor =>
            Enumerable.Range(0, corridor.First.Length).Select(row => WidthOf(corridor, row)).Append(1).Max());
        _byStart = new double[width];
        _byEnd = new double[width];
        _queue = new int[width];
        _cameFrom = new int[size];
        _endedIn = new byte[size];
    }

    public static double WorkOf(Corridor corridor) => 1e-6 * corridor.Ship.Open.Select((docking, row) =>
        100 + (WidthOf(corridor, row) * ((corridor.IsStrict ? 9 : 25) + (8.0 * docking.Job.Modes.Count)))).Sum();

    /// <param name="noise">Each start's price is raised by up to this much at random, so that equal courses take turns.</param>
    /// <param name="firstStart">Holds the first docking there.</param>
    public void Steer(int ship, Course course, double noise, int? firstStart = null)
    {
        var corridor = _voyage.Corridors[ship];
        var rows = course.Starts.Length;
        if (rows == 0) return;

        // The first docking's window counts from period 0, as if a docking had ended then.
        var offset = 0;
        var endsFrom = 0;
        var ends = 1;
        _byEnd[0] = 0;
        for (var row = 0; row < rows; row++)
        {
            PriceStarts(corridor, row, endsFrom, ends, offset);
            for (var i = 0; row == 0 && firstStart is not null && i <= corridor.Last[0] - corridor.First[0]; i++)
            {
                if (corridor.First[0] + i != firstStart) _byStart[i] = double.PositiveInfinity;
            }

            (endsFrom, ends) = (corridor.First[row], WidthOf(corridor, row));
            PriceEnds(ship, row, offset, noise);
            offset += ends;
        }

        var best = 0;
        for (var i = 1; i < ends; i++) best = _byEnd[i] < _byEnd[best] ? i : best;
        if (double.IsPositiveInfinity(_byEnd[best])) return;
        for (var (row, end) = (rows - 1, endsFrom + best); row >= 0; row--)
        {
            offset -= WidthOf(corridor, row);
            var mode = course.Modes[row] = _endedIn[offset + end - corridor.First[row]];
            var start = course.Starts[row] = end - corridor.Ship.Open[row].DurationIn(mode);
            end = _cameFrom[offset + start - corridor.First[row]];
        }
    }

    private static int WidthOf(Corridor corridor, int row) =>
        corridor.Last[row] + Corridor.LongestOf(corridor.Ship.Open[row]) - corridor.First[row] + 1;

    private void PriceStarts(Corridor corridor, int row, int endsFrom, int ends, int offset)
    {
        var docking = corridor.Ship.Open[row];
        var first = corridor.First[row];
        var starts = _byStart.AsSpan(0, corridor.Last[row] - first + 1);
        starts.Fill(double.PositiveInfinity);
        var waits = docking.WaitsSince is not null;
        for (var i = 0; waits && i < ends; i++) _byEnd[i] -= WaitedBefore(row == 0 ? corridor.Ship.Floor : endsFrom + i);
        var stretch = _voyage.StretchPrice;
        var from = _cameFrom.AsSpan(offset);
        Relax(starts, from, first, endsFrom, ends, (docking.Least, docking.Most), 0, 0);
        if (!corridor.IsStrict)
        {
            Relax(starts, from, first, endsFrom, ends, (0, docking.Least - 1), -stretch, docking.Least);
            Relax(starts, from, first, endsFrom, ends, (docking.Most + 1, 2 * Docking.Unbounded), stretch, docking.Most);
        }

        for (var i = 0; waits && i < starts.Length; i++) starts[i] += WaitedBefore(first + i);
    }

    private double WaitedBefore(int period) =>
        _tariff.Before(Hull.Waiting, _voyage.Yard.CellOf(period)) + (_voyage.WaitPrice * period);

    /// <summary>
    /// Gives each start its best end within a range of gaps, at a price of slope x (gap - free). The price is linear, so one
    /// queue of ever dearer ends serves every start.
    /// </summary>
    private void Relax(Span<double> starts, Span<int> cameFrom, int first, int endsFrom, int ends, (int Least, int Most) gap,
        double slope, int free)
    {
        var byEnd = _byEnd;
        var queue = _queue;
        var head = 0;
        var tail = 0;
        var next = 0;
        for (var i = 0; i < starts.Length; i++)
        {
            var distance = first + i - endsFrom;
            for (; next < ends && next <= distance - gap.Least; next++)
            {
                while (tail > head && byEnd[queue[tail - 1]] + (slope * (next - queue[tail - 1])) >= byEnd[next]) tail--;
                queue[tail++] = next;
            }

            while (head < tail && queue[head] < distance - gap.Most) head++;
            if (head == tail) continue;
            var price = byEnd[queue[head]] + (slope * (distance - queue[head] - free));
            if (price < starts[i])
            {
                starts[i] = price;
                cameFrom[i] = endsFrom + queue[head];
            }
        }
    }

    private void PriceEnds(int ship, int row, int offset, double noise)
    {
        var corridor = _voyage.Corridors[ship];
        var rates = _voyage.Rates;
        var docking = corridor.Ship.Open[row];
        var first = corridor.First[row];
        var ways = _voyage.Yard.Hulls[ship].Ways[corridor.Positions[row]];
        var published = (int?)docking.Unmoved?.Start;
        var pinned = docking.Pin?.Start;
        var count = corridor.Last[row] - first + 1;
        var firstCell = _voyage.Yard.CellOf(first);
        var pinPrice = _voyage.PinPrice;

        // A pass that is new to the plan counts for nothing yet, but should still prefer the better mode.
        var share = Math.Max(1e-3, corridor.Shares[corridor.Ship.Begun.Count + row]);
        _byEnd.AsSpan(0, WidthOf(corridor, row)).Fill(double.PositiveInfinity);
        for (var mode = 0; mode < ways.Length; mode++)
        {
            if (!docking.MayUse(mode)) continue;
            var duration = docking.DurationIn(mode);
            var footprint = ways[mode].Footprint;
            var own = share * duration * ((rates.Cost * ways[mode].Rate) + rates.Length);
            var isOtherMode = mode != (docking.Published?.Mode ?? 0);
            var breaksPin = docking.Pin?.Allows(docking.Job, mode) == false;
            for (var i = 0; i < count; i++)
            {
                var price = _byStart[i] + own + _tariff.Of(footprint, firstCell + i, firstCell + i + duration)
                    + (noise * _rng.NextDouble());
                if (published is { } was) price += _voyage.ChangePrice(docking, first + i - was, isOtherMode);
                if (breaksPin || (pinned is { } pin && pin != first + i)) price += pinPrice;
                if (price < _byEnd[i + duration])
                {
                    _byEnd[i + duration] = price;
                    _endedIn[offset + i + duration] = (byte)mode;
                }
            }
        }
    }
}
