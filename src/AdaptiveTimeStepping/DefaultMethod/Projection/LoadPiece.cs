namespace AdaptiveTimeStepping;

/// <summary>The weights of the loads on one piece of a step, as polynomials in the fraction of the piece.</summary>
/// <param name="Start">The time from the start of the step.</param>
/// <param name="Size">The length of the piece.</param>
/// <param name="Derivatives">For each load, the polynomial's value and derivatives at fraction 0.</param>
internal sealed record LoadPiece(double Start, double Size, double[][] Derivatives)
{
    public int Degree { get; } = Derivatives.Length == 0 ? 0 : Derivatives.Max(load => load.Length) - 1;
}
