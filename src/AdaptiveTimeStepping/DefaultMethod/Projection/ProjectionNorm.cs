using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>The norm of the tolerances, for coordinates in a basis. Every call passes over whole vectors.</summary>
internal sealed class ProjectionNorm(ProblemRun problem, Projection projection, double[] scratch)
{
    /// <summary>An error meets tolerances up to this much tighter, if the solution shrinks or changes sign.</summary>
    public const double MostTightening = 100;

    // Rounding counts as spread over small entries only if it is this many times that of the entries themselves.
    private const double SpreadRounding = 1e3 * Epsilon;

    /// <summary>False while the solution may be far off, so that it must not give a field its scale.</summary>
    public bool IsCredible { get; set; }

    /// <summary>Measures against the state with these coordinates from now on.</summary>
    public void WeighAt(double[] coordinates)
    {
        projection.Expand(coordinates, scratch);
        problem.Norm.Weigh(scratch, IsCredible);
    }

    public double Of(double[] coordinates) => problem.Norm.Of(coordinates, projection.Basis.Vectors);

    /// <summary>The norm of the state just weighed.</summary>
    public double OfWeighedState() => problem.Norm.Of(scratch);

    /// <summary>The norm under the absolute tolerance alone. It weighs the state zero.</summary>
    public double Strictest(double[] coordinates)
    {
        Array.Clear(scratch);
        problem.Norm.Weigh(scratch);
        return Of(coordinates);
    }

    /// <summary>What the <paramref name="norm"/> of an error may rise to where the solution passes zero.</summary>
    public double Tightened(double[] coordinates, double norm) =>
        Math.Min(Strictest(coordinates), MostTightening * norm);

    /// <summary>
    /// What the <paramref name="norm"/> of an error may rise to on the way from the state just weighed to its
    /// neighbours in time, as the entries that change sign pass zero. It overwrites that state.
    /// </summary>
    public double AcrossZeros(double[] error, double norm, ReadOnlySpan<double[]> neighbours)
    {
        using var other = new Borrowed(scratch.Length);
        foreach (double[] neighbour in neighbours)
        {
            projection.Expand(neighbour, other.Span);
            ZeroWhereSignsDiffer(other.Span, scratch);
        }

        problem.Norm.Weigh(scratch, isCredible: false);
        return Math.Min(Of(error), MostTightening * norm);
    }

    /// <summary>
    /// Whether the rounding of the largest entry, which a basis spreads over all the others, passes their tolerances.
    /// That entry is of the state just weighed or of the base that it is summed from. Stepping keeps the entries apart.
    /// It overwrites that state.
    /// </summary>
    public bool LosesSmallEntries(double solutionNorm)
    {
        double largest = Math.Max(MaxMagnitude(scratch), MaxMagnitude(projection.Base));
        Array.Fill(scratch, Epsilon * problem.Problem.InnerProduct.Largest(largest));
        return problem.Norm.HasScale && problem.Norm.Of(scratch) > Math.Max(1, SpreadRounding * solutionNorm);
    }

    private static void ZeroWhereSignsDiffer(ReadOnlySpan<double> other, Span<double> state)
    {
        for (int i = 0; i < state.Length; i++)
        {
            state[i] = state[i] * other[i] < 0 ? 0 : state[i];
        }
    }
}
