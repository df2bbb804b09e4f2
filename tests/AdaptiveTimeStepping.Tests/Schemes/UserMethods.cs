// UserMethodTests also compiles this file on its own, to prove that it needs the public API alone.
namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Alexander's two-stage L-stable scheme, with its distance from backward Euler as the error estimate.
/// </summary>
internal sealed class UserTwoStage : Scheme
{
    public static readonly double Gamma = 1 - Math.Sqrt(0.5);

    public bool SearchesJumps { get; init; }

    public bool ReadsStart { get; init; }

    /// <summary>Called before each attempt.</summary>
    public Action<TimeStep> Guard { get; init; } = _ => { };

    public override int Order => 2;

    public override bool IsLStable => true;

    public override bool HasErrorEstimate => true;

    public override bool MayMissJumps => SearchesJumps;

    public override bool ReadsStepStart => ReadsStart;

    public override SchemeRun Start(ProblemRun problem) => new Run(problem, Guard);

    private sealed class Run(ProblemRun problem, Action<TimeStep> guard) : SchemeRun
    {
        private readonly StageSolver _stages = StageSolver.For(problem);
        private readonly double[] _start = new double[problem.Size];
        private readonly double[] _first = new double[problem.Size];
        private readonly double[] _error = new double[problem.Size];

        public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
        {
            guard(step);
            double shift = 1 / (Gamma * step.Size);
            double weight = (1 - Gamma) / Gamma;
            state.CopyTo(_start);
            _stages.Solve(step.At(Gamma), shift, state, _first);
            _stages.Solve(step.End, shift, [_start, _first], [shift * (1 - weight), shift * weight], [0, 1], next);

            _stages.Solve(step.End, 1 / step.Size, state, _error);
            for (int i = 0; i < next.Length; i++)
            {
                _error[i] -= next[i];
            }
        }

        public override double EstimateError() => problem.Norm.Of(_error);
    }
}

/// <summary>
/// The exact flow of u′ = (−u₁, u₀), whose interpolant is no polynomial. It notes the calls that it gets.
/// </summary>
internal sealed class UserRotation : Scheme
{
    public List<double> Cuts { get; } = [];

    public List<double[]> OutputFractions { get; } = [];

    public int SampledSteps { get; private set; }

    public override int Order => 1;

    public override SchemeRun Start(ProblemRun problem) => new Run(this);

    private sealed class Run(UserRotation calls) : SchemeRun
    {
        private double _size;

        public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
        {
            _size = step.Size;
            Interpolate(1, state, default, next);
        }

        public override void Interpolate(
            double fraction,
            ReadOnlySpan<double> state,
            ReadOnlySpan<double> next,
            Span<double> result
        )
        {
            (double sin, double cos) = Math.SinCos(fraction * _size);
            result[0] = (cos * state[0]) - (sin * state[1]);
            result[1] = (sin * state[0]) + (cos * state[1]);
        }

        public override void AddSamplePoints(List<double> fractions)
        {
            int pieces = (int)Math.Ceiling(_size);
            fractions.AddRange(Enumerable.Range(0, pieces + 1).Select(i => (double)i / pieces));
            calls.SampledSteps++;
        }

        public override void Cut(double fraction) => calls.Cuts.Add(fraction);

        public override void Keep(
            ReadOnlySpan<double> fractions,
            ReadOnlySpan<double> state,
            ReadOnlySpan<double> next,
            StateKeeper keeper,
            List<double[]> kept
        )
        {
            calls.OutputFractions.Add(fractions.ToArray());
            double[] values = new double[2];
            foreach (double fraction in fractions)
            {
                Interpolate(fraction, state, next, values);
                kept.Add(keeper.Keep(values));
            }
        }

        public override SavedStep Save(
            ReadOnlySpan<double> state,
            ReadOnlySpan<double> next,
            ReadOnlySpan<double[]> kept,
            StateKeeper keeper
        ) => new Arc(_size, start: kept[1], slope: keeper.Keep([-state[1], state[0]]));
    }

    private sealed class Arc(double size, double[] start, double[] slope) : SavedStep
    {
        public override void Evaluate(double fraction, int offset, Span<double> result)
        {
            (double sin, double cos) = Math.SinCos(fraction * size);
            for (int i = 0; i < result.Length; i++)
            {
                result[i] = (cos * start[offset + i]) + (sin * slope[offset + i]);
            }
        }
    }
}

/// <summary>
/// Halves the step until it passes the error test, doubles it after one that has, and reports the rejections.
/// </summary>
internal sealed class UserHalving : StepController
{
    public override Scheme UsualScheme => new UserTwoStage();

    public override Scheme Pair(Scheme scheme) =>
        scheme.HasErrorEstimate ? scheme : throw Refuse(scheme, "it has no error estimate", nameof(UserTwoStage));

    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) =>
        new Run(problem, attempts);

    private sealed class Run(ProblemRun problem, SchemeRun attempts) : ControllerRun
    {
        private readonly List<double> _rejectedSizes = [];
        private double _size;

        public override object Report => _rejectedSizes;

        public override void Restart(ReadOnlySpan<double> state) => _size = problem.Duration;

        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state) => new(_size);

        public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
        {
            bool passes = attempts.EstimateError() <= 1;
            _size = passes ? 2 * step.Size : step.Size / 2;
            if (!passes)
            {
                _rejectedSizes.Add(step.Size);
            }

            return passes;
        }
    }
}

/// <summary>A solver that, like a simple iteration, works only if the shift is large enough.</summary>
internal sealed class UserShiftLimitedSolver(double leastShift) : LinearSolver
{
    public override ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct) =>
        new Run(new TridiagonalSolver().Create(mass, stiffness, innerProduct), leastShift);

    private sealed class Run(ShiftedSolver inner, double leastShift) : ShiftedSolver
    {
        public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness) =>
            shift >= leastShift
                ? inner.Prepare(shift, mass, stiffness)
                : throw new StepFailureException(FailureCause.LinearSolveFailed, "The shift is too small.");

        public override LinearSolveResult Solve(
            ReadOnlySpan<double> rightHandSide,
            in LinearSolveGoal goal,
            Span<double> solution
        ) => inner.Solve(rightHandSide, goal, solution);
    }
}
