namespace AdaptiveTimeStepping;

/// <summary>
/// What each unknown stores, such as its enthalpy. Schemes take differences of that and not of the state, and so
/// conserve it. M is diagonal wherever there is such a law.
/// </summary>
internal interface IStorageLaw
{
    /// <summary>Set if the state is not u itself.</summary>
    IStateMap? States { get; }

    /// <summary>Writes q.</summary>
    void Store(ReadOnlySpan<double> state, Span<double> result);

    /// <summary>Writes the derivative of q by the state.</summary>
    void WriteSlopes(ReadOnlySpan<double> state, Span<double> result);
}

/// <summary>
/// Gives u from a state that goes on rising while u stands still, as in melting. It is linear in pieces.
/// </summary>
internal interface IStateMap
{
    void WriteValues(ReadOnlySpan<double> state, Span<double> result);

    /// <summary>Writes the derivative of u by the state.</summary>
    void WriteSlopes(ReadOnlySpan<double> state, Span<double> result);

    /// <summary>Writes what the relative tolerance of each unknown is a share of.</summary>
    void WriteSizes(ReadOnlySpan<double> state, Span<double> result);

    /// <summary>Cuts a move of an iteration short where it goes far beyond the piece that it was computed on.</summary>
    void Confine(ReadOnlySpan<double> from, Span<double> to);
}
