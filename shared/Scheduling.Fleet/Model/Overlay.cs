using System.Text.Json;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Reads fields over earlier values, as a template or a change needs: absent keeps the value and
/// <c>null</c> clears it.
/// </summary>
internal static class Overlay
{
    public static T? Over<T>(this Fields fields, string name, T? earlier, Func<Field, T> read)
        where T : struct =>
        fields.Optional(name) is { } given ? read(given) : earlier is null || fields.Clears(name) ? null : earlier;

    public static T? OverRef<T>(this Fields fields, string name, T? earlier, Func<Field, T?> read)
        where T : class =>
        fields.Optional(name) is { } given ? read(given) : earlier is null || fields.Clears(name) ? null : earlier;

    /// <summary>A field that is required unless there is an earlier value.</summary>
    public static T Needed<T>(this Fields fields, string name, T? earlier, Func<Field, T> read)
        where T : struct =>
        fields.Optional(name) is null && earlier is { } kept ? kept : read(fields[name]);

    public static bool Gives(this Fields fields, string name) => fields.Optional(name) is not null;

    public static int Day(this Field field) => field.Period(-Limits.LatestDay, Limits.LatestDay);

    public static int DayEnd(this Field field) => field.PeriodEnd(-Limits.LatestDay, Limits.LatestDay);

    public static string Describe(this Field field, int day) => field.Calendar?.Describe(day) ?? day.ToString();

    public static bool Clears(this Fields fields, string name) => fields[name].Value.ValueKind == JsonValueKind.Null;
}
