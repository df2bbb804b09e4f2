namespace AdaptiveTimeStepping;

/// <summary>Takes the sub-steps of <see cref="ZolotarevCrankNicolson"/>.</summary>
/// <remarks>
/// Stiff modes are damped only once all sub-steps are taken, so the states between them ring. The interpolant is
/// therefore the line between the ends of the step, which is of second order too and cannot overshoot.
/// </remarks>
internal sealed class ZolotarevRun(ProblemRun problem, ZolotarevCrankNicolson scheme) : SchemeRun
{
    private readonly SchemeRun _subSteps = new CrankNicolson().Start(problem);
    private readonly SpectralBound _spectrum = new(problem, scheme.SpectralRadius);
    private readonly ZolotarevPlan _plan = new(scheme.Damping);
    private readonly double[] _other = new double[problem.Size];
    private readonly int _mostFactorizations = scheme.MaxFactorizations
        ?? (int)Math.Clamp((1 << 23) / problem.Problem.InnerProduct.Largest(problem.Size), 1, 64);
    private (double Size, double Bound) _planned;

    public override void Restart(ReadOnlySpan<double> state) => _subSteps.Restart(state);

    /// <summary>The whole step from a time whose largest sub-step is the prescribed one.</summary>
    public double StepFrom(double time, double largest)
    {
        double bound = _spectrum.At(time);
        if (bound != _planned.Bound || !IsLargest(_planned.Size, largest))
        {
            _plan.ForLargest(Scaled(largest, bound));
            _planned = (largest * (_plan.Total / _plan.Steps[0]), bound);
        }

        return _planned.Size;
    }

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        (long, long) stamps = Stamps(step.Start);
        double bound = _spectrum.At(step.Start);
        bool isSteady = stamps == Stamps(step.End);

        // A prescribed sub-step has fixed the whole step from the bound at its start.
        Plan(step.Size, scheme.LargestSubStep is null ? Math.Max(bound, _spectrum.At(step.End)) : bound);
        int count = _plan.Steps.Length;
        if (isSteady && count <= _mostFactorizations)
        {
            // Step doubling uses two step sizes.
            problem.Reserve(1, Math.Min(2 * count, _mostFactorizations));
        }

        double start = step.Start;
        scoped ReadOnlySpan<double> from = state;
        for (int position = 0; position < count; position++)
        {
            int left = count - 1 - position;
            double size = step.Size * (_plan.Steps[ZolotarevPlan.IndexAt(position, count)] / _plan.Total),
                end = left == 0 ? step.End : start + size;
            Span<double> to = left % 2 == 0 ? next : _other;
            _subSteps.Attempt(new TimeStep(start, end, size, step.Order), from, to);
            from = to;
            start = end;
        }
    }

    // The floor makes a problem with A = 0 take one sub-step like any other that is not stiff.
    private static double Scaled(double size, double bound) =>
        Math.Clamp(size * bound / 2, VectorMath.Epsilon, ZolotarevPlan.MostScaledStep);

    private (long, long) Stamps(double time) => (problem.StampedMass(time).Stamp, problem.StampedStiffness(time).Stamp);

    private double LargestIn(double size) => size * (_plan.Steps[0] / _plan.Total);

    private bool IsLargest(double size, double largest) =>
        size > 0 && Math.Abs(LargestIn(size) - largest) <= 1e-14 * largest;

    private void Plan(double size, double bound)
    {
        if ((size, bound) == _planned)
        {
            return;
        }

        _plan.ForTotal(Scaled(size, bound));
        if (scheme.LargestSubStep is { } largest && LargestIn(size) > largest)
        {
            // The step was cut short. Shrinking all the sub-steps of a full one keeps their damping.
            _plan.ForLargest(Scaled(largest, bound));
        }

        _planned = (size, bound);
    }
}
