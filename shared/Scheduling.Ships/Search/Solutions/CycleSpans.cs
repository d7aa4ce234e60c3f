using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Ships;

/// <summary>A docking on cells [From, Until), with one of its ship's usages.</summary>
internal readonly record struct DockingSpan(int Usage, int From, int Until);

/// <summary>
/// Walks the dockings of an unbroken cycle. In steady state that is every pass that may reach the
/// horizon.
/// </summary>
internal ref struct CycleSpans
{
    private readonly SearchShip _ship;
    private readonly ReadOnlySpan<short> _modes;
    private readonly int _until;
    private int _clock;
    private int _position;

    /// <summary>What is still to be given of a split docking: its pause and second part.</summary>
    private int _spansLeft;
    private SearchMode? _split;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CycleSpans(ShipsSearchModel model, SearchShip ship, int start, ReadOnlySpan<short> modes)
    {
        _ship = ship;
        _modes = modes;
        var length = ship.Length(modes);
        var repeats = model.Problem.Repeat;
        _clock = repeats && start >= 0 ? (start % length) - length : start;
        _until = repeats ? model.Cells : start + length;
    }

    public DockingSpan Current { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly CycleSpans GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (_spansLeft > 0) return MoveWithinSplit();
        if (_clock >= _until) return false;
        var mode = _ship.Modes[_position][_modes[_position]];
        Current = new DockingSpan(mode.Usage, _clock, _clock + mode.Duration);
        if (mode.Variant.Pause > 0)
        {
            Current = Current with { Until = _clock + mode.Variant.PauseAfter };
            _split = mode;
            _spansLeft = 2;
        }

        _clock += mode.Duration + _ship.Services[_position];
        _position++;
        if (_position == _modes.Length) _position = 0;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MoveWithinSplit()
    {
        var (_, work, firstPart, pause) = _split!.Variant;
        var from = Current.Until;
        _spansLeft--;
        Current = _spansLeft == 1
            ? new DockingSpan(SearchShip.Waiting, from, from + pause)
            : new DockingSpan(_split.Usage, from, from + work - firstPart);
        return true;
    }
}
