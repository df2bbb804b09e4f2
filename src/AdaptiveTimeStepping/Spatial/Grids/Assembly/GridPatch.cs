namespace AdaptiveTimeStepping;

/// <summary>The control volumes of all the unknowns, or their parts on one face: where data are sampled, and the rows that they enter.</summary>
/// <param name="Sites">A sample for each row.</param>
/// <param name="Rows">The unknown of each sample; null if it is the sample's own index.</param>
internal sealed record GridPatch(GridSites Sites, int[]? Rows = null)
{
    /// <summary>The unknowns next to a face, sampled by one rule across it and by a rule for each node along it.</summary>
    public static GridPatch OnFace(
        GridLayout layout,
        GridAxis normal,
        Side side,
        AxisRule across,
        Func<GridAxis, int, AxisRule> along
    )
    {
        GridSites sites = layout.Sites(axis => axis == normal ? [across] : axis.ForUnknowns(node => along(axis, node)));
        int stride = layout.Stride(normal.Index),
            place = side == Side.Left ? 0 : normal.Count - 1;
        return new GridPatch(
            sites,
            [
                .. Enumerable
                    .Range(0, sites.Count)
                    .Select(line => (line % stride) + (stride * (place + (normal.Count * (line / stride))))),
            ]
        );
    }

    /// <summary>Adds each sample, times its weight, to its row.</summary>
    public void Add(ReadOnlySpan<double> samples, ReadOnlySpan<double> weights, Span<double> result)
    {
        if (Rows is null)
        {
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(samples, weights, result, result);
            return;
        }

        for (int i = 0; i < Rows.Length; i++)
        {
            result[Rows[i]] += samples[i] * weights[i];
        }
    }

    /// <summary>Adds one term's function of space.</summary>
    public void AddTerm(SampledCoefficient data, int term, ReadOnlySpan<double> weights, Span<double> result)
    {
        if (Rows is null)
        {
            data.AddShape(term, weights, result);
            return;
        }

        using var samples = new Borrowed(Sites.Count);
        data.CopyShape(term, samples.Span);
        Add(samples.Span, weights, result);
    }

    /// <summary>Adds a whole coefficient at a time.</summary>
    public void AddAt(SampledCoefficient data, double t, ReadOnlySpan<double> weights, Span<double> result)
    {
        using var samples = new Borrowed(Sites.Count);
        data.Evaluate(t, samples.Span);
        Add(samples.Span, weights, result);
    }
}
