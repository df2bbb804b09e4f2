namespace AdaptiveTimeStepping;

/// <summary>The solution over a step as u = base + V y(t).</summary>
internal sealed class Projection(OrthonormalBasis basis, int size)
{
    private double[][] _keptVectors = [];
    private double[]? _keptBase;
    private bool _areKept;

    public OrthonormalBasis Basis => basis;

    public double[] Base { get; private set; } = GC.AllocateUninitializedArray<double>(size);

    /// <summary>y(t) of the step in hand.</summary>
    public ProjectedPath Path { get; set; } = null!;

    /// <summary>The longest y of the earlier steps from this base, whose rounding stays in all later ones.</summary>
    public double[] Peak { get; set; } = [];

    /// <summary>Starts from a new base with no vectors. The arrays are written again unless a solution has kept them.</summary>
    public void Reset(ReadOnlySpan<double> state)
    {
        basis.Clear(_areKept);
        Base = _areKept ? GC.AllocateUninitializedArray<double>(size) : Base;
        (_keptBase, _keptVectors, _areKept, Peak) = (null, [], false, []);
        state.CopyTo(Base);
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

    /// <summary>The solution at many fractions of the step, formed a few rows at a time so that the basis is read from memory once.</summary>
    public double[][] Keep(ReadOnlySpan<double> fractions, double stepSize, StateKeeper keeper)
    {
        const int Rows = 256;
        (double[] start, double[][] vectors) = Share(keeper);
        double[][] coordinates = VectorMath.Allocate(fractions.Length, Path.Size),
            results = new double[fractions.Length][];
        for (int k = 0; k < results.Length; k++)
        {
            Path.Evaluate(fractions[k] * stepSize, coordinates[k]);
            results[k] = GC.AllocateUninitializedArray<double>(start.Length);
        }

        for (int offset = 0; offset < start.Length; offset += Rows)
        {
            for (int k = 0; k < results.Length; k++)
            {
                VectorMath.Accumulate(
                    start.AsSpan(offset),
                    1,
                    coordinates[k],
                    vectors,
                    results[k].AsSpan(offset, Math.Min(Rows, start.Length - offset)),
                    offset
                );
            }
        }

        return results;
    }

    private (double[] Base, double[][] Vectors) Share(StateKeeper keeper)
    {
        if (_keptVectors.Length < Path.Size)
        {
            _keptVectors =
            [
                .. _keptVectors,
                .. basis.Vectors[_keptVectors.Length..Path.Size].ToArray().Select(keeper.Share),
            ];
        }

        return (_keptBase ??= keeper.Share(Base), _keptVectors);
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
