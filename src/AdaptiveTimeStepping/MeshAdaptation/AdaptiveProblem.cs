namespace AdaptiveTimeStepping;

/// <summary>One call of a method that adapts its mesh. A changed copy poses a continuation or a trial run.</summary>
/// <param name="Equation">What to solve.</param>
/// <param name="Start">The time of the initial data.</param>
/// <param name="End">The time to reach.</param>
/// <param name="Tolerance">The absolute bound on the L₂ error.</param>
/// <param name="Options">The caller's options.</param>
/// <param name="Method">Solves such a problem.</param>
internal sealed record AdaptiveProblem(
    Diffusion1D Equation,
    double Start,
    double End,
    double Tolerance,
    AdaptiveOptions Options,
    Func<AdaptiveProblem, AdaptiveSolution1D> Method
)
{
    /// <summary>
    /// The last state of the run that this one continues. It takes the place of the initial function.
    /// </summary>
    public MeshValues? Inherited { get; init; }

    public double Span => End - Start;

    /// <summary>The solution at the start.</summary>
    public StartData Initial =>
        Inherited is { } values ? StartData.From(values) : StartData.From(Equation.Initial, nameof(Equation.Initial));

    public AdaptiveSolution1D Solve() => Method(this);

    /// <summary>Solves on from where a run of this problem ended.</summary>
    public AdaptiveSolution1D Continue(Recorder past, double end, SolverOptions? options)
    {
        if (options is not null)
        {
            AdaptiveOptions.RequireSupported(options);
        }

        // A run that failed before it had a mesh has no state of its own, and starts again from the same data.
        RunHistory history = past.History;
        AdaptiveProblem rest = this with
        {
            Start = past.End,
            End = end,
            Options = Options with { Shared = Options.Shared.ToContinue(past, end, options) },
            Inherited = history.LastNodes is { } nodes ? new MeshValues(nodes, history.LastState) : Inherited,
        };
        return rest.Solve();
    }
}
