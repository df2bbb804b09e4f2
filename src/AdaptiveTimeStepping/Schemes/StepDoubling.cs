namespace AdaptiveTimeStepping;

/// <summary>
/// Gives any one-step scheme an error estimate: it advances by two half steps and compares them with one whole step.
/// </summary>
internal sealed class StepDoubling(Scheme inner) : Scheme
{
    public override string Name => inner.Name;

    public override int Order => inner.Order;

    public override bool HasErrorEstimate => true;

    public override bool IsLStable => inner.IsLStable;

    public override bool AveragesData => inner.AveragesData;

    public override bool ReadsStepStart => inner.ReadsStepStart;

    public override SchemeRun Start(ProblemRun problem)
    {
        var run = new Run(problem, inner.Start(problem), inner.Start(problem), inner.Start(problem));
        problem.ReserveTwice();
        return run;
    }

    private sealed class Run(ProblemRun problem, SchemeRun whole, SchemeRun first, SchemeRun second) : SchemeRun
    {
        private readonly double[] _middle = new double[problem.Size];
        private readonly double[] _endDifference = new double[problem.Size];
        private readonly double[] _middleDifference = new double[problem.Size];
        private int _order;

        public override void Restart(ReadOnlySpan<double> state)
        {
            whole.Restart(state);
            first.Restart(state);
            second.Restart(state);
        }

        public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
        {
            _order = step.Order;
            whole.Attempt(step, state, _endDifference);
            whole.Interpolate(0.5, state, _endDifference, _middleDifference);
            first.Attempt(step with { End = step.At(0.5), Size = step.Size / 2 }, state, _middle);
            second.Attempt(step with { Start = step.At(0.5), Size = step.Size / 2 }, _middle, next);
            VectorMath.AddScaled(-1, next, _endDifference);
            VectorMath.AddScaled(-1, _middle, _middleDifference);
        }

        // A stiff scheme can be right at the end of a step that is far too long for its interpolant, so the middle is
        // checked too.
        public override double EstimateError() =>
            Math.Max(
                problem.Norm.Of(_endDifference) / ((1 << _order) - 1),
                problem.Norm.Of(_middleDifference) / (1 << Math.Min(whole.InterpolantDegree + 1, 4))
            );

        public override double EstimateError(int order) => order == _order ? EstimateError() : double.NaN;

        public override void Interpolate(
            double fraction,
            ReadOnlySpan<double> state,
            ReadOnlySpan<double> next,
            Span<double> result
        )
        {
            if (fraction <= 0.5)
            {
                first.Interpolate(2 * fraction, state, _middle, result);
            }
            else
            {
                second.Interpolate((2 * fraction) - 1, _middle, next, result);
            }
        }

        public override SavedStep Save(
            ReadOnlySpan<double> state,
            ReadOnlySpan<double> next,
            ReadOnlySpan<double[]> kept,
            StateKeeper keeper
        )
        {
            double[] middle = keeper.Keep(_middle);
            return new Halves(
                first.Save(state, _middle, [middle, kept[1]], keeper),
                second.Save(_middle, next, [kept[0], middle], keeper)
            );
        }
    }

    private sealed class Halves(SavedStep first, SavedStep second) : SavedStep
    {
        public override void Evaluate(double fraction, int offset, Span<double> result) =>
            (fraction <= 0.5 ? first : second).Evaluate(
                fraction <= 0.5 ? 2 * fraction : (2 * fraction) - 1,
                offset,
                result
            );
    }
}
