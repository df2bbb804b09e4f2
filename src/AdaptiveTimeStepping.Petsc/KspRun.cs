using System.Numerics.Tensors;
using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>One KSP with its matrix and its own options. KSP's norm is that of the preconditioned residual, which under multigrid is near the error.</summary>
internal sealed unsafe class KspRun : ShiftedSolver
{
    // The share by which a goal is tightened, for what the preconditioner falls short of the inverse.
    private const double Caution = 0.5;

    // However loose the goal, a guess is improved: many short steps that each kept theirs would never move.
    private const double LeastReduction = 0.1;

    // What a direct solve may leave of a right-hand side of size 1.
    private const double DirectResidual = 1e-8;

    private readonly PetscWorld _world;
    private readonly ShiftedMatrix _matrix;
    private readonly string _optionText;
    private readonly InnerProduct _innerProduct;
    private readonly VectorView _input;
    private readonly VectorView _output;
    private readonly double[] _residual;
    private double[]? _correction;
    private double[]? _product;
    private nint _options;
    private nint _solver;
    private (double Relative, double Absolute) _loosest;
    private bool _wasSymmetric;

    public KspRun(PetscWorld world, ShiftedMatrix matrix, string options, InnerProduct innerProduct)
    {
        (_world, _matrix, _optionText, _innerProduct, _residual) = (
            world,
            matrix,
            options,
            innerProduct,
            new double[matrix.Size]
        );
        world.Collective.Agree();
        (_input, _output) = (
            new VectorView(world.Communicator, matrix.Size),
            new VectorView(world.Communicator, matrix.Size)
        );
        world.Adopt(this);
    }

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        _matrix.Form(shift, mass, stiffness, _input, _residual);
        if (_solver == 0 || _wasSymmetric != _matrix.IsSymmetric)
        {
            Configure();
        }

        // A preconditioner that fails makes the solves fail, and is reported by them.
        using var scope = new OptionScope(_options);
        Check(Native.KSPSetOperators(_solver, _matrix.Handle, _matrix.Handle));
        Check(Native.KSPSetUp(_solver));
        return true;
    }

    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        Require.Size(rightHandSide.Length, _residual.Length, nameof(rightHandSide));
        Require.Size(solution.Length, _residual.Length, nameof(solution));
        _ = _solver != 0 ? 0 : throw new InvalidOperationException("Prepare must succeed before Solve.");
        FormResidual(rightHandSide, goal.HasGuess ? solution : default, goal.HasGuess);

        // Scaled, so that PETSc's squares stay within the range of a double.
        double largest = _innerProduct.Largest(VectorMath.MaxMagnitude(_residual));
        Span<double> correction = goal.HasGuess ? _correction ??= new double[_residual.Length] : solution;
        LinearSolveResult result = LinearSolveResult.Direct;
        if (largest < 1e-300 || !double.IsFinite(largest))
        {
            _residual.CopyTo(correction);
            largest = double.IsFinite(largest) ? 0 : 1;
        }
        else
        {
            TensorPrimitives.Divide(_residual, largest, _residual);
            double weight = goal is { WeightedError: > 0, Norm: { } norm }
                ? largest * norm.Of(_residual) / Math.Sqrt(_innerProduct.EuclideanDot(_residual, _residual))
                : 0;
            double relative = Math.Clamp(Caution * goal.RelativeError, 1e-14, LeastReduction);
            result = Iterate(relative, weight > 0 ? Caution * goal.WeightedError / weight : 0, correction);
            result = result is { Converged: true, Iterations: 0 } ? Iterate(LeastReduction, 0, correction) : result;
        }

        VectorMath.Combine(largest, correction, goal.HasGuess ? 1 : 0, solution, solution);
        return result;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && _world.Release(this))
        {
            Free();
            _matrix.Dispose();
            _input.Dispose();
            _output.Dispose();
        }

        base.Dispose(disposing);
    }

    private void Free()
    {
        Check(Native.KSPDestroy(ref _solver));
        Check(_options == 0 ? 0 : Native.PetscOptionsDestroy(ref _options));
    }

    private void Configure()
    {
        Free();
        _wasSymmetric = _matrix.IsSymmetric;
        Check(Native.PetscOptionsCreate(out _options));
        Check(Native.PetscOptionsInsertString(_options, $"-ksp_type {(_wasSymmetric ? "cg" : "gmres")} {_optionText}"));
        Check(Native.PetscOptionsHasName(_options, 0, "-ksp_rtol", out int hasRelative));
        Check(Native.PetscOptionsHasName(_options, 0, "-ksp_atol", out int hasAbsolute));
        using var scope = new OptionScope(_options);
        Check(Native.KSPCreate(_world.Communicator, out _solver));
        Check(Native.KSPSetOperators(_solver, _matrix.Handle, _matrix.Handle));
        Check(Native.KSPSetFromOptions(_solver));

        // The options may tighten a solve. Loosening it would break the promise of the run's tolerances.
        Check(Native.KSPGetTolerances(_solver, out double relative, out double absolute, out _, out _));
        _loosest = (
            hasRelative != 0 ? relative : 1,
            hasAbsolute != 0 ? absolute
            : hasRelative != 0 ? 0
            : double.MaxValue
        );
    }

    private void FormResidual(ReadOnlySpan<double> rightHandSide, ReadOnlySpan<double> guess, bool hasGuess)
    {
        if (!hasGuess)
        {
            rightHandSide.CopyTo(_residual);
            return;
        }

        Multiply(guess, _residual);
        VectorMath.Combine(1, rightHandSide, -1, _residual, _residual);
    }

    private LinearSolveResult Iterate(double relative, double absolute, Span<double> correction)
    {
        _world.Collective.Agree();
        using var scope = new OptionScope(_options);
        Check(Native.KSPGetTolerances(_solver, out _, out _, out double divergence, out int maxIterations));
        Check(
            Native.KSPSetTolerances(
                _solver,
                Math.Min(relative, _loosest.Relative),
                Math.Min(absolute, _loosest.Absolute),
                divergence,
                maxIterations
            )
        );
        fixed (
            double* from = _residual,
                to = correction
        )
        {
            using VectorView.Loan input = _input.Lend(from),
                output = _output.Lend(to);
            Check(Native.KSPSolve(_solver, input.Handle, output.Handle));
        }

        Check(Native.KSPGetConvergedReason(_solver, out int reason));
        Check(Native.KSPGetIterationNumber(_solver, out int iterations));
        return new LinearSolveResult(
            reason > 0 && (reason != Native.ConvergedByCount || Solves(correction, relative)),
            iterations
        );
    }

    /// <summary>Checks a method that tests nothing itself, such as preonly, which is right only with an exact preconditioner.</summary>
    private bool Solves(ReadOnlySpan<double> correction, double relative)
    {
        Multiply(correction, _product ??= new double[_residual.Length]);
        VectorMath.AddScaled(-1, _residual, _product);
        return _innerProduct.Largest(VectorMath.MaxMagnitude(_product)) <= Math.Max(relative, DirectResidual);
    }

    private void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        _world.Collective.Agree();
        fixed (
            double* from = x,
                to = result
        )
        {
            using VectorView.Loan input = _input.Lend(from),
                output = _output.Lend(to);
            Check(Native.MatMult(_matrix.Handle, input.Handle, output.Handle));
        }
    }

    /// <summary>Makes a solver's options the global ones for a while, since the levels of a multigrid look there when they are made.</summary>
    private readonly ref struct OptionScope
    {
        public OptionScope(nint options) => Check(Native.PetscOptionsPush(options));

        [System.Diagnostics.CodeAnalysis.SuppressMessage(
            "Performance",
            "CA1822",
            Justification = "A using statement needs an instance method."
        )]
        public void Dispose() => Check(Native.PetscOptionsPop());
    }
}
