namespace AdaptiveTimeStepping;

/// <summary>A scheme at work in one run. It attempts steps, and never accepts or rejects them.</summary>
/// <remarks>
/// Only <see cref="Attempt"/> must be written. An implicit scheme asks a <see cref="StageSolver"/> for its stages.
/// </remarks>
public abstract class SchemeRun
{
    // Above this degree, each half of a step is searched for events on its own.
    private const int MostDegreeInOnePiece = 3;

    /// <summary>
    /// The degree of the polynomial that <see cref="Interpolate"/> evaluates, so that it can be stored.
    /// </summary>
    public virtual int InterpolantDegree => 1;

    /// <summary>
    /// Forgets all history. It is called before the first step and after each breakpoint, and time counts from 0 again.
    /// </summary>
    public virtual void Restart(ReadOnlySpan<double> state) { }

    /// <summary>
    /// Computes the state at the end of <paramref name="step"/>. The same start may be attempted many times.
    /// </summary>
    /// <exception cref="StepFailureException">The step cannot be taken.</exception>
    public abstract void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next);

    /// <summary>
    /// The local error of the last attempt in <see cref="ProblemRun.Norm"/>, which the error test compares with 1.
    /// </summary>
    public virtual double EstimateError() => double.NaN;

    /// <summary>
    /// The local error that steps of the last size would have at <paramref name="order"/>, or NaN if that is not known.
    /// </summary>
    public virtual double EstimateError(int order) => double.NaN;

    /// <summary>Learns that the last attempt was accepted. Its interpolant must hold until the next attempt.</summary>
    public virtual void Accept() { }

    /// <summary>The solution at a fraction of the last attempt, given its two ends. The default is linear.</summary>
    public virtual void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    ) => VectorMath.Combine(1 - fraction, state, fraction, next, result);

    /// <summary>
    /// Tells the search for events where to look in the step just accepted. Override it if the interpolant can swing to
    /// and fro within one step.
    /// </summary>
    /// <param name="fractions">
    /// An empty list. Add fractions of the step that rise from 0 to 1, both included, between which the interpolant is
    /// nearly a parabola.
    /// </param>
    public virtual void AddSamplePoints(List<double> fractions)
    {
        fractions.Add(0);
        if (InterpolantDegree > MostDegreeInOnePiece)
        {
            fractions.Add(0.5);
        }

        fractions.Add(1);
    }

    /// <summary>
    /// Learns that an event or a steady state has ended the step just accepted at a fraction of it. If the run goes on,
    /// <see cref="Restart"/> follows, so only what outlives a restart needs to be moved back.
    /// </summary>
    public virtual void Cut(double fraction) { }

    /// <summary>
    /// Copies the solution at the output times within the step just accepted. The default interpolates at each in turn;
    /// override it if several together cost less.
    /// </summary>
    /// <param name="fractions">The output times, as rising fractions of the step.</param>
    /// <param name="state">The state at its start.</param>
    /// <param name="next">The state at its end.</param>
    /// <param name="keeper">Makes the copies.</param>
    /// <param name="kept">The list to which one copy is added for each fraction, in their order.</param>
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
                kept.Add(keeper.Keep(keeper.Scratch));
            }
            else
            {
                kept.Add(keeper.Keep(next));
            }
        }
    }

    /// <summary>
    /// Makes a lasting copy of the interpolant of the step just accepted, in a run with no output times. The default
    /// samples a polynomial of <see cref="InterpolantDegree"/>; override it if the interpolant is something else, or
    /// can be built from states that are kept anyway.
    /// </summary>
    /// <param name="state">The state at its start.</param>
    /// <param name="next">The state at its end.</param>
    /// <param name="kept">
    /// Copies that the result may share and must not change: kept[0] of <paramref name="next"/>, kept[1] of
    /// <paramref name="state"/>, and for a multistep scheme up to four earlier states since the restart.
    /// </param>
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
        values[0] = kept[1];
        for (int j = 1; j < degree; j++)
        {
            nodes[j] = ChebyshevLobatto.Point(j, degree);
            Interpolate(nodes[j], state, next, keeper.Scratch);
            values[j] = keeper.Keep(keeper.Scratch);
        }

        nodes[degree] = 1;
        values[degree] = kept[0];
        return new PolynomialStep(nodes, values);
    }
}
