namespace AdaptiveTimeStepping;

/// <summary>
/// What the unknowns of a system store, in one run: sensible and latent heat per unit volume in a field that has an
/// enthalpy, and in the others the state itself.
/// </summary>
internal sealed class EnthalpyLaw(LatticeField[] fields, int size) : IStorageLaw
{
    private readonly FieldHeat[] _fields =
    [
        .. fields.Where(field => field.Form.IntegratedCapacity is not null).Select(field => new FieldHeat(field)),
    ];

    private readonly MeltingStates? _melting = Array.Exists(fields, field => field.Domain.Melting is not null)
        ? new MeltingStates(fields, size)
        : null;

    private readonly double[] _values = new double[size];

    public IStateMap? States => _melting;

    public void Store(ReadOnlySpan<double> state, Span<double> result)
    {
        ReadOnlySpan<double> values = ValuesOf(state);
        state.CopyTo(result);
        foreach (FieldHeat field in _fields)
        {
            field.WriteHeats(values, result);
        }

        _melting?.AddLatentHeats(state, result);
    }

    public void WriteSlopes(ReadOnlySpan<double> state, Span<double> result)
    {
        ReadOnlySpan<double> values = ValuesOf(state);
        result.Fill(1);
        foreach (FieldHeat field in _fields)
        {
            field.WriteCapacities(values, result);
        }

        _melting?.AddLatentSlopes(state, result);
    }

    private ReadOnlySpan<double> ValuesOf(ReadOnlySpan<double> state)
    {
        _melting?.WriteValues(state, _values);
        return _melting is null ? state : _values;
    }

    /// <summary>
    /// The sensible heat of one field, read from and written to the places of its unknowns among all.
    /// </summary>
    private sealed class FieldHeat(LatticeField field)
    {
        private static readonly DataRule Rule = new(nameof(IEquation.Capacity), IsSigned: false);

        private readonly ISites _sites = field.Domain.Interior.Sites;
        private readonly NodeMap _places = new(field.Indices);
        private readonly double[] _values = new double[field.Indices.Length];
        private readonly double[] _results = new double[field.Indices.Length];
        private SensibleHeat? _sensible;

        public void WriteHeats(ReadOnlySpan<double> values, Span<double> result)
        {
            FindCapacities(values).WriteEnthalpies(_values, _results);
            _places.Write(_results, result);
        }

        public void WriteCapacities(ReadOnlySpan<double> values, Span<double> result)
        {
            FindCapacities(values);
            _places.Write(_results, result);
        }

        private SensibleHeat FindCapacities(ReadOnlySpan<double> values)
        {
            _places.Read(values, _values);

            // The integral starts at a value that the solution has, since c need not be defined anywhere else.
            _sensible ??= new SensibleHeat(field.Form.IntegratedCapacity!, _sites, origin: _values[0]);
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
