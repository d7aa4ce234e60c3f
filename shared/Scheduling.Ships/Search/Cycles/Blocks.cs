using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Ships;

/// <summary>
/// Walks the dockings of an unbroken cycle, in cells. In steady state that is every pass that may reach the horizon.
/// </summary>
internal ref struct Blocks
{
    private readonly Hull _hull;
    private readonly ReadOnlySpan<byte> _modes;
    private readonly int _until;
    private int _clock;
    private int _position;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Blocks(Yard yard, Hull hull, int start, ReadOnlySpan<byte> modes)
    {
        _modes = modes;
        _hull = hull;
        _clock = start;
        var length = hull.Length(modes);
        _until = yard.Problem.Repeat ? yard.Cells : start + length;
        if (yard.Problem.Repeat && start >= 0) _clock = (start % length) - length;
    }

    public (int Footprint, int From, int Until) Current { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Blocks GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (_clock >= _until) return false;
        ref readonly var way = ref _hull.Ways[_position][_modes[_position]];
        Current = (way.Footprint, _clock, _clock + way.Duration);
        _clock += way.Duration + _hull.Services[_position];
        if (++_position == _modes.Length) _position = 0;
        return true;
    }
}
