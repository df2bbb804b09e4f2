using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>Solves with the factors of a grid's matrix as accurately as an iteration would.</summary>
/// <remarks>
/// A stencil's product keeps the small column sums, which the factors round into the diagonal. At long steps on an
/// almost insulated conductor that error can pass the goal, and iterative refinement with the product removes it.
/// </remarks>
internal sealed class RefinedFactors(BandedFactors factors) : ShiftedSolver
{
    // Each pass multiplies the error by that of the factors, so these two together reach rounding level.
    private const int MostPasses = 8;
    private const double LargestRefinableError = 0.01;

    private readonly double[] _residual = new double[factors.Size];
    private readonly double[] _correction = new double[factors.Size];
    private readonly double[] _ones = [.. Enumerable.Repeat(1.0, factors.Size)];
    private (double Shift, LinearOperator Mass, LinearOperator Stiffness) _matrix;
    private double _errorOfFactors;

    /// <summary>Measures the error of the factors, which must be those of this matrix, on a constant.</summary>
    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        _matrix = (shift, mass, stiffness);
        Multiply(_ones);
        factors.Solve(_residual, default, _correction);
        AddScaled(-1, _ones, _correction);
        _errorOfFactors = MaxMagnitude(_correction);

        // Worse factors would not be refined within the passes allowed.
        return _errorOfFactors < LargestRefinableError;
    }

    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        factors.Solve(rightHandSide, goal, solution);
        double error = _errorOfFactors;
        for (int pass = 0; pass < MostPasses && error > Math.Max(goal.RelativeError, Epsilon); pass++)
        {
            Multiply(solution);
            Combine(1, rightHandSide, -1, _residual, _residual);
            factors.Solve(_residual, goal, _correction);
            AddScaled(1, _correction, solution);
            error *= _errorOfFactors;
        }

        return LinearSolveResult.Direct;
    }

    /// <summary>Puts (σM + A) x in the residual. It overwrites the correction.</summary>
    private void Multiply(ReadOnlySpan<double> x)
    {
        _matrix.Stiffness.Apply(x, _residual);
        _matrix.Mass.Apply(x, _correction);
        AddScaled(_matrix.Shift, _correction, _residual);
    }
}
