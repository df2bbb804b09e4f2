namespace AdaptiveTimeStepping;

/// <summary>
/// What the unknowns of a system store, in one run: sensible and latent heat per unit volume in a field that has an
/// enthalpy, and in the others the state itself.
/// </summary>
internal sealed class EnthalpyLaw : IStorageLaw
{
    private readonly FieldEnthalpy[] _fields;

    private EnthalpyLaw(LatticeField[] fields)
    {
        _fields = Array.ConvertAll(fields, field => new FieldEnthalpy(field));
        States = Array.Exists(fields, field => field.Domain.Melting is not null) ? new MeltingStates(fields) : null;
    }

    public IStateMap? States { get; }

    /// <summary>Null if no field has an enthalpy.</summary>
    public static EnthalpyLaw? For(LatticeField[] fields)
    {
        LatticeField[] storing = Array.FindAll(fields, field => field.Form.HasEnthalpy);
        return storing.Length > 0 ? new EnthalpyLaw(storing) : null;
    }

    public void Store(ReadOnlySpan<double> state, Span<double> result)
    {
        state.CopyTo(result);
        foreach (FieldEnthalpy field in _fields)
        {
            field.Store(state, result);
        }
    }

    public void WriteSlopes(ReadOnlySpan<double> state, Span<double> result)
    {
        result.Fill(1);
        foreach (FieldEnthalpy field in _fields)
        {
            field.WriteSlopes(state, result);
        }
    }

    private sealed class FieldEnthalpy(LatticeField field)
    {
        private static readonly DataRule Rule = new(nameof(IEquation.Capacity), IsSigned: false);

        private readonly ISites _sites = field.Domain.Interior.Sites;
        private readonly Melting? _melting = field.Domain.Melting;
        private readonly int[] _indices = field.Indices;
        private readonly double[] _values = new double[field.Indices.Length];
        private readonly double[] _results = new double[field.Indices.Length];
        private SensibleHeat? _sensible;

        public void Store(ReadOnlySpan<double> state, Span<double> result)
        {
            FindCapacities(state).WriteEnthalpies(_values, _results);
            for (int own = 0; own < _indices.Length; own++)
            {
                double latent = _melting?.LatentHeats[own] * _melting?.FractionOf(own, state[_indices[own]]) ?? 0;
                result[_indices[own]] = _results[own] + latent;
            }
        }

        public void WriteSlopes(ReadOnlySpan<double> state, Span<double> result)
        {
            FindCapacities(state);
            for (int own = 0; own < _indices.Length; own++)
            {
                (double ofValue, double ofFraction) = _melting?.Slopes(own, state[_indices[own]]) ?? (1, 0);
                result[_indices[own]] = (_results[own] * ofValue) + ((_melting?.LatentHeats[own] ?? 0) * ofFraction);
            }
        }

        /// <summary>Reads the values from a state, and writes the checked capacities there.</summary>
        private SensibleHeat FindCapacities(ReadOnlySpan<double> state)
        {
            for (int own = 0; own < _indices.Length; own++)
            {
                _values[own] = _melting?.ValueOf(own, state[_indices[own]]) ?? state[_indices[own]];
            }

            // The integral starts at a value that the solution has, since c need not be defined anywhere else.
            _sensible ??= new SensibleHeat(field.Form.Capacity, _sites, origin: _values[0]);
            _sensible.WriteCapacities(_values, _results);
            if (VectorMath.HasNegative(_results) || VectorMath.IndexOfNonFinite(_results) >= 0)
            {
                int bad = Array.FindIndex(_results, capacity => !Rule.Allows(capacity));
                throw Rule.OutsideDomain(_results[bad], _sites.Place(bad), null, _values[bad]);
            }

            return _sensible;
        }
    }
}
