using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The workspace of <see cref="BandedSolver"/>: the order of the unknowns, and whichever factors the matrix needs.</summary>
internal sealed class BandedFactors : ShiftedSolver
{
    // Below this mean width of the envelope, a dissection takes longer to find than it saves.
    private const double WidthWorthDissecting = 32;

    private static readonly double Room = Math.Min(
        GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
        sizeof(double) * (double)Array.MaxLength
    );

    private readonly SparseSum _sum = new();
    private SparseOperator _matrix;
    private MatrixGraph _graph;
    private Ordering? _narrowest;
    private TilePattern? _dissected;
    private TiledCholesky? _cholesky;
    private BandedLU? _pivoted;
    private bool _mayBeDefinite,
        _isPrepared;

    // With so large a shift, the signs on the diagonal are those of a short step.
    public BandedFactors(LinearOperator mass, LinearOperator stiffness) =>
        Analyse(_sum.Form([1e100, 1], [mass, stiffness]));

    public int Size => _matrix.Size;

    /// <summary>Whether the last matrix was factored by LU.</summary>
    public bool IsPivoted { get; private set; }

    public double FactorFlops =>
        _dissected is not null
            ? 2 * TilePattern.Edge * TilePattern.Area * _dissected.Products
            : (_mayBeDefinite ? 1 : 2) * Band.SquaredWidths;

    public double SolveFlops => 4 * Entries;

    public double Bytes => sizeof(double) * (_mayBeDefinite ? Entries + (8.0 * Size) : BandedLU.Length(Band));

    /// <summary>Whether L D Lᵀ takes the order of a nested dissection and not that of the band.</summary>
    public bool IsDissected => _dissected is not null;

    private Ordering Band => _narrowest ??= Ordering.Narrowest(_graph);

    private double Entries =>
        _dissected is null ? Band.Envelope + Size : (double)TilePattern.Area * _dissected.Columns.Length;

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
            _cholesky = new TiledCholesky(_dissected ?? TilePattern.Find(_graph, Band, double.PositiveInfinity)!);
        }

        IsPivoted = _cholesky?.Factor(matrix) != true;
        if (IsPivoted && _pivoted is null)
        {
            RequireRoom(sizeof(double) * BandedLU.Length(Band));
            _pivoted = new BandedLU(Band);
        }

        return _isPrepared = !IsPivoted || _pivoted!.Factor(matrix);
    }

    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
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
        ReadOnlySpan<int> starts = matrix.RowStarts,
            columns = matrix.Columns;
        for (int row = 0; row < matrix.Size; row++)
        {
            if (!(matrix.Entries[starts[row] + columns[starts[row]..].IndexOf(row)] > 0))
            {
                return false;
            }
        }

        return true;
    }

    [MemberNotNull(nameof(_matrix), nameof(_graph))]
    private void Analyse(SparseOperator matrix)
    {
        (_matrix, _graph, _narrowest, _dissected, _cholesky, _pivoted) = (
            matrix,
            new MatrixGraph(matrix),
            null,
            null,
            null,
            null
        );
        _mayBeDefinite = matrix.IsSymmetric && HasPositiveDiagonal(matrix);
        if (!_mayBeDefinite)
        {
            return;
        }

        // A band's rows are about as wide as the levels of a search from one end, which cost far less to find than the band.
        double envelope = _graph.SquaredLevels();
        if (envelope > WidthWorthDissecting * Size || (envelope = Band.Envelope) > WidthWorthDissecting * Size)
        {
            _dissected = TilePattern.Find(
                _graph,
                NestedDissection.Order(_graph),
                Math.Min(envelope, Room / sizeof(double) / 2) / TilePattern.Area
            );
        }
    }

    private void RequireRoom(double bytes)
    {
        const double GiB = 1 << 30;
        if (bytes > Room)
        {
            throw new ArgumentException(
                Invariant(
                    $"The factors of {Size} unknowns with half-bandwidth {Band.HalfWidth} need {bytes / GiB:F1} GiB of memory, but at most {Room / GiB:F1} GiB can be had. Use an iterative solver or SparseDirectSolver."
                )
            );
        }
    }
}
