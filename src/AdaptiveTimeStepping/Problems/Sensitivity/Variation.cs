using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>A problem whose parameter has been moved a little.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Offset">The move, in units of the parameter's scale.</param>
internal sealed record MovedProblem(LinearProblem Problem, double Offset);

/// <summary>
/// How a problem changes with one parameter, as the difference of two problems. They are assembled as any other is, so
/// no term needs code for its derivative. A sensitivity s is ∂u/∂p times the parameter's scale, and so has the units of
/// u.
/// </summary>
/// <param name="Name">That of the parameter.</param>
/// <param name="Low">The problem at the lower value.</param>
/// <param name="High">That at the higher.</param>
internal sealed record Variation(string Name, MovedProblem Low, MovedProblem High)
{
    public double Width => High.Offset - Low.Offset;

    public bool IsLinear => Low.Problem.Nonlinear is null && High.Problem.Nonlinear is null;

    /// <summary>
    /// The same over twice the offsets, whose difference from this one shows the error of both; null if that is sure to
    /// be small.
    /// </summary>
    public Variation? Wider { get; init; }

    /// <summary>
    /// The sensitivity at the start of a run that continues another; null at the start of the problem.
    /// </summary>
    public double[]? Start { get; init; }

    public double[] InitialSensitivity()
    {
        double[] initial = new double[Low.Problem.Size];
        Quotient(Low.Problem.Initial, High.Problem.Initial, initial);
        return Start?.ToArray() ?? initial;
    }

    /// <summary>Writes the difference quotient of two vectors.</summary>
    public void Quotient(ReadOnlySpan<double> low, ReadOnlySpan<double> high, Span<double> result)
    {
        Entrywise.Subtract(high, low, result);
        TensorPrimitives.Divide(result, Width, result);
    }
}
