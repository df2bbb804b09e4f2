using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>The factors of a tridiagonal σM + A, found and used with vectors of at most the given width.</summary>
/// <remarks>
/// A periodic matrix is bordered: its leading block is factored, and the last unknown follows from the block's response to it.
/// The pivoted factors share the same storage, so that a change of path allocates nothing.
/// </remarks>
internal sealed class TridiagonalFactors(int size, int bits) : ShiftedSolver
{
    private double[] _storage = [];
    private PivotedBands? _pivoted;
    private bool _periodic,
        _symmetric,
        _prepared;
    private double _lastPivot,
        _lastRowFirst,
        _lastRowPrevious;

    /// <summary>Whether the last matrix needed pivoting.</summary>
    public bool IsPivoted { get; private set; }

    /// <summary>The width that solves use: 0 if the factors span too many decades for vectors.</summary>
    public int SolveBits { get; private set; }

    private int Rows => _periodic ? size - 1 : size;

    private Span<double> Forward => _storage.AsSpan(0, Rows);

    private Span<double> Reciprocals => _storage.AsSpan(size, Rows);

    private Span<double> Backward => _symmetric ? Forward : _storage.AsSpan(2 * size, Rows);

    private Span<double> Response => _storage.AsSpan(3 * size, Rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        TridiagonalSolver.Check(mass, size);
        TridiagonalSolver.Check(stiffness, size);
        var bands = new ShiftedBands(shift, mass, stiffness);
        if (_pivoted is null || _periodic != bands.IsPeriodic)
        {
            _periodic = bands.IsPeriodic;
            _storage = GC.AllocateUninitializedArray<double>(checked(size * PivotedBands.RowLength(_periodic)));
            _pivoted = new PivotedBands(size, _periodic, _storage);
        }

        _symmetric = bands.IsSymmetric;
        EliminationOutcome outcome = Eliminate(bands, bits);
        outcome = outcome == EliminationOutcome.TooWideForVectors ? Eliminate(bands, 0) : outcome;
        IsPivoted = _periodic
            ? outcome != EliminationOutcome.Dominant || !LastColumnIsDominant(bands)
            : outcome == EliminationOutcome.NeedsPivoting;
        return _prepared =
            outcome != EliminationOutcome.Singular
            && (IsPivoted ? _pivoted.Factor(bands) : !_periodic || FactorBorder(bands));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        Require.Size(rightHandSide.Length, size, nameof(rightHandSide));
        Require.Size(solution.Length, size, nameof(solution));
        if (!_prepared)
        {
            throw new InvalidOperationException("Solve needs a successful Prepare first.");
        }

        if (IsPivoted)
        {
            _pivoted!.Solve(rightHandSide, solution);
            return LinearSolveResult.Direct;
        }

        Span<double> block = solution[..Rows];
        SolveBlock(rightHandSide, block);
        if (_periodic)
        {
            double coupling = block.IsEmpty ? 0 : (_lastRowFirst * block[0]) + (_lastRowPrevious * block[^1]);
            solution[^1] = Substitution.Flush((rightHandSide[^1] - coupling) / _lastPivot);
            Substitution.AddTail(solution[^1], Response, block);
        }

        return LinearSolveResult.Direct;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private EliminationOutcome Eliminate(in ShiftedBands bands, int width) =>
        (SolveBits = width) switch
        {
            512 => new Elimination<Lanes512>(bands, Forward, Backward, Reciprocals).Run(),
            256 => new Elimination<Lanes256>(bands, Forward, Backward, Reciprocals).Run(),
            128 => new Elimination<Lanes128>(bands, Forward, Backward, Reciprocals).Run(),
            _ => new Elimination<OneLane>(bands, Forward, Backward, Reciprocals).Run(),
        };

    private bool LastColumnIsDominant(in ShiftedBands bands) =>
        ShiftedBands
            .Excess<OneLane>(
                new(bands.Sum(size - 1)),
                new(bands.Lower(size - 1)),
                new(bands.Upper(bands.Before(size - 1)))
            )
            .First >= 0;

    private bool FactorBorder(in ShiftedBands bands)
    {
        Span<double> response = Response;
        if (!response.IsEmpty)
        {
            response.Clear();
            response[0] = -bands.Lower(size - 1);
            response[^1] -= bands.Upper(size - 2);
            SolveBlock(response, response);
            (_lastRowFirst, _lastRowPrevious) = (bands.Upper(size - 1), bands.Lower(size - 2));
        }

        // The matrix maps (response, 1) to (0, last pivot). Summing all rows gives that pivot with no subtraction.
        _lastPivot = bands.Sum(size - 1) + bands.DotSums(response);
        return _lastPivot != 0 && double.IsFinite(_lastPivot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveBlock(ReadOnlySpan<double> b, Span<double> x)
    {
        switch (SolveBits)
        {
            case 512:
                Substitution.Solve<Lanes512>(Forward, Backward, Reciprocals, b, x);
                break;
            case 256:
                Substitution.Solve<Lanes256>(Forward, Backward, Reciprocals, b, x);
                break;
            case 128:
                Substitution.Solve<Lanes128>(Forward, Backward, Reciprocals, b, x);
                break;
            default:
                Substitution.Solve<OneLane>(Forward, Backward, Reciprocals, b, x);
                break;
        }
    }
}
