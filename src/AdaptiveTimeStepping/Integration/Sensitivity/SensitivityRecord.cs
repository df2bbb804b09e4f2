namespace AdaptiveTimeStepping;

/// <summary>
/// What a solution keeps of one sensitivity: the solutions of the two moved equations, to first order. The difference
/// quotient of any result of those is its derivative, with all the ways in which the result itself reads the parameter.
/// </summary>
internal sealed class SensitivityRecord(VariedEquation equation, ITrajectory states, ITrajectory sensitivities)
{
    public VariedEquation Equation => equation;

    public Solution Low { get; } =
        equation.Low.Equation.Wrap(new MovedTrajectory(states, sensitivities, equation.Low.Offset));

    public Solution High { get; } =
        equation.High.Equation.Wrap(new MovedTrajectory(states, sensitivities, equation.High.Offset));

    /// <summary>The difference of the two values of the parameter.</summary>
    public double Distance => equation.Scale * (equation.High.Offset - equation.Low.Offset);

    /// <summary>The array that holds the sensitivity reached.</summary>
    public double[]? LastState { get; set; }

    /// <summary>u + offset · s.</summary>
    private sealed class MovedTrajectory(ITrajectory states, ITrajectory sensitivities, double offset) : ITrajectory
    {
        public double Start => states.Start;

        public double End => states.End;

        public IReadOnlyList<double> Times => states.Times;

        public bool IsDense => states.IsDense;

        public RunHistory History => states.History;

        public IReadOnlyList<EventOccurrence> Events =>
            throw new InvalidOperationException(
                "A sensitivity is taken at fixed times, so it has no Events. The time of a crossing moves by "
                    + "minus the sensitivity of the value there, over its rate of change."
            );

        public OutputMap? Map => states.Map;

        public int Size => states.Size;

        public void Read(double t, int first, Span<double> result)
        {
            using var sensitivity = new Borrowed(result.Length);
            states.Read(t, first, result);
            sensitivities.Read(t, first, sensitivity.Span);
            VectorMath.AddScaled(offset, sensitivity.Span, result);
        }
    }
}
