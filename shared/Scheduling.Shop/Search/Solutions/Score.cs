namespace Replan.Scheduling.Shop;

/// <summary>What a solution achieves, in ticks.</summary>
/// <param name="Moves">Published operations that have moved, each counted by its weight.</param>
/// <param name="Breach">How badly pins and shifts are missed; 0 in a valid solution.</param>
internal readonly record struct Score(
    long Makespan,
    long TotalWorkload,
    long CriticalWorkload,
    double Tardiness = 0,
    int Moves = 0,
    double Breach = 0)
{
    public bool IsValid => Breach == 0;

    public double this[Measure measure] => measure switch
    {
        Measure.Makespan => Makespan,
        Measure.TotalWorkload => TotalWorkload,
        Measure.CriticalWorkload => CriticalWorkload,
        _ => Tardiness,
    };

    public double[] Point(Measure[] measures)
    {
        var point = new double[measures.Length];
        for (var i = 0; i < point.Length; i++) point[i] = this[measures[i]];
        return point;
    }
}
