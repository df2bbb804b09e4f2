namespace AdaptiveTimeStepping;

/// <summary>
/// Solves the coupled stages with real shifts alone, so with any linear solver. With D = LU and U unit upper
/// triangular, putting L for D gives a block triangular preconditioner P that is exact for stiff modes. GMRES then
/// converges at a rate that does not depend on the grid or the step.
/// </summary>
/// <remarks>As an operator, this object is the preconditioned system I + P⁻¹ M (D − L)/τ.</remarks>
internal sealed class StageIteration : LinearOperator, ICoupledSystemSolver
{
    // The reduction of the residual to ask for when the inner solves are exact: a little above rounding.
    private const double FinestReduction = 1e-13;

    // Ten times what the iteration usually needs.
    private const int MaxIterations = 200;

    private readonly ProblemRun _problem;
    private readonly RadauRule _rule;
    private readonly double[][] _lower;
    private readonly double[] _combination;
    private readonly double[] _product;
    private readonly double[] _preconditioned = [];

    // Null for a single stage, which is coupled to nothing.
    private readonly Gmres? _gmres;
    private TimeStep _step;

    public StageIteration(ProblemRun problem, RadauRule rule)
        : base(rule.Stages * problem.Size)
    {
        _problem = problem;
        _rule = rule;
        _lower = LowerFactor(rule.Derivative);
        _combination = new double[problem.Size];
        _product = new double[problem.Size];
        if (rule.Stages > 1)
        {
            _gmres = new Gmres(Size, restart: 2 * rule.Stages, problem.Problem.InnerProduct);
            _preconditioned = new double[Size];
        }
    }

    public void Solve(in TimeStep step, ReadOnlySpan<double> residuals, Span<double> increments)
    {
        _step = step;
        if (_gmres is null)
        {
            _problem.Solve(step.End, 1 / step.Size, residuals, increments);
            return;
        }

        Sweep(residuals, [], _preconditioned);
        double reduction = Math.Max(FinestReduction, _problem.RelativeGoal.RelativeError);
        _problem.Check(_gmres.Solve(this, _preconditioned, reduction, MaxIterations, increments));
    }

    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        Sweep([], x, result);
        VectorMath.AddScaled(1, x, result);
    }

    /// <summary>The L of matrix = LU, by eliminating the entries above the diagonal with column operations.</summary>
    private static double[][] LowerFactor(double[][] matrix)
    {
        double[][] lower = [.. matrix.Select(row => row.ToArray())];
        for (int k = 0; k < lower.Length; k++)
        {
            for (int j = k + 1; j < lower.Length; j++)
            {
                double factor = lower[k][j] / lower[k][k];
                foreach (double[] row in lower)
                {
                    row[j] -= factor * row[k];
                }

                lower[k][j] = 0;
            }
        }

        return lower;
    }

    /// <summary>result = P⁻¹(residuals + M (D − L) x/τ), where an empty span stands for zero.</summary>
    private void Sweep(ReadOnlySpan<double> residuals, ReadOnlySpan<double> x, Span<double> result)
    {
        int size = _problem.Size;
        for (int i = 0; i < _rule.Stages; i++)
        {
            CombineOtherStages(i, x, result);
            double time = _step.At(_rule.Points[i]);
            _problem.Mass(time).Apply(_combination, _product);
            if (!residuals.IsEmpty)
            {
                VectorMath.AddScaled(1, residuals.Slice(i * size, size), _product);
            }

            _problem.Solve(time, _lower[i][i] / _step.Size, _product, result.Slice(i * size, size));
        }
    }

    /// <summary>Row i of (D − L) x/τ, less the terms of L/τ in the stages that the sweep has already solved.</summary>
    private void CombineOtherStages(int i, ReadOnlySpan<double> x, ReadOnlySpan<double> solved)
    {
        int size = _problem.Size;
        Array.Clear(_combination);
        if (!x.IsEmpty)
        {
            // The first columns of D and L are equal.
            for (int j = 1; j < _rule.Stages; j++)
            {
                double weight = (_rule.Derivative[i][j] - _lower[i][j]) / _step.Size;
                VectorMath.AddScaled(weight, x.Slice(j * size, size), _combination);
            }
        }

        for (int j = 0; j < i; j++)
        {
            VectorMath.AddScaled(-_lower[i][j] / _step.Size, solved.Slice(j * size, size), _combination);
        }
    }
}
