namespace AdaptiveTimeStepping;

/// <summary>
/// The map from states to values for the fields of a system that melt. The others are their own states.
/// </summary>
internal sealed class MeltingStates(LatticeField[] fields) : IStateMap
{
    private readonly (Melting Melting, int[] Indices)[] _fields =
    [
        .. fields
            .Where(field => field.Domain.Melting is not null)
            .Select(field => (field.Domain.Melting!, field.Indices)),
    ];

    public void WriteValues(ReadOnlySpan<double> state, Span<double> result)
    {
        state.CopyTo(result);
        foreach ((Melting melting, int[] indices) in _fields)
        {
            for (int own = 0; own < indices.Length; own++)
            {
                result[indices[own]] = melting.ValueOf(own, state[indices[own]]);
            }
        }
    }

    public void WriteSlopes(ReadOnlySpan<double> state, Span<double> result)
    {
        result.Fill(1);
        foreach ((Melting melting, int[] indices) in _fields)
        {
            for (int own = 0; own < indices.Length; own++)
            {
                result[indices[own]] = melting.Slopes(own, state[indices[own]]).OfValue;
            }
        }
    }

    public void Confine(ReadOnlySpan<double> from, Span<double> to)
    {
        foreach ((Melting melting, int[] indices) in _fields)
        {
            for (int own = 0; own < indices.Length; own++)
            {
                to[indices[own]] = melting.Confine(own, from[indices[own]], to[indices[own]]);
            }
        }
    }
}
