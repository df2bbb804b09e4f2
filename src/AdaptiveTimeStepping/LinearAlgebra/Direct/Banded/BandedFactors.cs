using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The workspace of <see cref="BandedSolver"/>: the order of the unknowns, and whichever factors the matrix needs.
/// </summary>
/// <remarks>
/// Each pattern is analysed once. If the matrix is symmetric with a positive diagonal, every Prepare tries
/// <see cref="TiledCholesky"/> first. If it is not, or a pivot is not positive, <see cref="BandedLU"/> takes over.
/// Either is allocated only when it is first needed.
/// </remarks>
internal sealed class BandedFactors : ShiftedSolver
{
    // Below this mean width of the envelope, a dissection takes longer to find than it saves.
    private const double WidthWorthDissecting = 32;

    // The first analysis uses so large a shift that the signs on the diagonal are those of a short step.
    private const double ShortStepShift = 1e100;

    // An allowance, in doubles, for the work vectors of the Cholesky factorisation and the padding of its tiles.
    private const double CholeskyOverheadPerUnknown = 8;

    // The factors must fit both in memory and in one array.
    private static readonly double AvailableBytes = Math.Min(
        GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
        sizeof(double) * (double)Array.MaxLength
    );

    private readonly SparseSum _sum = new();
    private SparseOperator _matrix;
    private MatrixGraph _graph;
    private Ordering? _bandOrdering;
    private TilePattern? _dissected;
    private TiledCholesky? _cholesky;
    private BandedLU? _pivoted;
    private bool _mayBeDefinite;
    private bool _isPrepared;

    public BandedFactors(LinearOperator mass, LinearOperator stiffness) =>
        Analyse(_sum.Form([ShortStepShift, 1], [mass, stiffness]));

    public int Size => _matrix.Size;

    /// <summary>Whether the last matrix was factored by LU.</summary>
    public bool IsPivoted { get; private set; }

    /// <summary>Whether L D Lᵀ takes the order of a nested dissection and not that of the band.</summary>
    public bool IsDissected => _dissected is not null;

    /// <summary>The cost of the factors that Prepare tries first.</summary>
    public BandedCost Cost => _mayBeDefinite ? CholeskyCost : PivotedCost;

    // LU finds two triangles, and Cholesky only one.
    public BandedCost PivotedCost =>
        BandedCost.Of(
            2 * BandOrdering.SquaredWidths,
            BandOrdering.Envelope + Size,
            BandedLU.StorageLength(BandOrdering),
            isPivoted: true
        );

    private BandedCost CholeskyCost =>
        BandedCost.Of(
            _dissected is null ? BandOrdering.SquaredWidths : TilePattern.FlopsPerProduct * _dissected.Products,
            LowerEntries,
            LowerEntries + (CholeskyOverheadPerUnknown * Size),
            isPivoted: false
        );

    /// <summary>The entries of L, with the diagonal.</summary>
    private double LowerEntries =>
        _dissected is null ? BandOrdering.Envelope + Size : (double)TilePattern.Area * _dissected.Columns.Length;

    private Ordering BandOrdering => _bandOrdering ??= Ordering.Narrowest(_graph);

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness) =>
        PrepareDefinite(shift, mass, stiffness) || PreparePivoted();

    /// <summary>Forms σM + A, and factors it if it is symmetric and positive definite.</summary>
    public bool PrepareDefinite(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        DirectSolverChecks.CheckMatrices(mass, stiffness, Size);
        _isPrepared = false;

        // The sum is a new object whenever its pattern has changed. The unchecked loops of both factorisations rely on
        // this: they never meet an entry that was not analysed.
        SparseOperator matrix = _sum.Form([shift, 1], [mass, stiffness]);
        if (matrix != _matrix)
        {
            Analyse(matrix);
        }

        IsPivoted = false;
        _isPrepared = _mayBeDefinite && FactorByCholesky();
        return _isPrepared;
    }

    /// <summary>Factors the matrix that <see cref="PrepareDefinite"/> formed by LU. False if it is singular.</summary>
    public bool PreparePivoted()
    {
        IsPivoted = true;
        _isPrepared = FactorByLU();
        return _isPrepared;
    }

    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        DirectSolverChecks.CheckSolve(rightHandSide, solution, Size, _isPrepared);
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

    /// <summary>Refuses factors that would not fit, before they are allocated.</summary>
    public void RequireMemory(double bytes)
    {
        const double GiB = 1 << 30;
        if (bytes > AvailableBytes)
        {
            throw new ArgumentException(
                Invariant($"The factors of {Size} unknowns with half-bandwidth {BandOrdering.HalfWidth} ")
                    + Invariant($"need {bytes / GiB:F1} GiB of memory, ")
                    + Invariant($"but at most {AvailableBytes / GiB:F1} GiB can be had. ")
                    + "Use an iterative solver or SparseDirectSolver."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool HasPositiveDiagonal(SparseOperator matrix)
    {
        ReadOnlySpan<int> starts = matrix.RowStarts;
        ReadOnlySpan<int> columns = matrix.Columns;
        for (int row = 0; row < matrix.Size; row++)
        {
            // A sum stores every diagonal entry, so the search ends within the row.
            int diagonal = starts[row] + columns[starts[row]..].IndexOf(row);
            if (!(matrix.Entries[diagonal] > 0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Forgets all that was found for the last pattern, and chooses the order for this one.</summary>
    [MemberNotNull(nameof(_matrix), nameof(_graph))]
    private void Analyse(SparseOperator matrix)
    {
        _graph = new MatrixGraph(matrix);
        _matrix = matrix;
        _bandOrdering = null;
        _dissected = null;
        _cholesky = null;
        _pivoted = null;
        _mayBeDefinite = matrix.IsSymmetric && HasPositiveDiagonal(matrix);
        if (_mayBeDefinite)
        {
            _dissected = TryDissect();
        }
    }

    /// <summary>The pattern of L in a nested dissection, or null if the band is narrow or holds less.</summary>
    private TilePattern? TryDissect()
    {
        // The estimate costs far less than the band's ordering, which is not needed at all if the estimate is wide.
        double wideEnvelope = WidthWorthDissecting * Size;
        double estimate = _graph.EstimateEnvelope();
        double envelope = estimate > wideEnvelope ? estimate : BandOrdering.Envelope;
        if (envelope <= wideEnvelope)
        {
            return null;
        }

        double halfOfMemory = AvailableBytes / sizeof(double) / 2;
        double mostTiles = Math.Min(envelope, halfOfMemory) / TilePattern.Area;
        return TilePattern.Find(_graph, NestedDissection.Order(_graph), mostTiles);
    }

    private bool FactorByCholesky()
    {
        if (_cholesky is null)
        {
            RequireMemory(CholeskyCost.Bytes);
            TilePattern? pattern = _dissected ?? TilePattern.Find(_graph, BandOrdering, double.PositiveInfinity);
            _cholesky = new TiledCholesky(pattern!);
        }

        return _cholesky.Factor(_matrix);
    }

    private bool FactorByLU()
    {
        if (_pivoted is null)
        {
            RequireMemory(PivotedCost.Bytes);
            _pivoted = new BandedLU(BandOrdering);
        }

        return _pivoted.Factor(_matrix);
    }
}
