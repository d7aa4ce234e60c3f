using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// The labels of a <see cref="DutyTimetable"/>: all that have been made, and for the latest two
/// jobs those that no other dominates.
/// </summary>
internal sealed class DutyLabels
{
    private DutyLabel[] _all = new DutyLabel[64];
    private List<int> _previous = [];
    private List<int> _current = [];
    private bool _limitsLength;

    public int Count { get; private set; }

    public ReadOnlySpan<int> Previous => CollectionsMarshal.AsSpan(_previous);

    public bool HasCurrent => _current.Count > 0;

    /// <summary>The reference holds only until another label is stored.</summary>
    public ref readonly DutyLabel this[int index] => ref _all[index];

    public void Reset(bool limitsLength)
    {
        Count = 0;
        _limitsLength = limitsLength;
    }

    public void Begin(in DutyLabel first)
    {
        _current.Clear();
        _current.Add(Store(first));
    }

    /// <summary>Goes on to the next job.</summary>
    public void Advance()
    {
        (_previous, _current) = (_current, _previous);
        _current.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Store(in DutyLabel label)
    {
        if (Count == _all.Length) Array.Resize(ref _all, 2 * Count);
        _all[Count] = label;
        Count++;
        return Count - 1;
    }

    /// <summary>Keeps a label for the current job, unless another dominates it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(in DutyLabel label)
    {
        for (var at = _current.Count - 1; at >= 0; at--)
        {
            ref readonly var rival = ref _all[_current[at]];
            if (rival.Dominates(label, _limitsLength)) return;
            if (label.Dominates(rival, _limitsLength)) _current.RemoveAt(at);
        }

        _current.Add(Store(label));
    }

    /// <summary>The latest that a drive can begin, with the breaks that fall within it.</summary>
    /// <param name="last">The label of the latest break on the leg, or the leg's first.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DepartureFor(double arrival, double driving, int last)
    {
        var departure = arrival - driving;
        for (; _all[last].Step == DutyStep.Break; last = _all[last].Parent)
        {
            ref readonly var rest = ref _all[last];
            if (rest.Free > departure + Tolerances.Search) departure -= rest.Free - rest.Start;
        }

        return departure;
    }

    /// <summary>The earliest end of a drive that may not begin before a time.</summary>
    public double ArrivalFrom(double departure, double driving, int last)
    {
        var rested = 0.0;
        for (; _all[last].Step == DutyStep.Break; last = _all[last].Parent)
        {
            ref readonly var rest = ref _all[last];
            if (rest.Start < departure) return Math.Max(departure, rest.Free) + driving + rested;
            rested += rest.Free - rest.Start;
        }

        return departure + driving + rested;
    }

    /// <param name="later">How many jobs follow it on the way to the last label.</param>
    public double StartOfJob(int last, int later)
    {
        for (; ; last = _all[last].Parent)
        {
            if (_all[last].Step != DutyStep.Job) continue;
            if (later == 0) return _all[last].Start;
            later--;
        }
    }

    public RouteTimes Trace(int last, SearchTeam team)
    {
        var path = new Stack<DutyLabel>();
        for (; last != DutyLabel.None; last = _all[last].Parent) path.Push(_all[last]);
        var times = new RouteTimes([], [], []);
        foreach (var label in path)
        {
            switch (label.Step)
            {
                case DutyStep.Job:
                    times.Jobs.Add(new TimedJob(label.SetsOff, label.Start, label.Setup));
                    break;
                case DutyStep.Reload:
                    times.Reloads.Add(
                        new TimedReload(times.Jobs.Count, label.SetsOff, label.Start));
                    break;
                case DutyStep.Break:
                    times.Breaks.Add(new TimedBreak(team.Breaks[label.NextBreak - 1], label.Start));
                    break;
            }
        }

        return times;
    }
}
