namespace Replan.Scheduling.Fleet;

internal readonly record struct MeterReading(double Day, double Value);

/// <summary>One meter's readings, joined by straight lines.</summary>
internal sealed class MeterLog
{
    private readonly double[] _days;
    private readonly double[] _values;
    private readonly double? _perDay;

    /// <param name="readings">Of several on one day, the last counts.</param>
    /// <param name="perDay">The use to assume where one reading is all there is.</param>
    public MeterLog(IEnumerable<MeterReading> readings, double? perDay = null)
    {
        var daily = readings.GroupBy(reading => reading.Day)
            .Select(same => same.Last())
            .OrderBy(reading => reading.Day)
            .ToList();
        var rising = LongestRisingRun(daily);
        _days = [.. rising.Select(reading => reading.Day)];
        _values = [.. rising.Select(reading => reading.Value)];
        _perDay = rising.Count > 1 ? SlopeBetween(0, rising.Count - 1) : perDay;
        Dropped = daily.Count - rising.Count;
    }

    /// <summary>
    /// How many readings were left out because the meter would have run backwards.
    /// </summary>
    public int Dropped { get; }

    public bool HasReadings => _days.Length > 0;

    /// <summary>Before the first reading and after the last, the mean daily use goes on.</summary>
    public double? ReadingOn(double day)
    {
        if (!HasReadings) return null;
        var found = Array.BinarySearch(_days, day);
        if (found >= 0) return _values[found];

        var next = ~found;
        var from = Math.Max(0, next - 1);
        var isBetween = next > 0 && next < _days.Length;
        var perDay = isBetween ? SlopeBetween(from, next) : _perDay;
        return _values[from] + (perDay * (day - _days[from]));
    }

    /// <summary>
    /// The most readings that never fall, by patience sorting. One mistyped reading, too high or
    /// too low, then costs only itself.
    /// </summary>
    private static List<MeterReading> LongestRisingRun(List<MeterReading> readings)
    {
        var lastOfLength = new List<int>();
        var previous = new int[readings.Count];
        for (var index = 0; index < readings.Count; index++)
        {
            var value = readings[index].Value;
            var length = lastOfLength.FindLastIndex(last => readings[last].Value <= value) + 1;
            previous[index] = length > 0 ? lastOfLength[length - 1] : -1;
            if (length == lastOfLength.Count) lastOfLength.Add(index);
            else lastOfLength[length] = index;
        }

        var run = new List<MeterReading>();
        for (var index = lastOfLength.LastOrDefault(-1); index >= 0; index = previous[index])
        {
            run.Add(readings[index]);
        }

        run.Reverse();
        return run;
    }

    private double SlopeBetween(int first, int last) =>
        (_values[last] - _values[first]) / (_days[last] - _days[first]);
}
