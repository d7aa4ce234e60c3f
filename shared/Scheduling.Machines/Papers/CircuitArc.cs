using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Machines;

/// <summary>An arc that a CP-SAT circuit may use.</summary>
internal readonly record struct CircuitArc(int From, int To, BoolVar IsUsed)
{
    /// <summary>The nodes of a solved circuit in order, from its depot and without it.</summary>
    public static IEnumerable<int> Follow(List<CircuitArc> arcs, CpSatAnswer answer, int depot)
    {
        var next = arcs.Where(arc => answer.IsTrue(arc.IsUsed))
            .ToDictionary(arc => arc.From, arc => arc.To);
        for (var node = next[depot]; node != depot; node = next[node]) yield return node;
    }
}
