using System.Runtime.InteropServices;

namespace Replan.Scheduling.Simulation;

/// <summary>
/// When each asset is out of service in one run, and what that leaves each group.
/// </summary>
internal sealed class RunSupply(PlanNetwork network)
{
    private readonly List<TimeRange>[] _absences =
        [.. network.Assets.Select(_ => new List<TimeRange>())];

    private readonly List<SupplySpan>[] _spans =
        [.. network.Groups.Select(_ => new List<SupplySpan>())];

    /// <summary>The moments at which a group loses or regains some supply, and how much.</summary>
    private readonly List<double> _changeTimes = [];
    private readonly List<double> _changes = [];

    public double TimeOutOfService { get; private set; }

    public void Clear()
    {
        foreach (var absences in _absences) absences.Clear();
    }

    public void TakeOut(Asset asset, double from, double to)
    {
        var absence = new TimeRange(
            Math.Max(from, asset.Membership.From), Math.Min(to, asset.Membership.To));
        if (absence.Length > 0) _absences[asset.Index].Add(absence);
    }

    /// <summary>Works out the supply, once all the absences are in.</summary>
    public void Count()
    {
        TimeOutOfService = 0;
        foreach (var absences in _absences)
        {
            MergeOverlaps(absences);
            foreach (var absence in absences) TimeOutOfService += absence.Length;
        }

        foreach (var group in network.Groups) Count(group);
    }

    public ReadOnlySpan<SupplySpan> SpansOf(AssetGroup group) =>
        CollectionsMarshal.AsSpan(_spans[group.Index]);

    /// <summary>
    /// The most that a group lacks at once in a span; negative if it has some spare.
    /// </summary>
    public double MostLacking(AssetGroup group, double from, double to)
    {
        var spans = SpansOf(group);
        var most = double.NegativeInfinity;
        for (var i = FirstEndingAfter(spans, from); i < spans.Length && spans[i].From < to; i++)
        {
            most = Math.Max(most, spans[i].Lacking);
        }

        return most;
    }

    private static int FirstEndingAfter(ReadOnlySpan<SupplySpan> spans, double time)
    {
        var low = 0;
        var high = spans.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (spans[middle].To > time) high = middle;
            else low = middle + 1;
        }

        return low;
    }

    /// <summary>An asset that breaks down during a visit is away only once.</summary>
    private static void MergeOverlaps(List<TimeRange> absences)
    {
        if (absences.Count < 2) return;
        absences.Sort(static (a, b) => a.From.CompareTo(b.From));
        var last = 0;
        for (var i = 1; i < absences.Count; i++)
        {
            if (absences[i].From <= absences[last].To)
            {
                var to = Math.Max(absences[last].To, absences[i].To);
                absences[last] = absences[last] with { To = to };
            }
            else
            {
                last++;
                absences[last] = absences[i];
            }
        }

        absences.RemoveRange(last + 1, absences.Count - last - 1);
    }

    private void Count(AssetGroup group)
    {
        ListChanges(group);
        var spans = _spans[group.Index];
        spans.Clear();
        var next = 0;
        var lost = 0.0;
        foreach (var step in group.Steps)
        {
            var from = step.From;
            while (from < step.To)
            {
                // Times that differ only by rounding are one moment, or a visit that ends as the
                // next begins would seem to overlap it.
                while (next < _changes.Count && _changeTimes[next] <= from + Assignment.Tolerance)
                {
                    lost += _changes[next];
                    next++;
                }

                var changesAt = next < _changes.Count ? _changeTimes[next] : step.To;
                var to = changesAt < step.To - Assignment.Tolerance ? changesAt : step.To;
                spans.Add(new SupplySpan(from, to, step.Supply - lost, step.Needed));
                from = to;
            }
        }
    }

    private void ListChanges(AssetGroup group)
    {
        _changeTimes.Clear();
        _changes.Clear();
        if (group.Steps is not [var first, ..]) return;
        var counted = new TimeRange(first.From, group.Steps[^1].To);
        foreach (var asset in group.Assets)
        {
            foreach (var absence in _absences[asset.Index])
            {
                var from = Math.Max(absence.From, counted.From);
                var to = Math.Min(absence.To, counted.To);
                if (from < to) ListLoss(asset.Capacity, from, to);
            }
        }

        CollectionsMarshal.AsSpan(_changeTimes).Sort(CollectionsMarshal.AsSpan(_changes));
    }

    private void ListLoss(PerPeriod? capacity, double from, double to)
    {
        while (from < to)
        {
            var period = (int)Math.Floor(from);
            var until = capacity is { IsConstant: false } ? Math.Min(to, period + 1) : to;
            var lost = capacity?[period] ?? 1;
            _changeTimes.Add(from);
            _changes.Add(lost);
            _changeTimes.Add(until);
            _changes.Add(-lost);
            from = until;
        }
    }
}
