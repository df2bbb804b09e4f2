namespace AdaptiveTimeStepping;

/// <summary>
/// One vector that Radau collocation steps, the solution or a sensitivity, with the tests of its errors.
/// </summary>
/// <param name="problem">The run.</param>
/// <param name="budget">Its budget.</param>
/// <param name="radau">What steps the vector.</param>
/// <param name="norm">What measures its errors.</param>
/// <param name="carried">Holds its global error.</param>
internal sealed class RadauTrack(
    ProblemRun problem,
    ErrorBudget budget,
    RadauStep radau,
    ErrorNorm norm,
    double[] carried
) : SchemeRun
{
    // The rounding that a step adds to the state, and how far above that a local tolerance must stay to be met.
    private const double Rounding = 2 * VectorMath.Epsilon;
    private const double LeastToleranceOverRounding = 64;

    // The estimate at the end of a step holds only if the polynomial is not far off within it. So the error there may
    // be at most this many times the target, even where nobody reads it.
    private const double MostUnreadError = 100;

    // The error within a step is below this share of its bound, except in the first hundredth of the step. There the
    // fastest modes come near the bound, which the safety factor of the budget covers.
    private const double ShareOfBound = 0.6;

    // The errors of fast modes do not add up. So a step may fill the global error up to this share of the target, and
    // only beyond that is it held to the budget's local target.
    private const double FreeShare = 0.6;

    // A global error below this share of the target is counted as the step's own, which saves a solve.
    private const double SmallShare = 0.1;

    // An error has time to decay if nothing is read for this many steps. It is just below 1, so that the first of two
    // equal steps to an output qualifies.
    private const double UnreadSteps = 0.99;

    // An error below this share of what is allowed limits no step, so its decay is not worth a solve.
    private const double NegligibleShare = 1e-3;

    private readonly double[] _scratch = new double[problem.Size];
    private readonly double[] _oldError = new double[problem.Size];
    private TimeStep _step;
    private double _globalError;
    private double? _errorWithin;
    private double _rounding;

    public RadauStep Step => radau;

    /// <summary>What its estimates are multiplied by.</summary>
    public double Margin { get; init; } = 1;

    private RadauErrorEquation Errors => field ??= new RadauErrorEquation(problem, radau);

    /// <summary>The system must have been prepared for the step.</summary>
    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        _step = step;
        radau.Attempt(step, state, next);
    }

    /// <summary>The error of the attempt over the error allowed. The norm must be weighed at its end.</summary>
    public double Test(ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        double oldError = EstimateErrors();
        _rounding = Rounding * norm.Of(next);
        return Math.Max(TestEnd(oldError), TestWithin(state, next));
    }

    public override void Accept()
    {
        double errorAtStart = _globalError;
        VectorMath.Combine(1, _oldError, 1, Errors.AtEnd, carried);
        _globalError = SizeOf(carried);
        if (budget.IsReadIn(_step.Start, _step.End))
        {
            double within = _errorWithin is { } added ? double.Hypot(added, errorAtStart) : 0;

            // The roundings of the steps add up like a random walk.
            double rounding = _rounding * Math.Sqrt(problem.Work.AcceptedSteps + 1);
            budget.Report(Math.Max(_globalError, within), rounding);
        }
    }

    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    ) => radau.Interpolate(fraction, state, result);

    public override SavedStep Save(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        ReadOnlySpan<double[]> kept,
        StateKeeper keeper
    )
    {
        double[][] values = new double[RadauStep.Degree + 1][];
        values[0] = kept[1];
        values[^1] = kept[0];
        for (int node = 1; node < RadauStep.Degree; node++)
        {
            radau.ReadStage(node - 1, state, _scratch);
            values[node] = keeper.Keep(_scratch);
        }

        return new PolynomialStep(RadauStep.Rule.Nodes, values);
    }

    private double SizeOf(double[] error) => Margin * norm.Of(error);

    /// <summary>Computes the errors of the attempt, and returns the norm of what is left of earlier ones.</summary>
    private double EstimateErrors()
    {
        if (_globalError < SmallShare * budget.Target)
        {
            // A small old error is carried along in the step's own, which saves a solve and leaves none apart.
            Errors.Estimate(_step.Size, errorAtStart: carried);
            Array.Clear(_oldError);
            return 0;
        }

        Errors.Estimate(_step.Size, errorAtStart: null);
        Errors.Propagate(_step.Size, carried, _oldError);
        return SizeOf(_oldError);
    }

    /// <summary>The error that the attempt passes on, over the error allowed.</summary>
    private double TestEnd(double oldError)
    {
        double room = (FreeShare * budget.Target) - oldError;
        double allowed = AboveRounding(Math.Max(room, budget.LocalTarget(oldError, _step.Size)));
        double error = SizeOf(Errors.AtEnd);
        if (error > NegligibleShare * allowed && !budget.IsReadIn(_step.Start, _step.End + (UnreadSteps * _step.Size)))
        {
            // Most of the error is in fast modes, and dies before anyone reads it.
            Errors.Propagate(_step.Size, Errors.AtEnd, _scratch);
            error = SizeOf(_scratch);
        }

        return error / allowed;
    }

    /// <summary>The error that the attempt adds between its ends, over the error allowed.</summary>
    private double TestWithin(ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        double allowed = AboveRounding(budget.Target);
        bool isRead = budget.CountsAllTimes || !budget.OutputsIn(_step.Start, _step.At(RadauRun.NearlyAll)).IsEmpty;
        if (!isRead)
        {
            _errorWithin = null;
            return SizeOf(Errors.Within) / (MostUnreadError * allowed);
        }

        // Each unknown must meet the tightest tolerance that it has during the step.
        radau.LeastMagnitudes(state, _scratch);
        norm.Weigh(_scratch);
        _errorWithin = ShareOfBound * SizeOf(Errors.Within);
        norm.Weigh(next);
        return _errorWithin.Value / allowed;
    }

    private double AboveRounding(double tolerance) => Math.Max(tolerance, LeastToleranceOverRounding * _rounding);
}
