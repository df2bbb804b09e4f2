using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// What explicit steps miss by, per unit time. As in section 6.1 of Vabishchevich, A and f here stand for M⁻¹A and
/// M⁻¹f.
/// </summary>
internal sealed class ExplicitMismatch(ProblemRun problem)
{
    private readonly double[] _product = new double[problem.Size];
    private readonly double[] _value = new double[problem.Size];
    private readonly double[] _first = new double[problem.Size];
    private readonly double[] _second = new double[problem.Size];

    private bool OperatorVaries => !problem.Problem.HasConstantMatrices;

    private bool SourceVaries =>
        problem.Problem.Source.Dependence != TimeDependence.Constant
        || problem.Problem.Mass.Dependence != TimeDependence.Constant;

    /// <summary>
    /// The power of the step in <see cref="RoundTrip"/>. With constant data the τ³ terms of (6.6) and (6.7) cancel.
    /// </summary>
    public int RoundTripOrder => OperatorVaries || SourceVaries ? 2 : 3;

    /// <summary>
    /// The terms for a step of <paramref name="size"/>, with the data differenced over <paramref name="reach"/>.
    /// First order, (3.10): τ‖A′y‖, τ‖f′‖ and τ‖Ãy′‖. Second order: τ²/4 times ‖A″y + 2A′y′‖, ‖f″‖ and ‖Ãy″‖.
    /// </summary>
    public StepTerms Terms(
        int order,
        double time,
        double size,
        double reach,
        ReadOnlySpan<double> state,
        RecentChange change
    )
    {
        double ratio = size / reach;
        ReadOnlySpan<double> stencil = order == 1 ? [-1, 1] : [1, -2, 1];
        Array.Clear(_first);
        Array.Clear(_second);
        for (int j = 0; j <= order; j++)
        {
            double node = time + (reach * j / order);
            if (OperatorVaries)
            {
                AddOperator(node, stencil[j], state, _first);
                if (order == 2 && j != 1)
                {
                    AddOperator(node, (j - 1) * reach / 2, change.Slope, _first);
                }
            }

            if (SourceVaries)
            {
                AddSource(node, stencil[j], _second);
            }
        }

        InnerProduct space = problem.Problem.InnerProduct;
        double scale = order == 1 ? ratio : ratio * ratio;
        Apply(time + reach, order == 1 ? change.Slope : change.Curvature);
        return new StepTerms
        {
            OperatorChange = scale * space.Norm(_first),
            SourceChange = scale * space.Norm(_second),
            SolutionChange = (order == 1 ? size : size * size / 4) * space.Norm(_value),
        };
    }

    /// <summary>‖v̄ − y‖ / τ after (6.6) forward and (6.7) backward.</summary>
    public double RoundTrip(double time, double size, ReadOnlySpan<double> state)
    {
        state.CopyTo(_first);
        TaylorStep(time, size, 1, _first);
        TaylorStep(time, size, -1, _first);
        AddScaled(-1, state, _first);
        return problem.Problem.InnerProduct.Norm(_first) / size;
    }

    // v ± τ(f̄ − Āv) − τ²/2 · Aₙ(fₙ − Aₙv), where a bar is the mean of the two ends.
    private void TaylorStep(double time, double size, int direction, Span<double> v)
    {
        problem.Derivative(time + size, v, _value);
        problem.Derivative(time, v, _second);
        AddScaled(direction * size / 2, _value, v);
        AddScaled(direction * size / 2, _second, v);
        AddOperator(time, -size * size / 2, _second, v);
    }

    private void Apply(double time, ReadOnlySpan<double> x)
    {
        problem.Stiffness(time).Apply(x, _product);
        problem.SolveMass(time, _product, _value);
    }

    private void AddOperator(double time, double weight, ReadOnlySpan<double> x, Span<double> result)
    {
        Apply(time, x);
        AddScaled(weight, _value, result);
    }

    private void AddSource(double time, double weight, Span<double> result)
    {
        Array.Clear(_product);
        problem.AddSource(time, 1, _product);
        problem.SolveMass(time, _product, _value);
        AddScaled(weight, _value, result);
    }
}
