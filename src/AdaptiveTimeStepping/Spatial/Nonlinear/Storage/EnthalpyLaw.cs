namespace AdaptiveTimeStepping;

/// <summary>
/// What the unknowns of a system store, in one run: sensible and latent heat per unit volume in a field that has an
/// enthalpy, and in the others the state itself.
/// </summary>
internal sealed class EnthalpyLaw(NonlinearField[] fields, int size, NearZero nearZero) : IStorageLaw
{
    private readonly FieldHeat[] _fields =
    [
        .. Enumerable
            .Range(0, fields.Length)
            .Where(i => fields[i].Form.IntegratedCapacity is not null)
            .Select(i => new FieldHeat(fields[i], i, nearZero)),
    ];

    private readonly MeltingStates? _melting = Array.Exists(fields, field => field.Domain.States.Melting is not null)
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
    private sealed class FieldHeat(NonlinearField field, int index, NearZero nearZero)
    {
        private static readonly DataRule Rule = new(nameof(IEquation.Capacity), IsSigned: false);

        private readonly ISites _sites = field.Domain.ControlVolumes;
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

            _sensible ??= SensibleHeat.ForRun(field.Form.IntegratedCapacity!, _sites, _values);
            _sensible.WriteCapacities(_values, _results);
            if (VectorMath.HasNegative(_results) || VectorMath.IndexOfNonFinite(_results) >= 0)
            {
                ReadNegligibleAsZero(_sensible);
            }

            return _sensible;
        }

        private void ReadNegligibleAsZero(SensibleHeat sensible)
        {
            double[] cleared =
            [
                .. _values.Zip(_results, (value, c) =>
                    !Rule.Allows(c) && nearZero.MayReadAsZero(index, value) ? 0 : value
                ),
            ];
            sensible.WriteCapacities(cleared, _results);
            int bad = Array.FindIndex(_results, capacity => !Rule.Allows(capacity));
            if (bad >= 0)
            {
                throw Rule.OutsideDomain(_results[bad], _sites.Place(bad), null, _values[bad]);
            }
        }
    }
}
