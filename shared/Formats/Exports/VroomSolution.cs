using System.Text.Json;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>Writes a routes plan in VROOM's output format.</summary>
public static class VroomSolution
{
    /// <exception cref="BadInputException">The problem is not a routes problem.</exception>
    public static byte[] Write(JsonElement problem, Plan plan)
    {
        var solution = KindFormats.WritePlan("vroom", problem, plan);
        return [.. JsonSerializer.SerializeToUtf8Bytes(solution, Json.Options), (byte)'\n'];
    }
}
