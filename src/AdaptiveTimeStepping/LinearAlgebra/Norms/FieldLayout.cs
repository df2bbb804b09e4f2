namespace AdaptiveTimeStepping;

/// <summary>
/// Which field each unknown belongs to. Fields may have different units, and count equally in the error norm.
/// </summary>
internal sealed class FieldLayout
{
    private readonly InnerProduct _innerProduct;

    /// <summary>An empty <paramref name="fields"/> stands for one field.</summary>
    public FieldLayout(int size, int[] fields, InnerProduct innerProduct)
    {
        Fields = fields;
        _innerProduct = innerProduct;
        int lastField = (int)innerProduct.Largest(fields.Length == 0 ? 0 : fields.Max());
        Sizes = new double[lastField + 1];
        Sizes[0] = size - fields.Length;
        foreach (int field in fields)
        {
            Sizes[field]++;
        }

        innerProduct.Sum(Sizes);
    }

    /// <summary>The field of each unknown that this process holds; empty if all are in the first.</summary>
    public int[] Fields { get; }

    /// <summary>The number of unknowns in each field, over all processes.</summary>
    public double[] Sizes { get; }

    public int Count => Sizes.Length;

    /// <summary>The largest magnitude in each field; infinite if an entry is not finite.</summary>
    public void Magnitudes(ReadOnlySpan<double> state, Span<double> result)
    {
        double largest = VectorMath.MaxMagnitude(state);
        if (Count == 1 || !double.IsFinite(largest))
        {
            result.Fill(double.IsNaN(largest) ? double.PositiveInfinity : largest);
        }
        else
        {
            result.Clear();
            for (int i = 0; i < Fields.Length; i++)
            {
                result[Fields[i]] = double.MaxNative(result[Fields[i]], Math.Abs(state[i]));
            }
        }

        _innerProduct.Max(result);
    }
}
