using System.Runtime.InteropServices;

namespace Replan.Scheduling.Shop;

/// <summary>One way to do an operation. The runtime packs its fields into sixteen bytes.</summary>
/// <param name="Time">Working time, without pauses or a changeover.</param>
/// <param name="Worker">-1 when it needs none.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Option(int Machine, long Time, int Worker = -1);
