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

    // The d's of a rejected step speak only for steps of about its size, so the cut is limited.
    private const double DeepestCut = 0.1;

    // Difference quotients over a step that a stop cut below this share of the usual one would be mostly rounding, so
    // it counts as part of the next.
    private const double LeastSampleShare = 0.25;

    // No error is smaller than a few roundings of the state.
    private const double RelativeRounding = 4 * VectorMath.Epsilon;

    private readonly bool _dataVary = problem.InAnyProcess(!problem.Problem.IsConstant);
    private readonly InnerProduct _product = problem.Problem.InnerProduct;
    private readonly SourceCurvature _source = new(problem, schemeFactorizations: rule.IsThirdOrder ? 2 : 1);
    private readonly List<ErrorBound> _bounds = [];
    private readonly double _start = problem.Origin;
    private readonly double[] _scratch = new double[problem.Size];

    // U′ and its difference quotient, at the end of the attempt and at the last sample.
    private double[] _slope = new double[problem.Size];
    private double[] _lastSlope = new double[problem.Size];
    private double[] _quotient = new double[problem.Size];
    private double[] _lastQuotient = new double[problem.Size];

    // A sample is the end of an accepted step at which U′ was kept. They are counted up to the two that d₃ needs.
    private int _samples;
    private double _sampleTime;
    private double _sampleSpacing;
    private double _size;
    private double _largestEstimate;

    public override object Report => _bounds.AsReadOnly();

    public override void Restart(ReadOnlySpan<double> state)
    {
        _samples = 0;
        _sampleTime = 0;
        _sampleSpacing = 0;
        InitialSlope.Compute(problem, 0, FirstShare * problem.Duration, state, _scratch, _slope);
        double predicted = rule.Predict(new DerivativeNorms(_product.Norm(_slope)));
        double longest = _dataVary ? FirstShare * problem.Duration : problem.Duration;
        _size = Math.Min(predicted, longest);
    }

    public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state) => new(_size);

    public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        RequireAboveRounding(state);
        double spacing = step.Size + (step.Start - _sampleTime);
        double sourceCurvature = _source.Measure(step, _scratch);
        DerivativeNorms d = Measure(step.Size, spacing, state, next);
        double sourceEstimate = ErikssonJohnsonRule.EstimateFromThird(step.Size, sourceCurvature);
        double estimate = Math.Max(rule.Estimate(step.Size, d), sourceEstimate);
        double predicted = Math.Min(rule.Predict(d), rule.PredictFromThird(sourceCurvature));
        if (!rule.Accepts(estimate))
        {
            // A prediction of NaN gets the deepest cut.
            _size = double.MaxNumber(predicted, DeepestCut * step.Size);
            return false;
        }

        Record(step, estimate);
        double usualSpacing = _samples == 0 ? _size : Math.Min(_size, _sampleSpacing);
        if (spacing >= LeastSampleShare * usualSpacing)
        {
            KeepSample(step.End, spacing);
            _size = Math.Min(predicted, _dataVary ? MostGrowth * spacing : problem.Duration);
        }

        return true;
    }

    /// <summary>
    /// The d's at the end of an attempt, which lies <paramref name="spacing"/> after the last sample.
    /// </summary>
    private DerivativeNorms Measure(double size, double spacing, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        VectorMath.Combine(1, next, -1, state, _slope);
        if (!rule.IsThirdOrder)
        {
            return new DerivativeNorms(_product.Norm(_slope) / size);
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

    private void KeepSample(double time, double spacing)
    {
        (_slope, _lastSlope) = (_lastSlope, _slope);
        (_quotient, _lastQuotient) = (_lastQuotient, _quotient);
        _samples = Math.Min(_samples + 1, 2);
        _sampleTime = time;
        _sampleSpacing = spacing;
    }

    private void Record(in TimeStep step, double estimate)
    {
        _largestEstimate = Math.Max(_largestEstimate, estimate);
        double sinceStart = problem.Origin - _start + step.End;
        _bounds.Add(
            new ErrorBound
            {
                Time = Math.Min(problem.Origin + step.End, problem.Segment.End),
                StepSize = step.Size,
                Estimate = estimate,
                Bound = ErikssonJohnsonRule.Bound(sinceStart, step.Size, _largestEstimate),
            }
        );
    }

    private void RequireAboveRounding(ReadOnlySpan<double> state)
    {
        double rounding = RelativeRounding * _product.Norm(state);
        if (rule.Tolerance < rounding)
        {
            throw new StepFailureException(
                FailureCause.StepUnderflow,
                Invariant($"The tolerance {rule.Tolerance} is absolute, ")
                    + Invariant($"and lies below the rounding of the state, {rounding:G2}.")
            );
        }
    }
}
