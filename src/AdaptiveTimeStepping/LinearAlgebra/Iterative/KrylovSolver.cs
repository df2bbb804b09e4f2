using System.Numerics.Tensors;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// What the Krylov methods share: the preconditioned system, the guess, the scaling and the stopping rule. A method
/// sees only the equation of the correction, scaled so that its squares stay within the range of a double.
/// </summary>
internal sealed class KrylovSolver : ShiftedSolver
{
    /// <summary>
    /// However loose the goal, the error of a guess is cut to this share: many short steps that each kept theirs would
    /// never move.
    /// </summary>
    public const double LeastReduction = 0.1;

    /// <summary>A residual below this counts as zero. Scaling by its inverse could overflow.</summary>
    public const double NegligibleResidual = 1e-300;

    // A preconditioned residual outside this range is scaled to 1, to leave room for the products of the iteration.
    private const double LeastUnscaled = 1e-30;
    private const double MostUnscaled = 1e30;

    // Outside this range, the squares within a weighted norm are near underflow or overflow.
    private const double LeastMeasurable = 1e-100;
    private const double MostMeasurable = 1e100;

    // No solve is asked for less error than rounding leaves in the correction, or than would show in the guess.
    private const double CorrectionRounding = 4 * Epsilon;
    private const double GuessRounding = 0.1 * Epsilon;

    // 8 KiB of each vector, which stays in the first-level cache between two dot products.
    private const int DotBlock = 1024;

    private readonly IterativeSolver _settings;
    private readonly InnerProduct _innerProduct;
    private readonly double[] _residual;
    private readonly double[] _preconditioned;
    private readonly double[] _correction;
    private double[]? _massProduct;
    private ConjugateGradients? _symmetric;
    private StabilizedGradients? _general;

    // The matrix last prepared.
    private double _shift;
    private LinearOperator? _mass;
    private LinearOperator? _stiffness;
    private ShiftedSolver? _preconditioner;
    private bool _isPreconditionerUsable;

    // The solve under way: its goal, the factor from the scaled correction to the true one, and a negligible error.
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
        _settings = settings;
        _innerProduct = Require.NotNull(innerProduct);
        _residual = new double[mass.Size];
        _preconditioned = new double[mass.Size];
        _correction = new double[mass.Size];
        _preconditioner = settings.Preconditioner?.Create(mass, stiffness, innerProduct);
    }

    public int MaxIterations => _settings.MaxIterations;

    /// <summary>Is told the iterations of the solve so far, and says whether to give it up.</summary>
    public Predicate<int>? GivesUp { get; init; }

    /// <summary>The largest ratio of error to preconditioned residual that solves with this matrix showed.</summary>
    public double Amplification { get; set; }

    public bool HasMultigrid => _preconditioner is Multigrid or AlgebraicMultigrid;

    private int Size => _residual.Length;

    private bool UsesConjugateGradients =>
        _settings is ConjugateGradientSolver
        && ConjugateGradientSolver.MayBeSymmetric(_mass!)
        && ConjugateGradientSolver.MayBeSymmetric(_stiffness!);

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        Require.Size(Require.NotNull(mass).Size, Size, nameof(mass));
        Require.Size(Require.NotNull(stiffness).Size, Size, nameof(stiffness));
        _shift = shift;
        _mass = mass;
        _stiffness = stiffness;
        Amplification = 0;
        if (_settings.Preconditioner is null)
        {
            _preconditioner = DefaultPreconditioner(mass, stiffness);
        }

        bool hasFailedHere = _preconditioner?.Prepare(shift, mass, stiffness) == false;
        _isPreconditionerUsable = _innerProduct.Largest(hasFailedHere ? 1 : 0) == 0;

        // Multigrid also gives up on indefinite matrices, which are not singular: their solves fail.
        return _isPreconditionerUsable || HasMultigrid;
    }

    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        Require.Size(rightHandSide.Length, Size, nameof(rightHandSide));
        Require.Size(solution.Length, Size, nameof(solution));
        if (_mass is null)
        {
            throw new InvalidOperationException("Prepare must succeed before Solve.");
        }

        if (!_isPreconditionerUsable)
        {
            return new LinearSolveResult(false, 0);
        }

        FormResidual(rightHandSide, goal.HasGuess, solution);
        double largest = _innerProduct.Largest(MaxMagnitude(_residual));
        if (largest < NegligibleResidual || !double.IsFinite(largest))
        {
            // Data that are not finite are passed on, as by a direct solver, so that the run can name them.
            Combine(double.IsFinite(largest) ? 0 : 1, _residual, 1, solution, solution);
            return LinearSolveResult.Direct;
        }

        ScaleAndPrecondition(largest);
        SetGoal(goal, solution);
        LinearSolveResult result = Iterate();
        Combine(_scale, _correction, 1, solution, solution);
        return result;
    }

    /// <summary>result = (σM + A) x, in the fewest passes that the matrices allow.</summary>
    public void Apply(double[] x, double[] result)
    {
        if (_preconditioner is IncompleteFactors { Matrix: { } sum } && _stiffness is SparseOperator)
        {
            sum.Apply(x, result);
            return;
        }

        if ((_mass, _stiffness) is (DiagonalOperator mass, StencilOperator stencil) && ShiftedProduct.Handles(stencil))
        {
            ShiftedProduct.Apply(_shift, mass.Entries, stencil, x, result);
            return;
        }

        _stiffness!.Apply(x, result);
        if (_shift != 0)
        {
            _massProduct ??= new double[Size];
            _mass!.Apply(x, _massProduct);
            Combine(_shift, _massProduct, 1, result, result);
        }
    }

    /// <summary>Whether a solve that has taken so many iterations may take another.</summary>
    public bool MayContinue(int iterations) => iterations < MaxIterations && GivesUp?.Invoke(iterations) != true;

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
        Span<double> sums = [0, 0];
        for (int start = 0; start < x.Length; start += DotBlock)
        {
            ReadOnlySpan<double> part = x.AsSpan(start, Math.Min(DotBlock, x.Length - start));
            sums[0] += LocalDot(part, y.AsSpan(start));
            sums[1] += LocalDot(part, z.AsSpan(start));
        }

        _innerProduct.Sum(sums);
        return (sums[0], sums[1]);
    }

    /// <summary>
    /// Whether the error that the preconditioned residual points to is within the goal, once multiplied by
    /// <paramref name="gain"/>.
    /// </summary>
    public bool IsDone(double[] preconditioned, double[] correction, double gain = 1)
    {
        double error = gain * Amplification * Length(preconditioned);
        double size = Length(correction);
        double asked = Math.Max(_goal.WeightedError, Math.Max(_goal.RelativeError, CorrectionRounding) * size);
        double allowed = Math.Max(_noise, Math.Min(asked, LeastReduction * size));
        return double.IsFinite(size) && error <= allowed;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _preconditioner?.Dispose();
        }

        base.Dispose(disposing);
    }

    /// <summary>The best preconditioner that the matrices allow. The present one is kept if it is that kind.</summary>
    private ShiftedSolver? DefaultPreconditioner(LinearOperator mass, LinearOperator stiffness)
    {
        if (_preconditioner is Multigrid grids && grids.Fits(mass, stiffness))
        {
            return grids;
        }

        if (Multigrid.Handles(mass, stiffness))
        {
            // BiCGStab updates a preconditioned residual, so rounding in the preconditioner would limit its accuracy.
            bool isSymmetric = mass.IsSymmetric && stiffness.IsSymmetric;
            return new Multigrid((StencilOperator)stiffness, isSymmetric, mayRound: UsesConjugateGradients);
        }

        if (AlgebraicMultigrid.BlocksOf(mass, stiffness) is { } blocks)
        {
            return _preconditioner as AlgebraicMultigrid ?? new AlgebraicMultigrid(blocks);
        }

        if (mass.HasEntries && stiffness.HasEntries)
        {
            return _preconditioner as IncompleteFactors ?? new IncompleteFactors(Size);
        }

        if (InverseDiagonal.Handles(mass) && InverseDiagonal.Handles(stiffness))
        {
            return _preconditioner as InverseDiagonal ?? new InverseDiagonal(Size);
        }

        return null;
    }

    /// <summary>Forms the residual of the guess, which is made zero if there is none.</summary>
    private void FormResidual(ReadOnlySpan<double> rightHandSide, bool hasGuess, Span<double> guess)
    {
        if (hasGuess)
        {
            guess.CopyTo(_correction);
            Apply(_correction, _residual);
            Combine(1, rightHandSide, -1, _residual, _residual);
        }
        else
        {
            guess.Clear();
            rightHandSide.CopyTo(_residual);
        }
    }

    private void ScaleAndPrecondition(double largestResidual)
    {
        _scale = largestResidual;
        Combine(1 / _scale, _residual, 0, _residual, _residual);
        Precondition(_residual, _preconditioned);
        double largest = _innerProduct.Largest(MaxMagnitude(_preconditioned));
        if (largest is < LeastUnscaled or > MostUnscaled)
        {
            TensorPrimitives.Divide(_residual, largest, _residual);
            TensorPrimitives.Divide(_preconditioned, largest, _preconditioned);
            _scale *= largest;
        }
    }

    private void SetGoal(in LinearSolveGoal goal, ReadOnlySpan<double> guess)
    {
        _goal = goal;

        // A norm that has no scale yet, or one far from this vector's, cannot measure it.
        bool canMeasure = goal.Norm is not null && Length(_preconditioned) is > LeastMeasurable and < MostMeasurable;
        if (!canMeasure)
        {
            _goal = goal with { Norm = null, WeightedError = 0 };
        }

        _noise = goal.HasGuess && _goal.Norm is { } norm ? GuessRounding * norm.Of(guess) : 0;
    }

    private LinearSolveResult Iterate()
    {
        Array.Clear(_correction);
        if (UsesConjugateGradients)
        {
            _symmetric ??= new ConjugateGradients(this, Size);
            return _symmetric.Solve(_residual, _preconditioned, _correction);
        }

        _general ??= new StabilizedGradients(this, Size);
        return _general.Solve(_preconditioned, scratch: _residual, _correction);
    }

    /// <summary>The goal's norm of x with the scaling undone, or with no such norm the Euclidean one of x.</summary>
    private double Length(double[] x) => _goal.Norm?.Of([_scale], [x]) ?? Math.Sqrt(Dot(x, x));
}
