namespace AdaptiveTimeStepping;

/// <summary>
/// The melting curves of all the unknowns of a system. Those of a field that does not melt are the identity.
/// </summary>
internal sealed class MeltingStates : IStateMap
{
    private readonly MeltingCurve[] _curves;

    public MeltingStates(NonlinearField[] fields, int size)
    {
        _curves = new MeltingCurve[size];
        foreach (NonlinearField field in fields)
        {
            foreach ((int index, MeltingCurve curve) in field.Indices.Zip(field.Domain.States.Melting?.Curves ?? []))
            {
                _curves[index] = curve;
            }
        }
    }

    public void WriteValues(ReadOnlySpan<double> state, Span<double> result)
    {
        MeltingCurve[] curves = _curves;
        for (int i = 0; i < curves.Length; i++)
        {
            result[i] = curves[i].ValueAt(state[i]);
        }
    }

    public void WriteSlopes(ReadOnlySpan<double> state, Span<double> result)
    {
        MeltingCurve[] curves = _curves;
        for (int i = 0; i < curves.Length; i++)
        {
            result[i] = curves[i].SlopesAt(state[i]).OfValue;
        }
    }

    public void WriteSizes(ReadOnlySpan<double> state, Span<double> result)
    {
        MeltingCurve[] curves = _curves;
        for (int i = 0; i < curves.Length; i++)
        {
            result[i] = curves[i].SizeAt(state[i]);
        }
    }

    public void Confine(ReadOnlySpan<double> from, Span<double> to)
    {
        MeltingCurve[] curves = _curves;
        for (int i = 0; i < curves.Length; i++)
        {
            to[i] = curves[i].Confine(from[i], to[i]);
        }
    }

    /// <summary>Turns sensible heats into enthalpies.</summary>
    public void AddLatentHeats(ReadOnlySpan<double> state, Span<double> heats)
    {
        MeltingCurve[] curves = _curves;
        for (int i = 0; i < curves.Length; i++)
        {
            heats[i] += curves[i].LatentHeat * curves[i].FractionAt(state[i]);
        }
    }

    /// <summary>Turns capacities into the derivatives of the enthalpies by the state.</summary>
    public void AddLatentSlopes(ReadOnlySpan<double> state, Span<double> capacities)
    {
        MeltingCurve[] curves = _curves;
        for (int i = 0; i < curves.Length; i++)
        {
            (double ofValue, double ofFraction) = curves[i].SlopesAt(state[i]);
            capacities[i] = (capacities[i] * ofValue) + (curves[i].LatentHeat * ofFraction);
        }
    }
}
