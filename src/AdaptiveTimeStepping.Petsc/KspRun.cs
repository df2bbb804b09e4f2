using System.Numerics.Tensors;
using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>
/// One KSP with its matrix and its own options. KSP's norm is that of the preconditioned residual, which under
/// multigrid is near the error.
/// </summary>
internal sealed class KspRun : ShiftedSolver
{
    // The share by which a goal is tightened, for what the preconditioner falls short of the inverse.
    private const double GoalSafety = 0.5;

    // Rounding keeps an iteration from reducing its residual much further than this.
    private const double LeastRelativeTolerance = 1e-14;

    // What a direct solve may leave of a right-hand side of size 1.
    private const double DirectResidual = 1e-8;

    private readonly PetscWorld _world;
    private readonly ShiftedMatrix _matrix;
    private readonly string _defaultOptions;
    private readonly string _givenOptions;
    private readonly InnerProduct _innerProduct;
    private readonly VectorPair _vectors;
    private readonly double[] _residual;
    private double[]? _correction;
    private double[]? _product;
    private OptionDatabase? _options;
    private nint _solver;
    private double _loosestRelative;
    private double _loosestAbsolute;
    private bool _isConfiguredAsSymmetric;

    public KspRun(
        PetscWorld world,
        ShiftedMatrix matrix,
        string defaultOptions,
        string givenOptions,
        InnerProduct innerProduct
    )
    {
        _world = world;
        _matrix = matrix;
        _defaultOptions = defaultOptions;
        _givenOptions = givenOptions;
        _innerProduct = innerProduct;
        _residual = new double[matrix.Size];
        world.Collective.Agree();
        _vectors = new VectorPair(world.Communicator, matrix.Size);
        world.Adopt(this);
    }

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        _matrix.Form(shift, mass, stiffness, _vectors.Input, _residual);
        if (_solver == 0 || _isConfiguredAsSymmetric != _matrix.IsSymmetric)
        {
            Configure();
        }

        // A preconditioner that fails makes the solves fail, and is reported by them.
        using OptionDatabase.Scope scope = _options!.MakeGlobal();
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
        if (_solver == 0)
        {
            throw new InvalidOperationException("Prepare must succeed before Solve.");
        }

        Span<double> correction = solution;
        if (goal.HasGuess)
        {
            _correction ??= new double[_residual.Length];
            correction = _correction;
            Multiply(solution, _residual);
            VectorMath.Combine(1, rightHandSide, -1, _residual, _residual);
        }
        else
        {
            rightHandSide.CopyTo(_residual);
        }

        (LinearSolveResult result, double scale) = FindCorrection(goal, correction);
        VectorMath.Combine(scale, correction, goal.HasGuess ? 1 : 0, solution, solution);
        return result;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && _world.Release(this))
        {
            FreeSolver();
            _matrix.Dispose();
            _vectors.Dispose();
        }

        base.Dispose(disposing);
    }

    private void FreeSolver()
    {
        Check(Native.KSPDestroy(ref _solver));
        _options?.Dispose();
        _options = null;
    }

    private void Configure()
    {
        FreeSolver();
        _isConfiguredAsSymmetric = _matrix.IsSymmetric;
        string method = _matrix.IsSymmetric ? "cg" : "gmres";
        _options = new OptionDatabase($"-ksp_type {method} {_defaultOptions}", _givenOptions, _world.UnusedOptions);
        bool hasRelative = _options.Has("-ksp_rtol");
        bool hasAbsolute = _options.Has("-ksp_atol");

        using OptionDatabase.Scope scope = _options.MakeGlobal();
        Check(Native.KSPCreate(_world.Communicator, out _solver));
        Check(Native.KSPSetOperators(_solver, _matrix.Handle, _matrix.Handle));
        Check(Native.KSPSetFromOptions(_solver));

        // The options may tighten a solve. Loosening it would break the promise of the run's tolerances.
        // KSP stops at either tolerance, so a relative one that is given alone switches the absolute one off.
        Check(Native.KSPGetTolerances(_solver, out double relative, out double absolute, out _, out _));
        double unstatedAbsolute = hasRelative ? 0 : double.MaxValue;
        _loosestRelative = hasRelative ? relative : 1;
        _loosestAbsolute = hasAbsolute ? absolute : unstatedAbsolute;
    }

    /// <summary>Solves for the residual. The correction must then be multiplied by the scale returned.</summary>
    private (LinearSolveResult Result, double Scale) FindCorrection(in LinearSolveGoal goal, Span<double> correction)
    {
        double largest = _innerProduct.Largest(VectorMath.MaxMagnitude(_residual));
        if (largest < KrylovSolver.NegligibleResidual || !double.IsFinite(largest))
        {
            // Data that are not finite are passed on, as by a direct solver, so that the run can name them.
            _residual.CopyTo(correction);
            return (LinearSolveResult.Direct, double.IsFinite(largest) ? 0 : 1);
        }

        // Scaled, so that PETSc's squares stay within the range of a double.
        TensorPrimitives.Divide(_residual, largest, _residual);
        double relative = Math.Clamp(
            GoalSafety * goal.RelativeError,
            LeastRelativeTolerance,
            KrylovSolver.LeastReduction
        );
        LinearSolveResult result = Iterate(relative, AbsoluteTolerance(goal, largest), correction);
        if (result is { Converged: true, Iterations: 0 })
        {
            result = Iterate(KrylovSolver.LeastReduction, 0, correction);
        }

        return (result, largest);
    }

    /// <summary>The goal's weighted error in KSP's Euclidean norm, by the ratio of the two on the residual.</summary>
    private double AbsoluteTolerance(in LinearSolveGoal goal, double scale)
    {
        if (goal is not { WeightedError: > 0, Norm: { } norm })
        {
            return 0;
        }

        double weight = scale * norm.Of(_residual) / Math.Sqrt(_innerProduct.EuclideanDot(_residual, _residual));
        return weight > 0 ? GoalSafety * goal.WeightedError / weight : 0;
    }

    private LinearSolveResult Iterate(double relative, double absolute, Span<double> correction)
    {
        _world.Collective.Agree();
        using OptionDatabase.Scope scope = _options!.MakeGlobal();
        SetTolerances(Math.Min(relative, _loosestRelative), Math.Min(absolute, _loosestAbsolute));
        _vectors.Solve(_solver, _residual, correction);
        Check(Native.KSPGetConvergedReason(_solver, out int reason));
        Check(Native.KSPGetIterationNumber(_solver, out int iterations));
        bool hasConverged = reason == Native.ConvergedByCount ? HasSmallResidual(correction, relative) : reason > 0;
        return new LinearSolveResult(hasConverged, iterations);
    }

    private void SetTolerances(double relative, double absolute)
    {
        Check(Native.KSPGetTolerances(_solver, out _, out _, out double divergence, out int maxIterations));
        Check(Native.KSPSetTolerances(_solver, relative, absolute, divergence, maxIterations));
    }

    /// <summary>
    /// Checks a method that tests nothing itself, such as preonly, which is right only with an exact preconditioner.
    /// </summary>
    private bool HasSmallResidual(ReadOnlySpan<double> correction, double relative)
    {
        _product ??= new double[_residual.Length];
        Multiply(correction, _product);
        VectorMath.AddScaled(-1, _residual, _product);
        return _innerProduct.Largest(VectorMath.MaxMagnitude(_product)) <= Math.Max(relative, DirectResidual);
    }

    private void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        _world.Collective.Agree();
        _vectors.Multiply(_matrix.Handle, x, result);
    }
}
