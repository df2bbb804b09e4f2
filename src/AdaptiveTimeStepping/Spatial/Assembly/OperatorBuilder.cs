namespace AdaptiveTimeStepping;

/// <summary>
/// Collects the parts of M or A: one matrix for each distinct function of time, and one for all that is general.
/// </summary>
internal sealed class OperatorBuilder(IMatrixSpace space)
{
    private readonly List<Term> _terms = [];
    private readonly List<IMatrixPart> _general = [];

    public bool HasGeneralPart => _general.Count > 0;

    /// <summary>Where to add entries that do not change.</summary>
    public MatrixArrays ConstantMatrix(MatrixShape shape) => Find(null, shape).Arrays;

    /// <summary>Where to add the entries of one term of a coefficient.</summary>
    public MatrixArrays MatrixFor(SampledCoefficient data, int index, MatrixShape shape)
    {
        Term term = Find(data.Terms[index].Time, shape);
        if (term.Weight is null)
        {
            term.Weight = data.Weight(index);
        }
        else if (!data.MayBeNegative)
        {
            // Both weights return the same value, but each checks the sign of its own coefficient.
            term.Weight += data.Weight(index);
        }

        return term.Arrays;
    }

    /// <summary>Adds a part that is assembled again, in place, at each time.</summary>
    public void AddGeneral(IMatrixPart part) => _general.Add(part);

    public TimeOperator Build()
    {
        TimeOperator? sum = null;
        foreach (Term term in _terms)
        {
            term.Arrays.Finish();
            Append(term.Weight is null ? term.Matrix : TimeOperator.Scaled(term.Weight, term.Matrix));
        }

        if (HasGeneralPart)
        {
            Append(TimeOperator.General(space.Count, CreateAssembler));
        }

        return sum ?? new DiagonalOperator(space.Count);

        void Append(TimeOperator part) => sum = sum is null ? part : sum + part;
    }

    private Func<double, LinearOperator> CreateAssembler()
    {
        (LinearOperator matrix, MatrixArrays arrays) = CreateMatrix(_general.Max(part => part.Shape));
        return t =>
        {
            arrays.Clear();
            foreach (IMatrixPart part in _general)
            {
                part.AddAt(t, arrays);
            }

            arrays.Finish();
            return matrix;
        };
    }

    private Term Find(Func<double, double>? time, MatrixShape shape)
    {
        Term? found = _terms.Find(term => term.Time == time && term.Shape >= shape);
        if (found is null)
        {
            (LinearOperator matrix, MatrixArrays arrays) = CreateMatrix(shape);
            found = new Term(time, shape, matrix, arrays);
            _terms.Add(found);
        }

        return found;
    }

    private (LinearOperator Matrix, MatrixArrays Arrays) CreateMatrix(MatrixShape shape)
    {
        if (shape != MatrixShape.Diagonal)
        {
            return space.CreateMatrix(isSymmetric: shape == MatrixShape.Symmetric);
        }

        var diagonal = new DiagonalOperator(space.Count);
        return (diagonal, new MatrixArrays(diagonal.Entries, [], []));
    }

    private sealed record Term(
        Func<double, double>? Time,
        MatrixShape Shape,
        LinearOperator Matrix,
        MatrixArrays Arrays
    )
    {
        /// <summary>The checked form of the user's function of time.</summary>
        public Func<double, double>? Weight { get; set; }
    }
}
