namespace AdaptiveTimeStepping;

/// <summary>dG(1) under the step rule (2.6b), for as long as the mesh stays the same. Its own clock starts when it is made.</summary>
internal sealed class UniformStepper : IDisposable
{
    public static readonly DiscontinuousGalerkin Scheme = new(1);

    // The controller's constants hold at the ends of steps. Four times them, C₁ = 1, C₂ = 1/3 and C₃ = 1/18, hold between them too:
    // C₁ = 1 is the bound ‖u(t) − u(tₙ)‖ ≤ k ‖u′‖, which a stiff mode attains.
    private const double ConstantFactor = 4;

    // A step is stretched by this share of itself to land on the end, so that rounding leaves no sliver.
    private const double Stretch = 1e-9;

    private static readonly double[] Fractions = RadauRule.OfDegree(1).Nodes;

    private readonly Unknowns1D _unknowns;
    private readonly ProblemRun _problem;
    private readonly SchemeRun _attempts;
    private readonly ErikssonJohnsonRun _controller;
    private readonly double _offset;
    private readonly double _length;
    private double[] _state;
    private double[] _next;
    private double _clock;
    private TimeStep _step;

    /// <summary>Starts from nodal values at the time <paramref name="elapsed"/> of a segment.</summary>
    public UniformStepper(
        AdaptiveRecorder recorder,
        UniformMesh mesh,
        double[] values,
        Segment segment,
        double elapsed,
        double tolerance
    )
    {
        (Mesh, _unknowns, _offset, _length, Elapsed) = (mesh, mesh.Unknowns, elapsed, segment.Length, elapsed);
        LinearProblem problem = Assembler1D.For(_unknowns).Assemble();
        _problem = new ProblemRun(
            problem,
            segment with
            {
                Origin = segment.Origin + elapsed,
            },
            null,
            RoutingPolicy.Instance,
            recorder.Options.Shared.CreateNorm(problem),
            recorder.Work
        );
        (_state, _next) = (values.AsSpan(_unknowns.First, _unknowns.Count).ToArray(), new double[_unknowns.Count]);
        _attempts = Scheme.Start(_problem);
        _controller = new ErikssonJohnsonRun(
            _problem,
            _attempts,
            new ErikssonJohnsonRule(tolerance / ConstantFactor, IsThirdOrder: true)
        );
        ConsistentState.Impose(_problem, _next, _state);
        _problem.Norm.Weigh(_state);
        _problem.Norm.Accept();
        _attempts.Restart(_state);
        if (_problem.Duration > 0)
        {
            _controller.Restart(_state);
        }

        Values = Expand(_state, 0);
    }

    public UniformMesh Mesh { get; }

    /// <summary>The time reached, in the segment's clock.</summary>
    public double Elapsed { get; private set; }

    /// <summary>The nodal values at the time reached.</summary>
    public double[] Values { get; private set; }

    /// <summary>The time part of (2.4) for the last attempt that passed.</summary>
    public double TimeError => ConstantFactor * ((IReadOnlyList<ErrorBound>)_controller.Report)[^1].Estimate;

    /// <summary>Chooses the next step, and gives it in the segment's clock.</summary>
    public TimeStep Propose(double largest)
    {
        double remaining = _length - Elapsed,
            size = Math.Min(_controller.Propose(_clock, remaining, _state).Size, largest);
        bool lands = (size * (1 + Stretch)) + Timeline.Rounding(_problem.Segment.End) >= remaining;
        size = lands ? remaining : size;
        _step = new TimeStep(_clock, _clock + size, size, Scheme.Order);
        return _step with { Start = Elapsed, End = lands ? _length : _offset + _step.End };
    }

    /// <summary>The nodal values at the end of the proposed step, or null if it fails the time part of (2.4).</summary>
    public double[]? Attempt()
    {
        _attempts.Attempt(_step, _state, _next);
        if (!_problem.Norm.Weigh(_next))
        {
            throw new StepFailureException(FailureCause.BlowUp, "The solution grew beyond the range of a double.");
        }

        return _controller.Judge(_step, _state, _next) ? Expand(_next, _step.End) : null;
    }

    /// <summary>Moves on to the end of the attempt, and gives its interpolant over all nodes.</summary>
    public SavedStep Accept(in TimeStep step, double[] values)
    {
        using var stage = new Borrowed(_state.Length);
        _attempts.Interpolate(Fractions[1], _state, _next, stage.Span);
        var saved = new PolynomialStep(Fractions, [Values, Expand(stage.Span, _step.At(Fractions[1])), values]);
        _problem.Norm.Accept();
        _attempts.Accept();
        (_state, _next, _clock, Elapsed, Values) = (_next, _state, _step.End, step.End, values);
        return saved;
    }

    public void Dispose() => _problem.FreeSolvers();

    private double[] Expand(ReadOnlySpan<double> state, double clock) =>
        _unknowns.Expand(state, _problem.Segment.DataTime(clock));
}
