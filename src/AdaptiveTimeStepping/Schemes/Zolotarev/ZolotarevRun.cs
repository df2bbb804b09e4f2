namespace AdaptiveTimeStepping;

/// <summary>Takes the sub-steps of <see cref="ZolotarevCrankNicolson"/>.</summary>
/// <remarks>
/// Stiff modes are damped only once all sub-steps are taken, so the states between them ring. The interpolant is
/// therefore the line between the ends of the step, which is of second order too and cannot overshoot.
/// </remarks>
internal sealed class ZolotarevRun(ProblemRun problem, ZolotarevCrankNicolson scheme) : SchemeRun
{
    // By default this many factorisations are kept, or as many as have this many rows together, to bound the memory.
    private const int UsualMostFactorizations = 64;
    private const int MostFactoredRows = 1 << 23;

    // Two sub-steps that differ by less than this share differ by rounding alone.
    private const double SameSubStep = 1e-14;

    private readonly SchemeRun _subSteps = new CrankNicolson().Start(problem);
    private readonly SpectralBound _spectrum = new(problem, scheme.SpectralRadius);
    private readonly ZolotarevPlan _plan = new(scheme.Damping);
    private readonly double[] _other = new double[problem.Size];
    private readonly int _mostFactorizations = scheme.MaxFactorizations ?? DefaultMostFactorizations(problem);

    // The whole step and the spectral bound that the plan is for.
    private double _plannedSize;
    private double _plannedBound;

    public override void Restart(ReadOnlySpan<double> state) => _subSteps.Restart(state);

    /// <summary>
    /// Plans the whole step from a time whose largest sub-step is the given one, and returns its size.
    /// </summary>
    public double StepFrom(double time, double largest, ReadOnlySpan<double> state)
    {
        problem.Linearize(time, state);
        double bound = _spectrum.At(time);
        if (bound != _plannedBound || !IsPlannedLargest(largest))
        {
            _plan.ForLargest(Scaled(largest, bound));
            _plannedSize = largest * (_plan.Total / _plan.Steps[0]);
            _plannedBound = bound;
        }

        return _plannedSize;
    }

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        // Medovikov and Lebedev (2.4): the spectrum is that of the Jacobian at the start of the step.
        problem.Linearize(step.Start, state);
        (long, long) startStamps = Stamps(step.Start);
        double bound = _spectrum.At(step.Start);
        bool matricesAreSteady = startStamps == Stamps(step.End);

        // A prescribed sub-step has already fixed the whole step from the bound at its start.
        if (scheme.LargestSubStep is null)
        {
            bound = Math.Max(bound, _spectrum.At(step.End));
        }

        Plan(step.Size, bound);
        int count = _plan.Steps.Length;
        if (matricesAreSteady && !problem.IsNonlinear && count <= _mostFactorizations)
        {
            // Step doubling uses two step sizes.
            problem.Reserve(times: 1, factorizations: Math.Min(2 * count, _mostFactorizations));
        }

        TakeSubSteps(step, state, next);
    }

    private static int DefaultMostFactorizations(ProblemRun problem)
    {
        double rows = problem.Problem.InnerProduct.Largest(problem.Size);
        return (int)Math.Clamp(MostFactoredRows / rows, 1, UsualMostFactorizations);
    }

    // The floor makes a problem with A = 0 take one sub-step like any other that is not stiff.
    private static double Scaled(double size, double bound) =>
        Math.Clamp(size * bound / 2, VectorMath.Epsilon, ZolotarevPlan.MostScaledStep);

    private void TakeSubSteps(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        int count = _plan.Steps.Length;
        double start = step.Start;
        scoped ReadOnlySpan<double> from = state;
        for (int position = 0; position < count; position++)
        {
            int left = count - 1 - position;
            double size = step.Size * (_plan.Steps[ZolotarevPlan.IndexAt(position, count)] / _plan.Total);
            double end = left == 0 ? step.End : start + size;

            // The two vectors take turns, so that the last sub-step writes the result.
            Span<double> to = left % 2 == 0 ? next : _other;
            _subSteps.Attempt(new TimeStep(start, end, size, step.Order), from, to);
            from = to;
            start = end;
        }
    }

    private (long, long) Stamps(double time) => (problem.StampedMass(time).Stamp, problem.StampedStiffness(time).Stamp);

    private double LargestIn(double size) => size * (_plan.Steps[0] / _plan.Total);

    private bool IsPlannedLargest(double largest) =>
        _plannedSize > 0 && Math.Abs(LargestIn(_plannedSize) - largest) <= SameSubStep * largest;

    private void Plan(double size, double bound)
    {
        if (size == _plannedSize && bound == _plannedBound)
        {
            return;
        }

        _plan.ForTotal(Scaled(size, bound));
        if (scheme.LargestSubStep is { } largest && LargestIn(size) > largest)
        {
            // The step was cut short. Shrinking all the sub-steps of a full one keeps their damping.
            _plan.ForLargest(Scaled(largest, bound));
        }

        _plannedSize = size;
        _plannedBound = bound;
    }
}
