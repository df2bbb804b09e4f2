using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>LAPACK's tridiagonal routines, from OpenBLAS, for one right-hand side.</summary>
internal static partial class Lapack
{
    private const string Library = "libopenblas.so.0";

    public static void RequireInstalled()
    {
        if (!NativeLibrary.TryLoad(Library, out _))
        {
            throw new DllNotFoundException(
                $"These benchmarks compare with {Library}, which was not found. On Debian, install libopenblas-dev."
            );
        }
    }

    [LibraryImport(Library, EntryPoint = "dpttrf_")]
    public static partial void Dpttrf(in int n, Span<double> d, Span<double> e, out int info);

    [LibraryImport(Library, EntryPoint = "dpttrs_")]
    public static partial void Dpttrs(
        in int n,
        in int columns,
        Span<double> d,
        Span<double> e,
        Span<double> b,
        in int stride,
        out int info
    );

    [LibraryImport(Library, EntryPoint = "dgttrf_")]
    public static partial void Dgttrf(
        in int n,
        Span<double> dl,
        Span<double> d,
        Span<double> du,
        Span<double> du2,
        Span<int> pivots,
        out int info
    );

    [LibraryImport(Library, EntryPoint = "dgttrs_")]
    public static partial void Dgttrs(
        in byte transpose,
        in int n,
        in int columns,
        Span<double> dl,
        Span<double> d,
        Span<double> du,
        Span<double> du2,
        Span<int> pivots,
        Span<double> b,
        in int stride,
        out int info,
        nuint transposeLength
    );
}
