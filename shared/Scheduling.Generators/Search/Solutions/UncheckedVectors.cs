using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling.Generators;

/// <summary>
/// Vector loads and stores without range checks, which would be half the instructions of the inner
/// loops. They are safe because every array of a <see cref="GeneratorsSearchModel"/> runs on for
/// two vectors past the last period that an outage can reach.
/// </summary>
internal static class UncheckedVectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> At(this double[] array, int index)
    {
        Debug.Assert(index >= 0 && index + Vector<double>.Count <= array.Length);
        return Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Put(this double[] array, int index, Vector<double> values)
    {
        Debug.Assert(index >= 0 && index + Vector<double>.Count <= array.Length);
        values.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);
    }
}
