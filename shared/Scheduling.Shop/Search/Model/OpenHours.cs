namespace Replan.Scheduling.Shop;

/// <summary>
/// The hours in which a machine or a worker works, or both together, in ticks. They are laid out
/// further whenever a question reaches past their end. Several threads may ask at once.
/// </summary>
internal sealed class OpenHours
{
    private readonly ShopHours _hours;
    private readonly string? _machine;
    private readonly string? _worker;
    private readonly Ticks _ticks;

    /// <summary>From this time on there is no overtime.</summary>
    private readonly long _usualFrom;
    private readonly int _lastStage;
    private volatile Layout _layout;

    public OpenHours(ShopHours hours, string? machine, string? worker, Ticks ticks)
    {
        _hours = hours;
        _machine = machine;
        _worker = worker;
        _ticks = ticks;
        var longest = hours.LongestUsualShift(machine, worker);
        LongestUsual = double.IsFinite(longest) ? ticks.Of(longest) : Timeline.Never;
        var overtime = (hours.PatternOf(machine)?.Overtime ?? [])
            .Concat(hours.PatternOf(worker)?.Overtime ?? []);
        var usualFrom = overtime.Select(range => range.To).DefaultIfEmpty().Max();
        _usualFrom = ticks.Of(usualFrom);

        // Two that share no usual hours have nothing to lay out beyond their overtime.
        _lastStage = longest > 0 ? ShopHours.LastStage : hours.StageThatReaches(usualFrom);
        _layout = LayOut(0);
    }

    /// <summary>The longest that they work without a break in an ordinary week.</summary>
    public long LongestUsual { get; }

    /// <summary>
    /// The earliest place for work. Where there is none, the work is let pause, or run on past the
    /// last hours that can be laid out, and does not keep the shifts.
    /// </summary>
    public (long Start, long End, bool KeepsShifts) Place(long from, long time, bool mayPause)
    {
        while (true)
        {
            var layout = _layout;
            var first = layout.FirstEndingAfter(from);
            var fitting = mayPause ? first : FirstFitting(layout, first, from, time);
            var span = fitting < 0 ? first : fitting;
            var start = Math.Max(from, layout.From[span]);
            var end = layout.Finish(span, start, time);
            if (end <= layout.End) return (start, end, fitting >= 0);
            if (!TryExtend(layout)) return (start, end, false);
        }
    }

    /// <summary>When work that pauses for closed hours ends.</summary>
    public long Finish(long from, long work) => Place(from, work, mayPause: true).End;

    /// <summary>
    /// The latest start of work that pauses for closed hours and must end by a time. There must be
    /// that much working time before it.
    /// </summary>
    public long Begin(long until, long work)
    {
        var layout = Reaching(until);
        var span = layout.FirstEndingAfter(until);
        var worked = layout.WorkedBy(span, until) - work;
        while (span > 0 && layout.WorkedBefore[span] > worked) span--;
        return layout.From[span] + worked - layout.WorkedBefore[span];
    }

    public long WorkBetween(long from, long until)
    {
        var layout = Reaching(until);
        var byEnd = layout.WorkedBy(layout.FirstEndingAfter(until), until);
        return Math.Max(0, byEnd - layout.WorkedBy(layout.FirstEndingAfter(from), from));
    }

    /// <summary>When the span that holds a time closes, if that is before a horizon.</summary>
    public long ClosesAfter(long time, long horizon)
    {
        var layout = Reaching(horizon);
        return Math.Min(horizon, layout.Until[layout.FirstEndingAfter(time)]);
    }

    /// <summary>The first span with room for unbroken work, or -1.</summary>
    private int FirstFitting(Layout layout, int span, long from, long time)
    {
        for (; ; span++)
        {
            if (time > LongestUsual && layout.From[span] > _usualFrom) return -1;
            if (Math.Max(from, layout.From[span]) + time <= layout.Until[span]) return span;
        }
    }

    private Layout Reaching(long time)
    {
        var layout = _layout;
        while (layout.End < time && TryExtend(layout)) layout = _layout;
        return layout;
    }

    /// <summary>Threads that do this at once lay out the same hours, so either may win.</summary>
    private bool TryExtend(Layout layout)
    {
        if (layout.Stage >= _lastStage) return false;
        if (_layout == layout) _layout = LayOut(layout.Stage + 1);
        return true;
    }

    private Layout LayOut(int stage)
    {
        var end = Math.Floor(_hours.EndOf(stage));
        var ranges = _hours.AtStage(stage, _machine, _worker)
            .Without([new TimeRange(double.NegativeInfinity, 0)])
            .With([new TimeRange(end, double.PositiveInfinity)])
            .Ranges;
        long[] from = [.. ranges.Select(range => _ticks.Of(range.From))];
        long[] until = [.. ranges.SkipLast(1).Select(range => _ticks.Of(range.To)), Timeline.Never];
        return new Layout(stage, _ticks.Of(end), from, until);
    }

    /// <summary>
    /// The open spans up to <see cref="End"/>. All time after that stands as open, so that every
    /// walk through the spans ends.
    /// </summary>
    private sealed class Layout
    {
        private const int BucketsPerSpan = 2;

        /// <summary>
        /// For equal stretches of time, the first span that ends after each begins.
        /// </summary>
        private readonly int[] _firstOfBucket;
        private readonly int _bucketBits;

        public Layout(int stage, long end, long[] from, long[] until)
        {
            Stage = stage;
            End = end;
            From = from;
            Until = until;
            WorkedBefore = new long[from.Length];
            for (var span = 1; span < from.Length; span++)
            {
                WorkedBefore[span] = WorkedBefore[span - 1] + until[span - 1] - from[span - 1];
            }

            _firstOfBucket = new int[BucketsPerSpan * from.Length];
            while ((from[^1] - from[0]) >> _bucketBits >= _firstOfBucket.Length) _bucketBits++;
            var first = 0;
            for (var bucket = 0; bucket < _firstOfBucket.Length; bucket++)
            {
                while (until[first] <= from[0] + ((long)bucket << _bucketBits)) first++;
                _firstOfBucket[bucket] = first;
            }
        }

        public int Stage { get; }

        public long End { get; }

        public long[] From { get; }

        public long[] Until { get; }

        public long[] WorkedBefore { get; }

        public int FirstEndingAfter(long time)
        {
            var bucket = Math.Clamp((time - From[0]) >> _bucketBits, 0, _firstOfBucket.Length - 1);
            var span = _firstOfBucket[bucket];
            while (Until[span] <= time) span++;
            return span;
        }

        /// <param name="span">The first that ends after the time.</param>
        public long WorkedBy(int span, long time) =>
            WorkedBefore[span] + Math.Max(0, time - From[span]);

        /// <param name="span">The one that holds the start.</param>
        public long Finish(int span, long start, long work)
        {
            var end = start + work;
            for (; end > Until[span]; span++) end += From[span + 1] - Until[span];
            return end;
        }
    }
}
