namespace AdaptiveTimeStepping;

/// <summary>
/// BDF with its global error. The error obeys the same formula as the solution, driven by the truncation error, so it costs one
/// more solve a step with the same matrix. The local tolerance is a small share of the global one, and shrinks if the error grows.
/// </summary>
internal sealed class BudgetedBdfRun(ProblemRun problem, ErrorBudget budget) : BudgetedRun
{
    private const int MaxOrder = 5;
    private const double UsualShare = 0.08;

    // No estimate falls below the rounding of the states that it is a difference of. A tolerance near that would shrink the steps for nothing.
    private const double Rounding = 12 * VectorMath.Epsilon;
    private const double AboveRounding = 64;

    private readonly BdfRun _bdf = new(problem, MaxOrder) { Deviation = new double[problem.Size] };

    // In step with the run's states: _errors[0] belongs to the newest.
    private readonly double[][] _errors = VectorMath.Allocate(4, problem.Size);
    private readonly double[] _scratch = new double[problem.Size];
    private TimeStep _step;
    private double _share = UsualShare;
    private double _tolerance;
    private double _error;
    private double _rounding;
    private bool _hasBegun;

    public override string Name => nameof(Bdf);

    public override void Begin(double time, ReadOnlySpan<double> state)
    {
        _bdf.Restart(state);
        if (!_hasBegun && budget.HasCarried)
        {
            budget.Carried.CopyTo(_errors[0], 0);
        }

        // The invented past state has the same error as the first.
        _errors[0].CopyTo(_errors[1], 0);
        _hasBegun = true;
    }

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        _rounding =
            problem.Norm.RelativeTolerance < 1e-7 || _share * budget.Target < 1e-5
                ? Rounding * problem.Norm.Of(state)
                : Rounding / problem.Norm.RelativeTolerance;
        (_step, _tolerance) = (step, Math.Max(_share * budget.Target, AboveRounding * _rounding));
        problem.LocalShare = _tolerance;
        _bdf.Attempt(step, state, next);
    }

    public override double EstimateError() => _bdf.EstimateError() / _tolerance;

    public override double EstimateError(int order) => _bdf.EstimateError(order) / _tolerance;

    public override void Accept()
    {
        double[] oldest = _errors[^1];
        Array.Copy(_errors, 0, _errors, 1, _errors.Length - 1);
        _errors[0] = oldest;
        _bdf.SolveErrorEquation(_step, _errors);
        _error = problem.Norm.Of(_errors[0]);
        Report();

        // The less is left of the budget, the less a step may add; but always its share by length.
        double left = Math.Max(1 - (_error / budget.Target), 0);
        _share = Math.Max(UsualShare * left * left, Math.Clamp(_step.Size / budget.Span, 1e-4, UsualShare / 10));
        _bdf.Accept();
    }

    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    ) => _bdf.Interpolate(fraction, state, next, result);

    public override void AddSamplePoints(List<double> fractions) => _bdf.AddSamplePoints(fractions);

    public override SavedStep Save(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        ReadOnlySpan<double[]> kept,
        StateKeeper keeper
    ) => _bdf.Save(state, next, kept, keeper);

    private void Report()
    {
        if (budget.IsDense)
        {
            // Where the solution changes sign within a step, only the absolute tolerance is left, so the middle is looked at too.
            ReportAt(0.5);
        }

        if (budget.CountsEnds)
        {
            budget.Report(_error, _rounding);
        }

        foreach (double output in budget.OutputsIn(_step.Start, _step.End))
        {
            ReportAt(Math.Min((output - problem.Origin - _step.Start) / _step.Size, 1));
        }
    }

    private void ReportAt(double fraction)
    {
        _bdf.Interpolate(fraction, [], [], _scratch);
        problem.Norm.Weigh(_scratch);
        _bdf.InterpolateError(fraction, _errors, _scratch);
        budget.Report(problem.Norm.Of(_scratch), _rounding);
    }
}
