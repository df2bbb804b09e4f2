using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>A scheme and its controller at work on one set of unknowns.</summary>
internal sealed class SchemeIntegrator : Integrator
{
    private readonly Scheme _scheme;
    private readonly SchemeRun _schemeRun;
    private readonly ControllerRun _controller;
    private double[] _state;

    // The end of an attempt. Once that is accepted the two arrays swap, and this is the start of the step.
    private double[] _other;
    private double[]? _interpolated;
    private SensitivityTracker[] _sensitivities = [];

    /// <exception cref="ArgumentException">The scheme does not apply to the problem.</exception>
    public SchemeIntegrator(ProblemRun problem, Scheme scheme, StepController controller)
    {
        Problem = problem;
        _scheme = scheme;
        _state = problem.Problem.Initial.ToArray();
        Jumps = new JumpSearch(problem, () => _state);
        _other = new double[problem.Size];
        problem.Begin(_state);
        CheckData();
        CheckScheme(parameterName: "options");
        ConsistentState.Impose(problem, _other, _state);
        _schemeRun = scheme.Start(problem);
        _controller = controller.Start(problem, scheme, _schemeRun);
    }

    public ProblemRun Problem { get; }

    public JumpSearch Jumps { get; }

    /// <summary>The run of the default method; null if a scheme or a controller was named.</summary>
    public AutomaticRun? Automatic => _schemeRun as AutomaticRun;

    /// <inheritdoc cref="ControllerRun.Report"/>
    public object? Report => _controller.Report;

    public override double[] State => _state;

    public override Segment Segment => Problem.Segment;

    public override InnerProduct InnerProduct => Problem.Problem.InnerProduct;

    public override bool CanOverlookJumps => _scheme.HasErrorEstimate && (_scheme.MayMissJumps || ReadsOnlyMiddles);

    private (ProblemRun Run, JumpSearch Search)[] MovedJumps =>
        field ??= [
            .. from variation in Problem.Variations
            from moved in new[] { variation.Low, variation.High }
            let run = Problem.ForResidualsOf(moved.Problem)
            select (run, new JumpSearch(run, () => _state)),
        ];

    // On a nonlinear problem the symmetric schemes are the midpoint rule.
    private bool ReadsOnlyMiddles => Problem.IsNonlinear && !_scheme.IsLStable;

    /// <summary>Begins to keep the sensitivities beside the states of a recorder.</summary>
    public void TrackSensitivities(VariedEquation[] equations, Recorder recorder) =>
        _sensitivities = [
            .. equations.Select(
                (equation, i) => new SensitivityTracker(Automatic!.Sensitivities[i], equation, recorder, _state)
            ),
        ];

    public override void Give(Dose dose, Segment segment)
    {
        Array.ForEach(_sensitivities, sensitivity => sensitivity.Give(dose, _state));
        base.Give(dose, segment);
    }

    public override void RequireFits(Dose dose) =>
        Require.Size(dose.Size ?? Problem.Size, Problem.Size, nameof(SolverOptions.Doses));

    public override void RequireFits(SolverEvent watched) =>
        Require.MadeFor(watched.StateSize, Problem.Size, nameof(SolverOptions.Events));

    public override void Restart(Segment segment)
    {
        Problem.Segment = segment;
        ConsistentState.Impose(Problem, _other, _state);
        Problem.Norm.SharesRounding = Problem.HasSingularMass;
        if (!Problem.Norm.Weigh(_state))
        {
            throw StateNotFinite();
        }

        Problem.Norm.Accept();
        _schemeRun.Restart(_state);
        _controller.Restart(_state);
        Array.ForEach(_sensitivities, sensitivity => sensitivity.NoteRestart());
    }

    public override (double Size, int Order) Propose(double elapsed, double remaining, double largest)
    {
        Problem.LargestStep = largest;
        StepProposal proposal = _controller.Propose(elapsed, remaining, _state);
        if (!(proposal.Size >= 0))
        {
            string message = Invariant($"The controller proposed a step of size {proposal.Size}.");
            throw new StepFailureException(FailureCause.StepUnderflow, message);
        }

        int order = Math.Clamp(proposal.Order ?? _scheme.Order, _scheme.MinOrder, _scheme.Order);
        return (proposal.Size, order);
    }

    public override bool TryStep(in TimeStep step)
    {
        _schemeRun.Attempt(step, _state, _other);
        if (!Problem.Norm.Weigh(_other))
        {
            throw new StepFailureException(FailureCause.BlowUp, "The solution grew beyond the range of a double.");
        }

        if (!_controller.Judge(step, _state, _other))
        {
            if (Problem.IsNonlinear)
            {
                // Newton's method must not measure the next attempt against this one, which may be far off.
                Problem.Norm.Weigh(_state);
            }

            return false;
        }

        Problem.Norm.Accept();
        _schemeRun.Accept();
        (_state, _other) = (_other, _state);
        return true;
    }

    public override void EndSegmentAtJump(in TimeStep step, double leastJump)
    {
        if (Jumps.Find(step.Start, step.End, leastJump) is { } jump)
        {
            Problem.Work.Pulses.NoteJump(EndSegmentAt(jump, step));
        }

        // A parameter may move the time of a jump. Its sensitivity then gains all of that effect between the jumps of
        // the moved problems.
        foreach ((ProblemRun moved, JumpSearch search) in MovedJumps)
        {
            moved.Segment = Segment;
            if (search.Find(step.Start, Math.Min(step.End, Segment.Length), leastJump) is { } other)
            {
                EndSegmentAt(other, step);
            }
        }
    }

    /// <summary>Writes the scheme's interpolant at a fraction of the last step.</summary>
    public void Interpolate(double fraction, Span<double> result) =>
        _schemeRun.Interpolate(fraction, _other, _state, result);

    public override ReadOnlySpan<double> StateAt(double fraction) =>
        fraction switch
        {
            0 => _other,
            1 => _state,
            _ => Interpolated(fraction),
        };

    public override void AddSamplePoints(List<double> fractions) => _schemeRun.AddSamplePoints(fractions);

    public override void Keep(ReadOnlySpan<double> fractions, StateKeeper keeper, List<double[]> kept) =>
        _schemeRun.Keep(fractions, _other, _state, keeper, kept);

    public override SavedStep Save(ReadOnlySpan<double[]> recent, StateKeeper keeper) =>
        _schemeRun.Save(_other, _state, recent, keeper);

    public override void KeepLast() => Array.ForEach(_sensitivities, sensitivity => sensitivity.KeepLast());

    public override void Complete(in TakenStep step)
    {
        foreach (SensitivityTracker sensitivity in _sensitivities)
        {
            sensitivity.Complete(step);
        }

        if (step.IsCut)
        {
            ReadOnlySpan<double> reached = Interpolated(step.Reached);
            _schemeRun.Cut(step.Reached);
            reached.CopyTo(_state);
        }
    }

    public override StepFailureException Explain(StepFailureException failure, double elapsed) =>
        NonlinearStall.Explain(failure, Problem, elapsed, _state);

    public override void Dispose() => Problem.FreeSolvers();

    private double EndSegmentAt(double jump, in TimeStep step)
    {
        // The shortened segment must still end after the time reached.
        while (jump - Segment.Origin <= step.Start)
        {
            jump = Math.BitIncrement(jump);
        }

        if (jump < Segment.End)
        {
            Problem.Segment = Segment.Until(jump);
        }

        return jump;
    }

    private double[] Interpolated(double fraction)
    {
        _interpolated ??= new double[Problem.Size];
        Interpolate(fraction, _interpolated);
        return _interpolated;
    }

    /// <summary>Reads the data once, so that invalid ones show before any work is done.</summary>
    private void CheckData()
    {
        Problem.Source.Add(Segment.First, 1, _other);
        Problem.Nonlinear?.Residual(0, _state, _other);
        DeclaredSymmetry.Check(Problem.Problem.Mass, InnerProduct, nameof(LinearProblem.Mass));
        DeclaredSymmetry.Check(Problem.Problem.Stiffness, InnerProduct, nameof(LinearProblem.Stiffness));
    }

    private void CheckScheme(string parameterName)
    {
        if (!_scheme.IsLStable && Problem.HasSingularMass)
        {
            throw new ArgumentException(
                $"{_scheme.Name} cannot handle a singular mass matrix. "
                    + "Use Bdf, BackwardEuler or DiscontinuousGalerkin.",
                parameterName
            );
        }

        if (_scheme.ReadsStepStart && Jumps.StartsAtPole())
        {
            throw new ArgumentException(
                $"The data are unbounded at the start, where {_scheme.Name} reads them. "
                    + "Leave Scheme unset, or use Bdf or DiscontinuousGalerkin.",
                parameterName
            );
        }
    }
}
