namespace AdaptiveTimeStepping;

/// <summary>A scheme at work in one run. It attempts steps, and never accepts or rejects them.</summary>
public abstract class SchemeRun
{
    /// <summary>The degree of the polynomial that <see cref="Interpolate"/> evaluates, so that it can be stored.</summary>
    public virtual int InterpolantDegree => 1;

    /// <summary>Forgets all history. It is called before the first step and after each breakpoint, and time counts from 0 again.</summary>
    public virtual void Restart(ReadOnlySpan<double> state) { }

    /// <summary>Computes the state at the end of <paramref name="step"/>. The same start may be attempted many times.</summary>
    public abstract void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next);

    /// <summary>The local error of the last attempt in <see cref="ProblemRun.Norm"/>, which the error test compares with 1.</summary>
    public virtual double EstimateError() => double.NaN;

    /// <summary>The local error that steps of the last size would have at <paramref name="order"/>, or NaN if that is not known.</summary>
    public virtual double EstimateError(int order) => double.NaN;

    /// <summary>Learns that the last attempt was accepted.</summary>
    public virtual void Accept() { }

    /// <summary>The solution at a fraction of the last attempt, given its two ends. The default is linear.</summary>
    public virtual void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    ) => VectorMath.Combine(1 - fraction, state, fraction, next, result);

    /// <summary>Adds fractions of the step just accepted, rising from 0 to 1, between which the interpolant is nearly a parabola.</summary>
    public virtual void AddSamplePoints(List<double> fractions) =>
        fractions.AddRange(InterpolantDegree > 3 ? (ReadOnlySpan<double>)[0, 0.5, 1] : [0, 1]);

    /// <summary>Learns that the run restarts from a fraction of the step just accepted.</summary>
    public virtual void Cut(double fraction) { }

    /// <summary>Adds to <paramref name="kept"/> a copy of the solution at each of the fractions of the step just accepted.</summary>
    public virtual void Keep(
        ReadOnlySpan<double> fractions,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        StateKeeper keeper,
        List<double[]> kept
    )
    {
        foreach (double fraction in fractions)
        {
            if (fraction < 1)
            {
                Interpolate(fraction, state, next, keeper.Scratch);
            }

            kept.Add(keeper.Keep(fraction < 1 ? keeper.Scratch : next));
        }
    }

    /// <summary>A lasting copy of the interpolant of the step just accepted.</summary>
    /// <param name="state">The state at its start.</param>
    /// <param name="next">The state at its end.</param>
    /// <param name="kept">The copies of the states since the restart, newest first, to share.</param>
    /// <param name="keeper">Makes further copies.</param>
    public virtual SavedStep Save(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        ReadOnlySpan<double[]> kept,
        StateKeeper keeper
    )
    {
        int degree = InterpolantDegree;
        double[] nodes = new double[degree + 1];
        double[][] values = new double[degree + 1][];
        (values[0], values[degree], nodes[degree]) = (kept[1], kept[0], 1);
        for (int j = 1; j < degree; j++)
        {
            nodes[j] = (1 - double.CosPi((double)j / degree)) / 2;
            Interpolate(nodes[j], state, next, keeper.Scratch);
            values[j] = keeper.Keep(keeper.Scratch);
        }

        return new PolynomialStep(nodes, values);
    }
}
