using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Stages = System.Runtime.Intrinsics.Vector256<double>;

namespace AdaptiveTimeStepping;

/// <summary>Passes between plain vectors and those that hold the four stages of each unknown together.</summary>
internal static class StageVector
{
    /// <summary>result[i] = shape · vector[i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Set(Stages shape, ReadOnlySpan<double> vector, Span<Stages> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = shape * vector[i];
        }
    }

    /// <summary>result[i] += shape · vector[i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Stages shape, ReadOnlySpan<double> vector, Span<Stages> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] += shape * vector[i];
        }
    }

    /// <summary>Copies the values at one stage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Read(ReadOnlySpan<Stages> stages, int stage, Span<double> result)
    {
        ReadOnlySpan<double> values = MemoryMarshal.Cast<Stages, double>(stages);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = values[(Stages.Count * i) + stage];
        }
    }
}
