using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Measures the d's of (2.5) in a run on one mesh, and applies the rule to them.</summary>
/// <remarks>
/// U′ = M⁻¹(f − AU) stands for ΔU. At the end of a step it equals the slope of the scheme's interpolant, and is taken
/// from there: that needs no solve with M, and does not multiply the rounding of U by 1/h².
/// </remarks>
internal sealed class ErikssonJohnsonRun(ProblemRun problem, SchemeRun attempts, ErikssonJohnsonRule rule)
    : ControllerRun
{
    // The past says nothing of data that are yet to change, so under such data the step starts small and grows
    // gradually.
    private const double FirstShare = 1e-3;
    private const double MostGrowth = 2;

    private readonly bool _dataVary =
        problem.Problem.InnerProduct.Largest(
            problem.Problem.HasConstantMatrices && problem.Problem.Source.Dependence == TimeDependence.Constant ? 0 : 1
        ) > 0;

    private readonly InnerProduct _product = problem.Problem.InnerProduct;
    private readonly SourceCurvature _source = new(problem, rule.IsThirdOrder ? 2 : 1);
    private readonly List<ErrorBound> _bounds = [];
    private readonly double _start = problem.Origin;
    private readonly double[] _scratch = new double[problem.Size];
    private double[] _slope = new double[problem.Size];
    private double[] _lastSlope = new double[problem.Size];
    private double[] _quotient = new double[problem.Size];
    private double[] _lastQuotient = new double[problem.Size];
    private int _samples;
    private double _sampleTime;
    private double _sampleSpacing;
    private double _size;
    private double _largestEstimate;

    public override object Report => _bounds.AsReadOnly();

    public override void Restart(ReadOnlySpan<double> state)
    {
        (_samples, _sampleTime, _sampleSpacing) = (0, 0, 0);
        InitialSlope.Compute(problem, 0, FirstShare * problem.Duration, state, _scratch, _slope);
        _size = Math.Min(
            rule.Predict(new DerivativeNorms(_product.Norm(_slope))),
            (_dataVary ? FirstShare : 1) * problem.Duration
        );
    }

    public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state) => new(_size);

    public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        RequireAboveRounding(state);
        double spacing = step.Size + (step.Start - _sampleTime),
            curvature = _source.Measure(step, _scratch);
        DerivativeNorms d = Measure(step.Size, spacing, state, next);
        double estimate = Math.Max(
            rule.Estimate(step.Size, d),
            ErikssonJohnsonRule.EstimateFromThird(step.Size, curvature)
        );
        double predicted = Math.Min(rule.Predict(d), rule.PredictFromThird(curvature));
        if (!rule.Accepts(estimate))
        {
            _size = predicted > 0.1 * step.Size ? predicted : 0.1 * step.Size;
            return false;
        }

        Record(step, estimate);

        // Difference quotients over a step that a stop cut far short would be mostly rounding, so it counts as part of
        // the next.
        if (spacing >= Math.Min(_size, _samples == 0 ? _size : _sampleSpacing) / 4)
        {
            (_slope, _lastSlope, _quotient, _lastQuotient) = (_lastSlope, _slope, _lastQuotient, _quotient);
            (_samples, _sampleTime, _sampleSpacing) = (Math.Min(_samples + 1, 2), step.End, spacing);
            _size = Math.Min(predicted, _dataVary ? MostGrowth * spacing : problem.Duration);
        }

        return true;
    }

    private DerivativeNorms Measure(double size, double spacing, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        VectorMath.Combine(1, next, -1, state, _slope);
        if (!rule.IsThirdOrder)
        {
            return new(_product.Norm(_slope) / size);
        }

        // The end slope of a parabola p is (4 (p(1) − p(½)) − (p(1) − p(0))) / k.
        attempts.Interpolate(0.5, state, next, _scratch);
        VectorMath.Combine(1, next, -1, _scratch, _scratch);
        VectorMath.Combine(4 / size, _scratch, -1 / size, _slope, _slope);
        var d = new DerivativeNorms(_product.Norm(_slope));
        if (_samples >= 1)
        {
            VectorMath.Combine(1 / spacing, _slope, -1 / spacing, _lastSlope, _quotient);
            d = d with { Second = _product.Norm(_quotient) };
        }

        if (_samples >= 2)
        {
            VectorMath.Combine(1, _quotient, -1, _lastQuotient, _scratch);
            d = d with { Third = _product.Norm(_scratch) / spacing };
        }

        return d;
    }

    private void Record(in TimeStep step, double estimate)
    {
        _largestEstimate = Math.Max(_largestEstimate, estimate);
        _bounds.Add(
            new ErrorBound
            {
                Time = Math.Min(problem.Origin + step.End, problem.Segment.End),
                StepSize = step.Size,
                Estimate = estimate,
                Bound = ErikssonJohnsonRule.Bound(problem.Origin - _start + step.End, step.Size, _largestEstimate),
            }
        );
    }

    private void RequireAboveRounding(ReadOnlySpan<double> state)
    {
        double rounding = 4 * VectorMath.Epsilon * _product.Norm(state);
        if (rule.Tolerance < rounding)
        {
            throw new StepFailureException(
                FailureCause.StepUnderflow,
                Invariant(
                    $"The tolerance {rule.Tolerance} is absolute, and lies below the rounding of the state, {rounding:G2}."
                )
            );
        }
    }
}
