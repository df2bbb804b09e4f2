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

    public override bool MayMissJumps => inner.MayMissJumps;

    public override bool ReadsStepStart => inner.ReadsStepStart;

    public override SchemeRun Start(ProblemRun problem)
    {
        // Each of the three steps has a run of its own, so that each keeps its interpolant.
        var run = new Run(problem, inner.Start(problem), inner.Start(problem), inner.Start(problem));
        problem.ReserveTwice();
        return run;
    }

    private sealed class Run(ProblemRun problem, SchemeRun whole, SchemeRun first, SchemeRun second) : SchemeRun
    {
        // Halving the step is trusted to cut the interpolant's error by no more than 2 to this power.
        private const int MostInterpolantOrder = 4;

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

        public override double EstimateError()
        {
            // Richardson's estimate: the difference is 2ᵖ − 1 times the error of the halves.
            double atEnd = problem.Norm.Of(_endDifference) / ((1 << _order) - 1);

            // A stiff scheme can be right at the end of a step that is far too long for its interpolant, so the middle
            // is checked too.
            int interpolantOrder = Math.Min(whole.InterpolantDegree + 1, MostInterpolantOrder);
            double atMiddle = problem.Norm.Of(_middleDifference) / (1 << interpolantOrder);
            return Math.Max(atEnd, atMiddle);
        }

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
            SavedStep firstHalf = first.Save(state, _middle, [middle, kept[1]], keeper);
            SavedStep secondHalf = second.Save(_middle, next, [kept[0], middle], keeper);
            return new Halves(firstHalf, secondHalf);
        }
    }

    private sealed class Halves(SavedStep first, SavedStep second) : SavedStep
    {
        public override void Evaluate(double fraction, int offset, Span<double> result)
        {
            if (fraction <= 0.5)
            {
                first.Evaluate(2 * fraction, offset, result);
            }
            else
            {
                second.Evaluate((2 * fraction) - 1, offset, result);
            }
        }
    }
}
