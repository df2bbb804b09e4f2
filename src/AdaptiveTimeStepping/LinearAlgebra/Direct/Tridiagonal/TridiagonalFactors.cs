using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The workspace of <see cref="TridiagonalSolver"/>: the factors of σM + A, found and used with vectors of at most the
/// given width.
/// </summary>
/// <remarks>
/// <para>
/// It tries <see cref="TridiagonalElimination{T}"/> with vectors, then without if the factors span too many decades,
/// and last <see cref="PivotedTridiagonalLU"/>. A periodic matrix is bordered: the leading block, without the last row
/// and column, is factored, and the last unknown follows from the block's response to it.
/// </para>
/// <para>
/// The elimination reads column sums. Where those would lose the diagonal, it is run on the transpose, which has the
/// same pivots and the two sets of multipliers exchanged. Where the row sums would lose it too, LU reads it directly.
/// </para>
/// <para>
/// One array holds the forward multipliers, the reciprocal pivots, the backward multipliers and that response, one
/// after another. The pivoted factors use the same array, so that a change of path allocates nothing.
/// </para>
/// </remarks>
internal sealed class TridiagonalFactors(int size, int bits) : ShiftedSolver
{
    private const int ScalarBits = 0;

    private double[] _storage = [];
    private PivotedTridiagonalLU? _pivoted;
    private ShiftedRows? _rows;
    private bool _isPeriodic;
    private bool _isSymmetric;
    private bool _isPrepared;

    // The last row of a periodic matrix: its pivot, and its entries in the first and last columns of the block.
    private double _lastPivot;
    private double _lastRowCorner;
    private double _lastRowLower;

    /// <summary>Whether the last matrix needed pivoting.</summary>
    public bool IsPivoted { get; private set; }

    /// <summary>The width that solves use: 0 if the factors span too many decades for vectors.</summary>
    public int SolveBits { get; private set; }

    private int BlockRows => _isPeriodic ? size - 1 : size;

    private Span<double> Forward => _storage.AsSpan(0, BlockRows);

    private Span<double> Reciprocals => _storage.AsSpan(size, BlockRows);

    private Span<double> Backward => _isSymmetric ? Forward : _storage.AsSpan(2 * size, BlockRows);

    /// <summary>The solution in the block when the last unknown is 1 and the right-hand side is zero.</summary>
    private Span<double> Response => _storage.AsSpan(3 * size, BlockRows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        TridiagonalSolver.Check(mass, size);
        TridiagonalSolver.Check(stiffness, size);
        var bands = new ShiftedBands(shift, mass, stiffness);
        if (_pivoted is null || _isPeriodic != bands.IsPeriodic)
        {
            _isPeriodic = bands.IsPeriodic;
            int length = checked(size * PivotedTridiagonalLU.StoragePerRow(_isPeriodic));
            _storage = GC.AllocateUninitializedArray<double>(length);
            _pivoted = new PivotedTridiagonalLU(size, _isPeriodic, _storage);
        }

        _isSymmetric = bands.IsSymmetric;
        if (TridiagonalRows.AreKeptBy(mass) || TridiagonalRows.AreKeptBy(stiffness))
        {
            _rows ??= new ShiftedRows(size);
            _rows.Form(shift, mass, stiffness);
            _isPrepared = _rows.ColumnSumsHoldDiagonal ? FactorByColumns(bands) : FactorByRows(bands, _rows);
        }
        else
        {
            _isPrepared = FactorByColumns(bands);
        }

        return _isPrepared;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        DirectSolverChecks.CheckSolve(rightHandSide, solution, size, _isPrepared);
        if (IsPivoted)
        {
            _pivoted!.Solve(rightHandSide, solution);
            return LinearSolveResult.Direct;
        }

        Span<double> block = solution[..BlockRows];
        SolveBlock(rightHandSide, block);
        if (_isPeriodic)
        {
            double coupling = block.IsEmpty ? 0 : (_lastRowCorner * block[0]) + (_lastRowLower * block[^1]);
            solution[^1] = Subnormals.Flush((rightHandSide[^1] - coupling) / _lastPivot);
            TridiagonalSubstitution.AddFlushed(solution[^1], Response, block);
        }

        return LinearSolveResult.Direct;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool FactorByColumns(in ShiftedBands bands)
    {
        EliminationOutcome outcome = EliminateBlock(bands, Forward, Backward);

        // Bordering does not pivot, so it is used only if every column is dominant.
        IsPivoted = _isPeriodic
            ? outcome != EliminationOutcome.Dominant || !LastColumnIsDominant(bands)
            : outcome == EliminationOutcome.NeedsPivoting;
        if (outcome == EliminationOutcome.Singular)
        {
            return false;
        }

        if (IsPivoted)
        {
            return _pivoted!.Factor(bands, diagonal: []);
        }

        return !_isPeriodic || FactorBorder(bands);
    }

    private bool FactorByRows(in ShiftedBands bands, ShiftedRows rows)
    {
        // Bordering sums the columns, so a periodic matrix is pivoted.
        EliminationOutcome outcome =
            rows.RowSumsHoldDiagonal && !_isPeriodic
                ? EliminateBlock(rows.Transpose, forward: Backward, backward: Forward)
                : EliminationOutcome.NeedsPivoting;
        IsPivoted = outcome == EliminationOutcome.NeedsPivoting;
        return IsPivoted ? _pivoted!.Factor(bands, rows.Diagonal) : outcome != EliminationOutcome.Singular;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private EliminationOutcome EliminateBlock(in ShiftedBands bands, Span<double> forward, Span<double> backward)
    {
        EliminationOutcome outcome = EliminateBlock(bands, forward, backward, bits);
        bool isTooWide = outcome == EliminationOutcome.TooWideForVectors;
        return isTooWide ? EliminateBlock(bands, forward, backward, ScalarBits) : outcome;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private EliminationOutcome EliminateBlock(
        in ShiftedBands bands,
        Span<double> forward,
        Span<double> backward,
        int width
    )
    {
        SolveBits = width;
        return width switch
        {
            512 => new TridiagonalElimination<Lanes512>(bands, forward, backward, Reciprocals).Run(),
            256 => new TridiagonalElimination<Lanes256>(bands, forward, backward, Reciprocals).Run(),
            128 => new TridiagonalElimination<Lanes128>(bands, forward, backward, Reciprocals).Run(),
            _ => new TridiagonalElimination<OneLane>(bands, forward, backward, Reciprocals).Run(),
        };
    }

    private bool LastColumnIsDominant(in ShiftedBands bands)
    {
        var sum = new OneLane(bands.ColumnSum(size - 1));
        var corner = new OneLane(bands.Lower(size - 1));
        var above = new OneLane(bands.Above(size - 1));
        return ShiftedBands.Excess(sum, corner, above).First >= 0;
    }

    private bool FactorBorder(in ShiftedBands bands)
    {
        Span<double> response = Response;
        if (!response.IsEmpty)
        {
            response.Clear();
            response[0] = -bands.Lower(size - 1);
            response[^1] -= bands.Upper(size - 2);
            SolveBlock(response, response);
            _lastRowCorner = bands.Upper(size - 1);
            _lastRowLower = bands.Lower(size - 2);
        }

        // The matrix maps (response, 1) to (0, last pivot). Summing all rows gives that pivot with no subtraction.
        _lastPivot = bands.ColumnSum(size - 1) + bands.DotColumnSums(response);
        return _lastPivot != 0 && double.IsFinite(_lastPivot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveBlock(ReadOnlySpan<double> b, Span<double> x)
    {
        switch (SolveBits)
        {
            case 512:
                TridiagonalSubstitution.Solve<Lanes512>(Forward, Backward, Reciprocals, b, x);
                break;
            case 256:
                TridiagonalSubstitution.Solve<Lanes256>(Forward, Backward, Reciprocals, b, x);
                break;
            case 128:
                TridiagonalSubstitution.Solve<Lanes128>(Forward, Backward, Reciprocals, b, x);
                break;
            default:
                TridiagonalSubstitution.Solve<OneLane>(Forward, Backward, Reciprocals, b, x);
                break;
        }
    }
}
