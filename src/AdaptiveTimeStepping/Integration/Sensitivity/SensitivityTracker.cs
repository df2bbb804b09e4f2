namespace AdaptiveTimeStepping;

/// <summary>Takes one sensitivity through the doses, restarts, events and outputs of its run.</summary>
internal sealed class SensitivityTracker : IStepSource
{
    private readonly SensitivityRun _run;
    private readonly Variation _variation;
    private readonly Recorder _recorder;
    private readonly SensitivityRecord _record;

    /// <param name="run">What steps it.</param>
    /// <param name="equation">Its equations.</param>
    /// <param name="states">What keeps the solution.</param>
    /// <param name="initial">The solution's state at the start.</param>
    public SensitivityTracker(SensitivityRun run, VariedEquation equation, Recorder states, double[] initial)
    {
        (_run, _variation, _recorder) = (run, equation.Variation, states.Twin());
        _record = new SensitivityRecord(equation, states, _recorder);
        states.History.Sensitivities.Add(_record);
        run.MakeConsistent(initial);
        NoteRestart();
    }

    public double[] State => _run.State;

    public void NoteRestart()
    {
        _recorder.Restart(State, null);
        _record.LastState = State;
    }

    /// <summary>Takes it through a dose that is about to be given to a state.</summary>
    public void Give(Dose dose, double[] state) =>
        _variation.Quotient(
            Dosed(dose, state, _variation.Low.Offset),
            Dosed(dose, state, _variation.High.Offset),
            State
        );

    /// <inheritdoc cref="Integrator.Complete"/>
    public void Complete(in TakenStep step)
    {
        _recorder.Add(step, this);
        if (step.IsCut)
        {
            double[] reached = new double[State.Length];
            _run.LastScheme!.Interpolate(step.Reached, _run.Previous, State, reached);
            reached.CopyTo(State, 0);
        }

        _record.LastState = State;
    }

    public void KeepLast() => _recorder.KeepLast(State, null);

    public void Keep(ReadOnlySpan<double> fractions, StateKeeper keeper, List<double[]> kept) =>
        _run.LastScheme!.Keep(fractions, _run.Previous, State, keeper, kept);

    public SavedStep Save(ReadOnlySpan<double[]> recent, StateKeeper keeper) =>
        _run.LastScheme!.Save(_run.Previous, State, recent, keeper);

    private double[] Dosed(Dose dose, double[] state, double offset)
    {
        double[] moved = new double[state.Length];
        VectorMath.Combine(1, state, offset, State, moved);
        dose.Apply(moved);
        return moved;
    }
}
