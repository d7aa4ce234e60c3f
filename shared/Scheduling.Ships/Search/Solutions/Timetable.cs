namespace Replan.Scheduling.Ships;

/// <summary>A start and a mode for each of a ship's open dockings.</summary>
internal sealed class Timetable(int rows)
{
    public int[] Starts { get; } = new int[rows];

    public int[] Modes { get; } = new int[rows];

    public Timetable Copy()
    {
        var copy = new Timetable(Starts.Length);
        copy.CopyFrom(this);
        return copy;
    }

    public void CopyFrom(Timetable other)
    {
        other.Starts.CopyTo(Starts, 0);
        other.Modes.CopyTo(Modes, 0);
    }
}
