namespace AdaptiveTimeStepping;

/// <summary>
/// What <see cref="BandedSolver"/> would take for a pair of matrices, if symmetric ones with a positive diagonal prove
/// positive definite.
/// </summary>
/// <param name="FactorFlops">The floating-point operations of one Prepare.</param>
/// <param name="SolveFlops">Those of one Solve.</param>
/// <param name="Bytes">The memory of one factorisation.</param>
/// <param name="IsPivoted">Whether these are the figures of LU, and not of L D Lᵀ.</param>
internal readonly record struct BandedCost(double FactorFlops, double SolveFlops, double Bytes, bool IsPivoted)
{
    // An entry of L takes a multiplication and an addition in each of the two sweeps.
    private const double SolveFlopsPerEntry = 4;

    // A dissected grid with a ≤ b points across takes about 3ab(a + 4) operations an unknown to factor, and leaves
    // 6(a + log₂ b) entries. These fit the analyses of squares and cubes to within a factor of 2.
    private const double DissectedFlopsFactor = 3;
    private const double DissectedFlopsOffset = 4;
    private const double DissectedEntriesFactor = 6;

    /// <summary>A solver that starts from the ordering behind these figures; null if they are only predicted.</summary>
    public BandedSolver? Solver { get; init; }

    /// <summary>The cost of factors whose L has so many entries.</summary>
    public static BandedCost Of(double factorFlops, double lowerEntries, double doubles, bool isPivoted) =>
        new(factorFlops, SolveFlopsPerEntry * lowerEntries, sizeof(double) * doubles, isPivoted);

    /// <summary>
    /// Predicts the cost of a symmetric matrix as that of a bar whose square sections are the levels of its graph. That
    /// fits a solid, and is up to four times too high for a plane mesh.
    /// </summary>
    public static BandedCost Predict(SparseOperator matrix)
    {
        double meanLevel = Math.Max(new MatrixGraph(matrix).EstimateEnvelope() / matrix.Size, 1);
        int side = (int)Math.Round(Math.Sqrt(meanLevel));
        return Predict([side, side, Math.Max(matrix.Size / (side * side), 1)], isSymmetric: true);
    }

    /// <summary>Predicts the cost from a grid's shape, since an analysis can outlast a run by multigrid.</summary>
    public static BandedCost Predict(int[] shape, bool isSymmetric)
    {
        int[] sides = [1, 1, .. shape];
        Array.Sort(sides);
        double shortest = sides[^3];
        double middle = sides[^2];
        double band = shortest * middle;
        double size = band * sides[^1];
        if (!isSymmetric)
        {
            return Of(size * 2 * band * band, size * (band + 1), size * ((3 * band) + 1), isPivoted: true);
        }

        double flops = Math.Min(band * band, DissectedFlopsFactor * band * (shortest + DissectedFlopsOffset));
        double entries = Math.Min(band + 1, DissectedEntriesFactor * (shortest + Math.Log2(middle)));
        return Of(size * flops, size * entries, size * entries, isPivoted: false);
    }
}
