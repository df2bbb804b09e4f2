using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Evaluates a nonlinear term, or its derivatives, at one set of its sites in one run.</summary>
internal sealed class TermRun
{
    private readonly NonlinearTerm _term;
    private readonly TermSites _sites;
    private readonly double[][] _fields;
    private readonly NearZero _nearZero;
    private readonly Dictionary<Formula, SampledDatum> _data = [];
    private readonly double[] _weighted;

    // The outputs of the first are the parts and then the term. Those of the second are its derivatives.
    private readonly Tape _values;
    private readonly Tape _derivatives;
    private readonly Variable[] _variables;

    // Where the first tape reads the value of each field.
    private readonly (int Field, double[] Block)[] _valueBlocks;

    /// <param name="term">The term.</param>
    /// <param name="sites">The sites.</param>
    /// <param name="fields">Where the values of each field at all nodes will be.</param>
    /// <param name="nearZero">What is small for each field.</param>
    public TermRun(NonlinearTerm term, TermSites sites, double[][] fields, NearZero nearZero)
    {
        _nearZero = nearZero;
        _term = term;
        _sites = sites;
        _fields = fields;
        _weighted = new double[Math.Min(Count, Tape.BlockSize)];
        _variables = [.. term.Formula.Variables];
        IEnumerable<Formula> parts = term.Parts.Select(part => part.Coefficient.AsFormula().InField(term.Field));
        _values = new Tape(parts.Append(term.Formula), Count);
        _derivatives = new Tape(_variables.Select(term.Formula.Derivative), Count);
        _valueBlocks =
        [
            .. _values
                .Inputs.Where(input => input.Leaf is Variable { IsGradient: false })
                .Select(input => (((Variable)input.Leaf).Field, input.Block)),
        ];
        foreach (Datum datum in _values.Inputs.Select(input => input.Leaf).OfType<Datum>())
        {
            NamedCoefficient owner = Array.Find(term.Parts, part => part.Coefficient.AsFormula().Parts.Contains(datum))
                ?? term.Parts[0];
            _data[datum] = new SampledDatum(owner.OfAnySign() with { Coefficient = datum.Coefficient }, sites.Points);
        }
    }

    public int Field => _term.Field;

    public bool HasStencils => _term.Differences is not null;

    private int Count => _sites.Weights.Length;

    /// <summary>Adds the term to the gains of the nodes.</summary>
    /// <exception cref="StepFailureException">It is not defined for the fields.</exception>
    public void AddGains(double time, double[] gains)
    {
        for (int offset = 0; offset < Count; offset += Tape.BlockSize)
        {
            int count = Run(_values, time, offset);
            bool isFinite = TryWeigh(_values.Output(_term.Parts.Length, count), offset, out Span<double> values);
            if (!isFinite || HasNegativePart(count))
            {
                ReadNegligibleAsZero(count);
                TryWeigh(_values.Output(_term.Parts.Length, count), offset, out values);
                CheckEachSite(time, offset, values);
            }

            _sites.AddGains(values, offset, gains);
        }
    }

    /// <summary>Adds its derivatives by each field to the block of the Jacobian for that field.</summary>
    public void AddDerivatives(double time, MatrixArrays?[] blocks)
    {
        for (int offset = 0; offset < Count; offset += Tape.BlockSize)
        {
            int count = Run(_derivatives, time, offset);
            for (int i = 0; i < _variables.Length; i++)
            {
                if (!TryWeigh(_derivatives.Output(i, count), offset, out Span<double> derivatives))
                {
                    // A root has an infinite slope at zero. The iteration does better with none, and soon moves on.
                    VectorMath.ClearNonFinite(derivatives);
                }

                _sites.AddDerivatives(_variables[i], derivatives, offset, blocks[_variables[i].Field]!);
            }
        }
    }

    /// <summary>Runs a tape on the block of sites from an offset on, and returns how many those are.</summary>
    private int Run(Tape tape, double time, int offset)
    {
        int count = Math.Min(Tape.BlockSize, Count - offset);
        foreach ((Formula leaf, double[] block) in tape.Inputs)
        {
            if (leaf is Variable variable)
            {
                _sites.Read(variable, _fields[variable.Field], offset, block.AsSpan(0, count));
            }
            else if (leaf is SiteValues given)
            {
                given.Values.AsSpan(offset, count).CopyTo(block);
            }
            else if (leaf is NodeSpacing)
            {
                _sites.ReadSpacing(offset, block.AsSpan(0, count));
            }
            else
            {
                _data[leaf].At(time).CopyTo(offset, block.AsSpan(0, count));
            }
        }

        tape.Run(count);
        return count;
    }

    /// <summary>Weighs the values of a block, and returns whether all are finite.</summary>
    private bool TryWeigh(ReadOnlySpan<double> values, int offset, out Span<double> weighted)
    {
        weighted = _weighted.AsSpan(0, values.Length);
        return Entrywise.TryMultiply(values, _sites.Weights.AsSpan(offset, values.Length), weighted);
    }

    private bool HasNegativePart(int count)
    {
        for (int i = 0; i < _term.Parts.Length; i++)
        {
            if (!_term.Parts[i].Rule.IsSigned && VectorMath.HasNegative(_values.Output(i, count)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Where the term is not defined, tries zero for values that are negligibly below it. It takes one field at a time,
    /// so that those which may be negative stay so, and only then all together.
    /// </summary>
    private void ReadNegligibleAsZero(int count)
    {
        if (_valueBlocks.Length > 1)
        {
            foreach ((int field, double[] block) in _valueBlocks)
            {
                ClearWhereThatHelps(field, block.AsSpan(0, count));
            }
        }

        foreach ((int field, double[] block) in _valueBlocks)
        {
            ClearWhereUndefined(field, block.AsSpan(0, count));
        }
    }

    private void ClearWhereThatHelps(int field, Span<double> values)
    {
        Span<double> before = stackalloc double[values.Length];
        values.CopyTo(before);
        ClearWhereUndefined(field, values);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = IsUndefined(i) ? before[i] : values[i];
        }
    }

    /// <summary>Clears negligible values at the sites where the term is not defined, and evaluates it again.</summary>
    private void ClearWhereUndefined(int field, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] < 0 && IsUndefined(i) && _nearZero.MayReadAsZero(field, values[i]))
            {
                values[i] = 0;
            }
        }

        _values.Run(values.Length);
    }

    private bool IsUndefined(int site)
    {
        bool isDefined = double.IsFinite(_values.Output(_term.Parts.Length, site + 1)[site]);
        for (int part = 0; part < _term.Parts.Length; part++)
        {
            isDefined &= _term.Parts[part].Rule.Allows(_values.Output(part, site + 1)[site]);
        }

        return !isDefined;
    }

    /// <summary>Complains of the first bad value at a site that counts, and clears those at the others.</summary>
    private void CheckEachSite(double time, int offset, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (_sites.Weights[offset + i] == 0)
            {
                values[i] = 0;
                continue;
            }

            for (int part = 0; part < _term.Parts.Length; part++)
            {
                Check(_term.Parts[part].Rule, _values.Output(part, values.Length)[i], time, offset + i);
            }

            Check(_term.Parts[0].OfAnySign().Rule, values[i], time, offset + i);
        }
    }

    private void Check(DataRule rule, double value, double time, int site)
    {
        if (!rule.Allows(value))
        {
            double solution = 0;
            _sites.Read(new Variable(Field), _fields[Field], site, new Span<double>(ref solution));
            string field = _fields.Length > 1 ? Invariant($"In field {Field}: ") : "";
            throw (rule with { Part = field + rule.Part }).OutsideDomain(
                value,
                _sites.Points.Place(site),
                time,
                solution
            );
        }
    }

    /// <summary>A function of position and time at the sites, sampled again only if the time has changed.</summary>
    private sealed class SampledDatum(NamedCoefficient data, ISites sites)
    {
        private readonly SampledCoefficient _sampled = new(data, sites);
        private double _time = double.NaN;

        private double[] Values => field ??= new double[_sampled.ScratchSize];

        public Samples At(double time)
        {
            if (time == _time && !data.IsConstant)
            {
                return new Samples(Values);
            }

            _time = double.NaN;
            Samples samples = _sampled.At(time, Values);
            _time = time;
            return samples;
        }
    }
}
