using System.Text.Json;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>A body that holds one report or a list of them.</summary>
public static class ReportList
{
    /// <summary>The reports, unread, sharing one collection of faults.</summary>
    /// <exception cref="BadInputException">The list is empty or too long.</exception>
    public static IReadOnlyList<Field> Read(JsonElement body)
    {
        var faults = new Faults();
        if (body.ValueKind != JsonValueKind.Array) return [new Field(body, faults)];
        var reports = new Field(body, faults, path: "reports")
            .List(report => report, 1, Limits.ReportsPerRequest);
        faults.ThrowIfAny();
        return reports;
    }
}
