using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The workspace of <see cref="BandedSolver"/>: the order of the unknowns, and whichever factors the matrix needs.</summary>
internal sealed class BandedFactors : ShiftedSolver
{
    // Below this mean width of the envelope, a dissection takes longer to find than it saves.
    private const double WidthWorthDissecting = 32;

    private static readonly double Room = Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, sizeof(double) * (double)Array.MaxLength);

    private readonly SparseSum _sum = new();
    private SparseOperator _matrix;
    private MatrixGraph _graph;
    private Ordering _band;
    private TilePattern? _dissected;
    private TiledCholesky? _cholesky;
    private BandedLU? _pivoted;
    private bool _mayBeDefinite, _isPrepared;

    // With so large a shift, the signs on the diagonal are those of a short step.
    public BandedFactors(LinearOperator mass, LinearOperator stiffness) => Analyse(_sum.Form([1e100, 1], [mass, stiffness]));

    public int Size => _matrix.Size;

    /// <summary>Whether the last matrix was factored by LU.</summary>
    public bool IsPivoted { get; private set; }

    public double FactorFlops => _dissected is not null ? 2 * TilePattern.Edge * TilePattern.Area * _dissected.Products : (_mayBeDefinite ? 1 : 2) * _band.SquaredWidths;

    public double SolveFlops => 4 * Entries;

    public double Bytes => sizeof(double) * (_mayBeDefinite ? Entries + (8.0 * Size) : BandedLU.Length(_band));

    /// <summary>Whether L D Lᵀ takes the order of a nested dissection and not that of the band.</summary>
    public bool IsDissected => _dissected is not null;

    private double Entries => _dissected is null ? _band.Envelope + Size : (double)TilePattern.Area * _dissected.Columns.Length;

    public void RequireRoom() => RequireRoom(Bytes);

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        KnownEntries.Check(mass, stiffness, Size);
        _isPrepared = false;
        SparseOperator matrix = _sum.Form([shift, 1], [mass, stiffness]);
        if (matrix != _matrix)
        {
            Analyse(matrix);
        }

        if (_mayBeDefinite && _cholesky is null)
        {
            RequireRoom();
            _cholesky = new TiledCholesky(_dissected ?? TilePattern.Find(_graph, _band, double.PositiveInfinity)!);
        }

        IsPivoted = _cholesky?.Factor(matrix) != true;
        if (IsPivoted && _pivoted is null)
        {
            RequireRoom(sizeof(double) * BandedLU.Length(_band));
            _pivoted = new BandedLU(_band);
        }

        return _isPrepared = !IsPivoted || _pivoted!.Factor(matrix);
    }

    public override LinearSolveResult Solve(ReadOnlySpan<double> rightHandSide, in LinearSolveGoal goal, Span<double> solution)
    {
        KnownEntries.CheckSolve(rightHandSide, solution, Size, _isPrepared);
        if (IsPivoted)
        {
            _pivoted!.Solve(rightHandSide, solution);
        }
        else
        {
            _cholesky!.Solve(rightHandSide, solution);
        }

        return LinearSolveResult.Direct;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool HasPositiveDiagonal(SparseOperator matrix)
    {
        ReadOnlySpan<int> starts = matrix.RowStarts, columns = matrix.Columns;
        for (int row = 0; row < matrix.Size; row++)
        {
            if (!(matrix.Entries[starts[row] + columns[starts[row]..].IndexOf(row)] > 0))
            {
                return false;
            }
        }

        return true;
    }

    [MemberNotNull(nameof(_matrix), nameof(_graph), nameof(_band))]
    private void Analyse(SparseOperator matrix)
    {
        (_matrix, _graph, _cholesky, _pivoted) = (matrix, new MatrixGraph(matrix), null, null);
        _band = Ordering.Narrowest(_graph);
        _mayBeDefinite = matrix.IsSymmetric && HasPositiveDiagonal(matrix);
        _dissected = _mayBeDefinite && _band.Envelope > WidthWorthDissecting * Size
            ? TilePattern.Find(_graph, NestedDissection.Order(_graph), Math.Min(_band.Envelope, Room / sizeof(double) / 2) / TilePattern.Area)
            : null;
    }

    private void RequireRoom(double bytes)
    {
        const double GiB = 1 << 30;
        if (bytes > Room)
        {
            throw new ArgumentException(Invariant(
                $"The factors of {Size} unknowns with half-bandwidth {_band.HalfWidth} need {bytes / GiB:F1} GiB of memory, but at most {Room / GiB:F1} GiB can be had. Use an iterative solver or SparseDirectSolver."));
        }
    }
}
