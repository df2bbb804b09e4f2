using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// What explicit steps miss by, per unit time. As in section 6.1 of Vabishchevich, A and f here stand for M⁻¹A and
/// M⁻¹f.
/// </summary>
internal sealed class ExplicitMismatch(ProblemRun problem)
{
    // A product or a source before M⁻¹ is applied to it, and after.
    private readonly double[] _load = new double[problem.Size];
    private readonly double[] _rate = new double[problem.Size];

    // Terms sums the differences of A y and of f in these. RoundTrip keeps its state and its slope in them.
    private readonly double[] _first = new double[problem.Size];
    private readonly double[] _second = new double[problem.Size];

    /// <summary>
    /// The power of the step in <see cref="RoundTrip"/>. With constant data the τ³ terms of (6.6) and (6.7) cancel.
    /// </summary>
    public int RoundTripOrder => OperatorVaries || SourceVaries ? 2 : 3;

    private bool OperatorVaries => !problem.Problem.HasConstantMatrices;

    private bool SourceVaries =>
        problem.Problem.Source.Dependence != TimeDependence.Constant
        || problem.Problem.Mass.Dependence != TimeDependence.Constant;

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
        double[] operatorDifference = _first;
        double[] sourceDifference = _second;
        Array.Clear(operatorDifference);
        Array.Clear(sourceDifference);
        ReadOnlySpan<double> stencil = order == 1 ? [-1, 1] : [1, -2, 1];
        for (int j = 0; j <= order; j++)
        {
            double node = time + (reach * j / order);
            if (OperatorVaries)
            {
                AddOperator(node, stencil[j], state, operatorDifference);

                // The central difference of A over the two ends gives the term 2A′y′.
                if (order == 2 && j != 1)
                {
                    AddOperator(node, (j - 1) * reach / 2, change.Slope, operatorDifference);
                }
            }

            if (SourceVaries)
            {
                AddSource(node, stencil[j], sourceDifference);
            }
        }

        double ratio = size / reach;
        double dataScale = order == 1 ? ratio : ratio * ratio;
        double solutionScale = order == 1 ? size : size * size / 4;
        double[] solutionTerm = OperatorTimes(time + reach, order == 1 ? change.Slope : change.Curvature);
        InnerProduct space = problem.Problem.InnerProduct;
        return new StepTerms
        {
            OperatorChange = dataScale * space.Norm(operatorDifference),
            SourceChange = dataScale * space.Norm(sourceDifference),
            SolutionChange = solutionScale * space.Norm(solutionTerm),
        };
    }

    /// <summary>‖v̄ − y‖ / τ after (6.6) forward and (6.7) backward.</summary>
    public double RoundTrip(double time, double size, ReadOnlySpan<double> state)
    {
        double[] v = _first;
        state.CopyTo(v);
        TaylorStep(time, size, direction: 1, v);
        TaylorStep(time, size, direction: -1, v);
        AddScaled(-1, state, v);
        return problem.Problem.InnerProduct.Norm(v) / size;
    }

    // v ± τ(f̄ − Āv) − τ²/2 · Aₙ(fₙ − Aₙv), where a bar is the mean of the two ends.
    private void TaylorStep(double time, double size, int direction, Span<double> v)
    {
        double[] endSlope = _rate;
        double[] startSlope = _second;
        problem.Derivative(time + size, v, endSlope);
        problem.Derivative(time, v, startSlope);
        AddScaled(direction * size / 2, endSlope, v);
        AddScaled(direction * size / 2, startSlope, v);
        AddOperator(time, -size * size / 2, startSlope, v);
    }

    /// <summary>M⁻¹A x, in a vector that holds until the next call.</summary>
    private double[] OperatorTimes(double time, ReadOnlySpan<double> x)
    {
        problem.Stiffness(time).Apply(x, _load);
        problem.SolveMass(time, _load, _rate);
        return _rate;
    }

    private void AddOperator(double time, double weight, ReadOnlySpan<double> x, Span<double> result) =>
        AddScaled(weight, OperatorTimes(time, x), result);

    private void AddSource(double time, double weight, Span<double> result)
    {
        Array.Clear(_load);
        problem.AddSource(time, 1, _load);
        problem.SolveMass(time, _load, _rate);
        AddScaled(weight, _rate, result);
    }
}
