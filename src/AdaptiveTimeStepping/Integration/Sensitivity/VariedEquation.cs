namespace AdaptiveTimeStepping;

/// <summary>An equation at two values of a parameter, close to its own.</summary>
/// <param name="Parameter">The user's object for the parameter.</param>
/// <param name="Scale">The unit of the offsets.</param>
/// <param name="Low">The equation at the lower value, and its offset.</param>
/// <param name="High">That at the higher.</param>
internal sealed record VariedEquation(
    IParameter Parameter,
    double Scale,
    (PosedEquation Equation, double Offset) Low,
    (PosedEquation Equation, double Offset) High
)
{
    /// <inheritdoc cref="Variation.Wider"/>
    public VariedEquation? Wider { get; init; }

    public Variation Variation =>
        new(
            Parameter.Name,
            new MovedProblem(Low.Equation.Problem, Low.Offset),
            new MovedProblem(High.Equation.Problem, High.Offset)
        )
        {
            Wider = Wider?.Variation,
        };
}
