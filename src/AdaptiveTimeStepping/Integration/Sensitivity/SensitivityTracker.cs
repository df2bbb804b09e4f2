namespace AdaptiveTimeStepping;

/// <summary>Takes one sensitivity through the doses, restarts, events and outputs of its run.</summary>
internal sealed class SensitivityTracker : IStepSource
{
    private readonly BdfSensitivity _run;
    private readonly Variation _variation;
    private readonly Recorder _recorder;
    private readonly SensitivityRecord _record;

    /// <param name="run">What steps it.</param>
    /// <param name="equation">Its equations.</param>
    /// <param name="states">What keeps the solution.</param>
    /// <param name="initial">The solution's state at the start.</param>
    public SensitivityTracker(BdfSensitivity run, VariedEquation equation, Recorder states, double[] initial)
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
            _run.Bdf.Interpolate(step.Reached, [], [], _run.Bdf.Scratch);
            _run.Bdf.Scratch.CopyTo(State, 0);
        }

        _record.LastState = State;
    }

    public void KeepLast() => _recorder.KeepLast(State, null);

    public void Keep(ReadOnlySpan<double> fractions, StateKeeper keeper, List<double[]> kept) =>
        _run.Bdf.Keep(fractions, [], State, keeper, kept);

    public SavedStep Save(ReadOnlySpan<double[]> recent, StateKeeper keeper) =>
        _run.Bdf.Save([], State, recent, keeper);

    private double[] Dosed(Dose dose, double[] state, double offset)
    {
        double[] moved = new double[state.Length];
        VectorMath.Combine(1, state, offset, State, moved);
        dose.Apply(moved);
        return moved;
    }
}
