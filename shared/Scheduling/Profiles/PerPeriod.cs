using System.Text.Json;
using System.Text.Json.Serialization;

namespace Replan.Scheduling;

/// <summary>
/// A quantity that a document gives as one number, or as a list with a number for each period.
/// </summary>
[JsonConverter(typeof(Converter))]
public sealed class PerPeriod : IEquatable<PerPeriod>
{
    private readonly double[] _values;

    public PerPeriod(double value) => _values = [value];

    /// <param name="values">At least one. When all are equal, they become that one number.</param>
    public PerPeriod(IReadOnlyList<double> values) =>
        _values = values.All(value => value == values[0]) ? [values[0]] : [.. values];

    public bool IsConstant => _values.Length == 1;

    public double Max => _values.Max();

    /// <summary>Before the first period and after the last, the nearest value holds.</summary>
    public double this[int period] => _values[Math.Clamp(period, 0, _values.Length - 1)];

    /// <param name="periods">
    /// How many numbers a list must hold; null when a fault elsewhere leaves that unknown.
    /// </param>
    public static PerPeriod Read(
        Field field, int? periods, double max = Field.Largest, bool isWhole = false)
    {
        if (field.Value.ValueKind != JsonValueKind.Array) return new(ReadOne(field));
        var given = field.Value.GetArrayLength();
        if (periods is { } count && given != count)
        {
            field.Fault(
                $"must be one number, or a list of {count} with one for each period, "
                + $"not of {given}");
            return new(0);
        }

        return field.List(ReadOne, min: 1) is { Count: > 0 } values ? new(values) : new(0);

        double ReadOne(Field item) =>
            isWhole ? item.Whole(0, (int)Math.Min(max, int.MaxValue)) : item.Number(0, max);
    }

    public double[] ToArray(int periods)
    {
        var values = new double[periods];
        Array.Fill(values, _values[^1]);
        Array.Copy(_values, values, Math.Min(periods, _values.Length));
        return values;
    }

    /// <summary>
    /// What is left of this capacity in each period after the resource's reported outages, never
    /// below 0.
    /// </summary>
    public double[] NetOfOutages(Brief brief, string resource, int periods)
    {
        var left = ToArray(periods);
        foreach (var outage in brief.OutagesOf(resource))
        {
            for (var period = (int)outage.From; period < Math.Min(outage.Until, periods); period++)
            {
                left[period] = outage.Units is { } lost ? Math.Max(0, left[period] - lost) : 0;
            }
        }

        return left;
    }

    public bool Equals(PerPeriod? other) =>
        other is not null && _values.AsSpan().SequenceEqual(other._values);

    public override bool Equals(object? obj) => Equals(obj as PerPeriod);

    public override int GetHashCode() => HashCode.Combine(_values.Length, _values[0], _values[^1]);

    private sealed class Converter : JsonConverter<PerPeriod>
    {
        public override PerPeriod Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Number
                ? new(reader.GetDouble())
                : new(JsonSerializer.Deserialize<double[]>(ref reader, options) ?? [0]);

        public override void Write(
            Utf8JsonWriter writer, PerPeriod value, JsonSerializerOptions options)
        {
            if (value.IsConstant) writer.WriteNumberValue(value._values[0]);
            else JsonSerializer.Serialize(writer, value._values, options);
        }
    }
}
