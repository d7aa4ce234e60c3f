using System.Text.Json;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Reads fields over earlier values, as a template or a change needs: absent keeps the value and
/// <c>null</c> clears it.
/// </summary>
internal static class Overlay
{
    public static T? Over<T>(this Fields fields, string name, T? earlier, Func<Field, T> read)
        where T : struct
    {
        if (fields.Optional(name) is { } given) return read(given);
        return earlier is null || fields.Clears(name) ? null : earlier;
    }

    public static T? OverRef<T>(this Fields fields, string name, T? earlier, Func<Field, T?> read)
        where T : class
    {
        if (fields.Optional(name) is { } given) return read(given);
        return earlier is null || fields.Clears(name) ? null : earlier;
    }

    public static double? OverNumber(
        this Fields fields,
        string name,
        double? earlier,
        double min = 0,
        double max = Field.Largest) =>
        fields.Over(name, earlier, field => field.Number(min, max));

    public static int? OverWhole(this Fields fields, string name, int? earlier, int min, int max) =>
        fields.Over(name, earlier, field => field.Whole(min, max));

    /// <summary>A field that is required unless there is an earlier value.</summary>
    public static T Needed<T>(this Fields fields, string name, T? earlier, Func<Field, T> read)
        where T : struct =>
        fields.Optional(name) is null && earlier is { } kept ? kept : read(fields[name]);

    public static bool Gives(this Fields fields, string name) => fields.Optional(name) is not null;

    public static int Day(this Field field) => field.Period(-Limits.LatestDay, Limits.LatestDay);

    public static int DayEnd(this Field field) =>
        field.PeriodEnd(-Limits.LatestDay, Limits.LatestDay);

    public static string Describe(this Field field, int day) =>
        field.Calendar?.Describe(day) ?? day.ToString();

    public static bool Clears(this Fields fields, string name) =>
        fields[name].Value.ValueKind == JsonValueKind.Null;
}
