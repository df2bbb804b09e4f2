namespace AdaptiveTimeStepping;

/// <summary>
/// dG(1) under the step rule (2.6b), for as long as the mesh stays the same. It takes and gives values at all nodes,
/// and times by the segment's clock. The scheme's own clock starts when this object is made.
/// </summary>
internal sealed class UniformMeshSteps : IDisposable
{
    public static readonly DiscontinuousGalerkin Scheme = new(1);

    // The controller's constants hold at the ends of steps. Four times them, C₁ = 1, C₂ = 1/3 and C₃ = 1/18, hold
    // between them too: C₁ = 1 is the bound ‖u(t) − u(tₙ)‖ ≤ k ‖u′‖, which a stiff mode attains.
    private const double ConstantFactor = 4;

    // The fractions of a step through whose values its parabola passes.
    private static readonly double[] Fractions = RadauRule.OfDegree(1).Nodes;

    private readonly SchemeIntegrator _integrator;
    private double _clock;

    /// <summary>Starts from nodal values at the time <paramref name="elapsed"/> of a segment.</summary>
    public UniformMeshSteps(AdaptiveRun run, UniformMesh mesh, double[] values, Segment segment, double elapsed)
    {
        Mesh = mesh;
        Segment rest = segment with { Origin = segment.Origin + elapsed };
        ReadOnlySpan<double> state = values.AsSpan(mesh.Unknowns.First, mesh.Unknowns.Count);
        LinearProblem problem = Assembler.Assemble(new LineDomain(mesh.Unknowns)).StartingFrom(state);
        var controller = new ErikssonJohnsonController(run.Problem.Tolerance / ConstantFactor);
        _integrator = new SchemeIntegrator(run.Options.CreateRun(problem, rest, run.Work), Scheme, controller);
        if (rest.Length > 0)
        {
            _integrator.Restart(rest);
        }

        Values = Expand(_integrator.State, 0);
    }

    public UniformMesh Mesh { get; }

    /// <summary>The nodal values at the time reached.</summary>
    public double[] Values { get; private set; }

    /// <summary>The time part of (2.4) for the last step.</summary>
    public double TimeError => ConstantFactor * ((IReadOnlyList<ErrorBound>)_integrator.Report!)[^1].Estimate;

    public (double Size, int Order) Propose(double remaining, double largest) =>
        _integrator.Propose(_clock, remaining, largest);

    /// <summary>Advances by a step and returns its interpolant, or null if it fails the time part of (2.4).</summary>
    public SavedStep? TryStep(double size)
    {
        var step = new TimeStep(_clock, _clock + size, size, Scheme.Order);
        if (!_integrator.TryStep(step))
        {
            return null;
        }

        double[] start = Values;
        double[] stage = Expand(_integrator.StateAt(Fractions[1]), step.At(Fractions[1]));
        Values = Expand(_integrator.State, step.End);
        _clock = step.End;
        return new PolynomialStep(Fractions, [start, stage, Values]);
    }

    public void Dispose() => _integrator.Dispose();

    private double[] Expand(ReadOnlySpan<double> state, double clock) =>
        Mesh.Unknowns.Expand(state, _integrator.Segment.DataTime(clock));
}
