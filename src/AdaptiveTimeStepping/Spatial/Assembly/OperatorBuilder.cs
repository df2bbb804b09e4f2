namespace AdaptiveTimeStepping;

/// <summary>Collects the parts of M or A into one matrix for each distinct function of time.</summary>
internal sealed class OperatorBuilder(int size)
{
    private readonly List<(Func<double, double>? Time, Func<double, double>? Weight, LinearOperator Matrix)> _terms =
    [];
    private readonly List<TimeOperator> _general = [];

    /// <summary>Adds the first matrix for the user's function <paramref name="time"/>, of which <paramref name="weight"/> is the checked form.</summary>
    public void Add(Func<double, double>? time, Func<double, double>? weight, LinearOperator matrix) =>
        _terms.Add((time, weight, matrix));

    public void Add(TimeOperator general) => _general.Add(general);

    /// <summary>
    /// Where to add diagonal entries that change with <paramref name="time"/>. If <paramref name="weight"/> checks more than that
    /// its value is finite, <paramref name="guardsSign"/> keeps that check alive when the term is shared.
    /// </summary>
    public double[] Diagonal(Func<double, double>? time, Func<double, double>? weight, bool guardsSign = false) =>
        Term(time, weight, guardsSign, () => new DiagonalOperator(size)) switch
        {
            TridiagonalOperator band => band.ColumnSums,
            StencilOperator stencil => stencil.ColumnSums,
            var matrix => ((DiagonalOperator)matrix).Entries,
        };

    /// <summary>The matrix that changes with <paramref name="time"/>, which is made if there is none yet.</summary>
    public LinearOperator Term(
        Func<double, double>? time,
        Func<double, double>? weight,
        bool guardsSign,
        Func<LinearOperator> create
    )
    {
        int index = _terms.FindIndex(term => term.Time == time);
        if (index < 0)
        {
            index = _terms.Count;
            Add(time, weight, create());
        }
        else if (guardsSign && weight is not null && _terms[index].Weight is { } earlier)
        {
            _terms[index] = (time, Both, _terms[index].Matrix);

            double Both(double t)
            {
                earlier(t);
                return weight(t);
            }
        }

        return _terms[index].Matrix;
    }

    public TimeOperator Build()
    {
        TimeOperator? sum = null;
        foreach ((_, Func<double, double>? weight, LinearOperator matrix) in _terms)
        {
            Append(weight is null ? TimeOperator.Constant(matrix) : TimeOperator.Scaled(weight, matrix));
        }

        _general.ForEach(Append);
        return sum ?? new DiagonalOperator(size);

        void Append(TimeOperator part) => sum = sum is null ? part : sum + part;
    }
}
