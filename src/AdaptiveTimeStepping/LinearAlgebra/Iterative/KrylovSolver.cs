using System.Numerics.Tensors;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// What the Krylov methods share: the preconditioned system, the guess, the scaling and the stopping rule.
/// A method sees only the equation of the correction, scaled so that its squares stay within the range of a double.
/// </summary>
internal sealed class KrylovSolver : ShiftedSolver
{
    // However loose the goal, a guess is improved: many short steps that each kept theirs would never move.
    private const double LeastReduction = 0.1;

    private readonly IterativeSolver _settings;
    private readonly InnerProduct _innerProduct;
    private readonly double[] _residual;
    private readonly double[] _preconditioned;
    private readonly double[] _correction;
    private double[]? _massProduct;
    private ShiftedSolver? _preconditioner;
    private ConjugateGradients? _symmetric;
    private StabilizedGradients? _general;
    private LinearOperator? _mass;
    private LinearOperator? _stiffness;
    private double _shift;
    private bool _isUsable;
    private LinearSolveGoal _goal;
    private double _scale;
    private double _noise;

    public KrylovSolver(
        IterativeSolver settings,
        LinearOperator mass,
        LinearOperator stiffness,
        InnerProduct innerProduct
    )
    {
        Require.Size(Require.NotNull(stiffness).Size, Require.NotNull(mass).Size, nameof(stiffness));
        (_settings, _innerProduct) = (settings, Require.NotNull(innerProduct));
        (_residual, _preconditioned, _correction) = (
            new double[mass.Size],
            new double[mass.Size],
            new double[mass.Size]
        );
        _preconditioner = settings.Preconditioner?.Create(mass, stiffness, innerProduct);
    }

    public int MaxIterations => _settings.MaxIterations;

    /// <summary>The largest ratio of error to preconditioned residual that solves with this matrix have shown.</summary>
    public double Amplification { get; set; }

    public bool HasMultigrid => _preconditioner is Multigrid;

    private bool IsSymmetric =>
        _settings is ConjugateGradientSolver
        && ConjugateGradientSolver.MayBeSymmetric(_mass!)
        && ConjugateGradientSolver.MayBeSymmetric(_stiffness!);

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        Require.Size(Require.NotNull(mass).Size, _residual.Length, nameof(mass));
        Require.Size(Require.NotNull(stiffness).Size, _residual.Length, nameof(stiffness));
        (_shift, _mass, _stiffness, Amplification) = (shift, mass, stiffness, 0);
        if (_settings.Preconditioner is null)
        {
            // BiCGStab updates a preconditioned residual, so rounding in the preconditioner would limit its accuracy.
            _preconditioner =
                _preconditioner is Multigrid grids && grids.Fits(mass, stiffness) ? grids
                : Multigrid.Handles(mass, stiffness)
                    ? new Multigrid(
                        (StencilOperator)stiffness,
                        mass.IsSymmetric && stiffness.IsSymmetric,
                        mayRound: IsSymmetric
                    )
                : mass.HasEntries && stiffness.HasEntries
                    ? _preconditioner as IncompleteFactors ?? new IncompleteFactors(mass.Size)
                : InverseDiagonal.Handles(mass) && InverseDiagonal.Handles(stiffness)
                    ? _preconditioner as InverseDiagonal ?? new InverseDiagonal(mass.Size)
                : null;
        }

        _isUsable = _innerProduct.Largest(_preconditioner?.Prepare(shift, mass, stiffness) == false ? 1 : 0) == 0;

        // Multigrid also gives up on indefinite matrices, which are not singular: their solves fail.
        return _isUsable || _preconditioner is Multigrid;
    }

    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        Require.Size(rightHandSide.Length, _residual.Length, nameof(rightHandSide));
        Require.Size(solution.Length, _residual.Length, nameof(solution));
        _ = _mass ?? throw new InvalidOperationException("Prepare must succeed before Solve.");
        if (!_isUsable)
        {
            return new LinearSolveResult(false, 0);
        }

        if (goal.HasGuess)
        {
            solution.CopyTo(_correction);
            Apply(_correction, _residual);
            Combine(1, rightHandSide, -1, _residual, _residual);
        }
        else
        {
            solution.Clear();
            rightHandSide.CopyTo(_residual);
        }

        double largest = _innerProduct.Largest(MaxMagnitude(_residual));
        if (largest < 1e-300 || !double.IsFinite(largest))
        {
            // Data that are not finite are passed on, as by a direct solver, so that the run can name them.
            Combine(double.IsFinite(largest) ? 0 : 1, _residual, 1, solution, solution);
            return LinearSolveResult.Direct;
        }

        Combine(1 / largest, _residual, 0, _residual, _residual);
        Precondition(_residual, _preconditioned);
        double size = _innerProduct.Largest(MaxMagnitude(_preconditioned));
        if (size is < 1e-30 or > 1e30)
        {
            TensorPrimitives.Divide(_residual, size, _residual);
            TensorPrimitives.Divide(_preconditioned, size, _preconditioned);
            largest *= size;
        }

        // A norm that has no scale yet, or one far from this vector's, cannot measure it.
        (_goal, _scale) = (goal, largest);
        _goal =
            goal.Norm is not null && Length(_preconditioned) is > 1e-100 and < 1e100
                ? goal
                : goal with
                {
                    Norm = null,
                    WeightedError = 0,
                };
        _noise = goal.HasGuess && _goal.Norm is { } norm ? 0.1 * Epsilon * norm.Of(solution) : 0;
        Array.Clear(_correction);
        LinearSolveResult result = IsSymmetric
            ? (_symmetric ??= new ConjugateGradients(this, _residual.Length)).Solve(
                _residual,
                _preconditioned,
                _correction
            )
            : (_general ??= new StabilizedGradients(this, _residual.Length)).Solve(
                _preconditioned,
                _residual,
                _correction
            );
        Combine(_scale, _correction, 1, solution, solution);
        return result;
    }

    public void Apply(double[] x, double[] result)
    {
        if (_preconditioner is IncompleteFactors { Matrix: { } sum } && _stiffness is SparseOperator)
        {
            sum.Apply(x, result);
            return;
        }

        if (
            _mass is DiagonalOperator diagonal
            && _stiffness is StencilOperator stencil
            && ShiftedProduct.Handles(stencil)
        )
        {
            ShiftedProduct.Apply(_shift, diagonal.Entries, stencil, x, result);
            return;
        }

        _stiffness!.Apply(x, result);
        if (_shift != 0)
        {
            _mass!.Apply(x, _massProduct ??= new double[x.Length]);
            Combine(_shift, _massProduct, 1, result, result);
        }
    }

    public void Precondition(double[] residual, double[] result)
    {
        if (_preconditioner is null)
        {
            residual.CopyTo(result, 0);
        }
        else
        {
            _preconditioner.Solve(residual, default, result);
        }
    }

    public double Dot(double[] x, double[] y) => _innerProduct.EuclideanDot(x, y);

    /// <summary>x · y and x · z, a block at a time so that x is read from memory once.</summary>
    public (double First, double Second) Dots(double[] x, double[] y, double[] z)
    {
        const int Block = 1024;
        Span<double> sums = [0, 0];
        for (int start = 0; start < x.Length; start += Block)
        {
            ReadOnlySpan<double> part = x.AsSpan(start, Math.Min(Block, x.Length - start));
            (sums[0], sums[1]) = (sums[0] + LocalDot(part, y.AsSpan(start)), sums[1] + LocalDot(part, z.AsSpan(start)));
        }

        _innerProduct.Sum(sums);
        return (sums[0], sums[1]);
    }

    /// <summary>Whether the error that the preconditioned residual points to is within the goal, once multiplied by <paramref name="gain"/>.</summary>
    public bool IsDone(double[] preconditioned, double[] correction, double gain = 1)
    {
        double error = gain * Amplification * Length(preconditioned),
            size = Length(correction);
        double allowed = Math.Max(_goal.WeightedError, Math.Max(_goal.RelativeError, 4 * Epsilon) * size);
        return double.IsFinite(size) && error <= Math.Max(_noise, Math.Min(allowed, LeastReduction * size));
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _preconditioner?.Dispose();
        }

        base.Dispose(disposing);
    }

    private double Length(double[] x) => _goal.Norm?.Of([_scale], [x]) ?? Math.Sqrt(Dot(x, x));
}
