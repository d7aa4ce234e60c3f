using System.Text.Json;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>
/// Looks into a report that may not have been judged yet. Whatever is amiss gives null.
/// </summary>
public static class ReportIds
{
    public static string? IdOf(JsonElement report) => TextOf(report, "id");

    /// <summary>The id of the report that it retracts.</summary>
    public static string? RetractedBy(JsonElement report) =>
        TextOf(report, "type") == ReportType.Retracted ? TextOf(report, "report") : null;

    private static string? TextOf(JsonElement report, string name)
    {
        try
        {
            if (report.ValueKind != JsonValueKind.Object) return null;
            if (!report.TryGetProperty(name, out var value)) return null;

            var faults = new Faults();
            var text = new Field(value, faults).Id();
            return faults.Count == 0 ? text : null;
        }
        catch (InvalidOperationException)
        {
            // A field's name is not text.
            return null;
        }
    }
}
