namespace AdaptiveTimeStepping;

/// <summary>M(t) or A(t): a matrix as a function of time, with its structure declared. It is immutable.</summary>
public sealed class TimeOperator
{
    // Only a general operator has one. It makes the function that one run assembles the matrix with.
    private readonly Func<Func<double, LinearOperator>>? _createAssembler;

    private TimeOperator(int size, OperatorTerm[] terms, Func<Func<double, LinearOperator>>? createAssembler)
    {
        Size = size;
        Terms = terms;
        _createAssembler = createAssembler;
        Dependence = createAssembler is null ? DependenceOf(terms) : TimeDependence.General;
    }

    /// <summary>The number of rows and columns.</summary>
    public int Size { get; }

    /// <summary>The declared structure.</summary>
    public TimeDependence Dependence { get; }

    /// <summary>The terms of a constant or separable operator; none for a general one.</summary>
    internal OperatorTerm[] Terms { get; }

    /// <summary>The same as <see cref="Constant"/>.</summary>
    public static implicit operator TimeOperator(LinearOperator matrix) => Constant(matrix);

    /// <summary>The sum of two operators, which keeps their structure.</summary>
    public static TimeOperator operator +(TimeOperator left, TimeOperator right)
    {
        Require.NotNull(right);
        Require.NotNull(left);
        Require.Size(right.Size, left.Size, nameof(right));
        if (left.Dependence == TimeDependence.General || right.Dependence == TimeDependence.General)
        {
            return General(left.Size, () => SumOf(left.CreateAssembler(), right.CreateAssembler()));
        }

        return new TimeOperator(left.Size, [.. left.Terms, .. right.Terms], null);
    }

    /// <summary>A matrix that does not change.</summary>
    public static TimeOperator Constant(LinearOperator matrix) =>
        new(Require.NotNull(matrix).Size, [new OperatorTerm(null, matrix)], null);

    /// <summary>weight(t) times a constant matrix.</summary>
    public static TimeOperator Scaled(Func<double, double> weight, LinearOperator matrix) =>
        new(Require.NotNull(matrix).Size, [new OperatorTerm(Require.NotNull(weight), matrix)], null);

    /// <summary>
    /// Any function of time. A run holds several results at once, so a returned matrix must not be changed later.
    /// </summary>
    public static TimeOperator General(int size, Func<double, LinearOperator> matrix)
    {
        Require.NotNull(matrix);
        return General(size, () => matrix);
    }

    /// <summary>
    /// Any function of time, assembled in place. Each call of <paramref name="createAssembler"/> makes a function that
    /// owns one matrix.
    /// </summary>
    internal static TimeOperator General(int size, Func<Func<double, LinearOperator>> createAssembler) =>
        new(Require.AtLeast(size, 0), [], createAssembler);

    /// <summary>A function for one thread, whose result holds until its next call.</summary>
    internal Func<double, LinearOperator> CreateAssembler()
    {
        if (_createAssembler is not null)
        {
            return _createAssembler();
        }

        if (Terms is [{ Weight: null } only])
        {
            return _ => only.Matrix;
        }

        var sum = new OperatorSum([.. Terms.Select(term => term.Matrix)]);
        double[] weights = new double[Terms.Length];
        return time =>
        {
            EvaluateWeights(time, weights);
            sum.SetWeights(weights);
            return sum.Value;
        };
    }

    internal void EvaluateWeights(double time, Span<double> weights)
    {
        for (int j = 0; j < Terms.Length; j++)
        {
            weights[j] = Terms[j].WeightAt(time);
        }
    }

    private static TimeDependence DependenceOf(OperatorTerm[] terms) =>
        terms.Any(term => term.Weight is not null) ? TimeDependence.Separable : TimeDependence.Constant;

    private static Func<double, LinearOperator> SumOf(
        Func<double, LinearOperator> left,
        Func<double, LinearOperator> right
    )
    {
        var sum = new ChangingSum();
        return time => sum.Of([1, 1], [left(time), right(time)]);
    }
}
