using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// A job's expected loss of life and chance of having failed, for each day of the model on which it
/// may arrive.
/// </summary>
internal sealed class FailureCurve
{
    private readonly int _first;
    private readonly (double LifeLost, double Failed)[] _days;

    /// <param name="origin">The plan's day of the model's day 0.</param>
    /// <param name="first">The model's first day of arrival.</param>
    public FailureCurve(FailureDays failure, int origin, int first)
    {
        _first = first;
        var chances = failure.Chances();
        var firstDay = origin + first;
        var certainFrom = Math.Max(firstDay, failure.Last + 1);
        _days = new (double, double)[certainFrom - firstDay + 1];

        // Each day sooner loses one more day of every life that would have lasted beyond it.
        var survives = 0.0;
        var lostPerDay = 0.0;
        var lifeLost = 0.0;
        for (var day = certainFrom; day >= firstDay; day--)
        {
            lifeLost = day > failure.LastRepair ? lifeLost + lostPerDay : survives;
            var mayFail = day >= failure.First && day <= failure.Last;
            var chance = mayFail ? chances[day - failure.First] : 0;
            survives += chance;
            if (day > failure.LastRepair) lostPerDay += chance / (day - failure.LastRepair);
            _days[day - firstDay] = (lifeLost, day <= failure.First ? 0 : 1 - survives);
        }
    }

    /// <summary>The day from which the component has failed for certain.</summary>
    public int CertainFrom => _first + _days.Length - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double LifeLost, double Failed) On(int day) =>
        _days[Math.Max(0, Math.Min(day - _first, _days.Length - 1))];
}
