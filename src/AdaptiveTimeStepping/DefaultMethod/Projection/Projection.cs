namespace AdaptiveTimeStepping;

/// <summary>The solution over a step as u = base + V y(t).</summary>
internal sealed class Projection(OrthonormalBasis basis, int size)
{
    // So many rows of a whole basis stay in the cache while all the outputs are formed from them.
    private const int RowsPerBlock = 256;

    private double[][] _keptVectors = [];
    private double[]? _keptBase;
    private bool _areKept;

    public OrthonormalBasis Basis => basis;

    public double[] Base { get; private set; } = GC.AllocateUninitializedArray<double>(size);

    /// <summary>y(t) of the step in hand.</summary>
    public ProjectedPath Path { get; set; } = null!;

    /// <summary>The longest y of the earlier steps from this base, whose rounding stays in all later ones.</summary>
    public double[] Peak { get; set; } = [];

    /// <summary>Starts from a new base with no vectors. Arrays are reused unless a solution has kept them.</summary>
    public void Reset(ReadOnlySpan<double> state)
    {
        basis.Clear(_areKept);
        Base = _areKept ? GC.AllocateUninitializedArray<double>(size) : Base;
        state.CopyTo(Base);
        Peak = [];
        _keptBase = null;
        _keptVectors = [];
        _areKept = false;
    }

    public void Expand(ReadOnlySpan<double> coordinates, Span<double> result) =>
        VectorMath.Accumulate(Base, 1, coordinates, basis.Vectors, result);

    public void Evaluate(double time, Span<double> result)
    {
        Span<double> coordinates = stackalloc double[Path.Size];
        Path.Evaluate(time, coordinates);
        Expand(coordinates, result);
    }

    /// <summary>Steps in one space share its vectors, so each keeps only its y(t).</summary>
    public SavedStep Save(double stepSize, StateKeeper keeper)
    {
        (double[] start, double[][] vectors) = Share(keeper);
        _areKept = true;
        return new ProjectedStep(start, vectors, Path, stepSize);
    }

    /// <summary>The solution at many fractions of the step, for which the basis is read from memory once.</summary>
    public double[][] Keep(ReadOnlySpan<double> fractions, double stepSize, StateKeeper keeper)
    {
        (double[] start, double[][] vectors) = Share(keeper);
        double[][] coordinates = VectorMath.Allocate(fractions.Length, Path.Size);
        double[][] results = new double[fractions.Length][];
        for (int k = 0; k < results.Length; k++)
        {
            Path.Evaluate(fractions[k] * stepSize, coordinates[k]);
            results[k] = GC.AllocateUninitializedArray<double>(start.Length);
        }

        for (int offset = 0; offset < start.Length; offset += RowsPerBlock)
        {
            int rows = Math.Min(RowsPerBlock, start.Length - offset);
            for (int k = 0; k < results.Length; k++)
            {
                Span<double> block = results[k].AsSpan(offset, rows);
                VectorMath.Accumulate(start.AsSpan(offset), 1, coordinates[k], vectors, block, offset);
            }
        }

        return results;
    }

    private (double[] Base, double[][] Vectors) Share(StateKeeper keeper)
    {
        if (_keptVectors.Length < Path.Size)
        {
            double[][] added = basis.Vectors[_keptVectors.Length..Path.Size].ToArray();
            _keptVectors = [.. _keptVectors, .. added.Select(keeper.Share)];
        }

        _keptBase ??= keeper.Share(Base);
        return (_keptBase, _keptVectors);
    }

    private sealed class ProjectedStep(double[] start, double[][] vectors, ProjectedPath path, double size) : SavedStep
    {
        public override void Evaluate(double fraction, int offset, Span<double> result)
        {
            Span<double> coordinates = stackalloc double[path.Size];
            path.Evaluate(fraction * size, coordinates);
            VectorMath.Accumulate(start.AsSpan(offset), 1, coordinates, vectors, result, offset);
        }
    }
}
