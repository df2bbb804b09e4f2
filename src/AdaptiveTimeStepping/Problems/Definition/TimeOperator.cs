namespace AdaptiveTimeStepping;

/// <summary>M(t) or A(t): a matrix as a function of time, with its structure declared. It is immutable.</summary>
public sealed class TimeOperator
{
    private readonly Func<Func<double, LinearOperator>>? _assembler;

    private TimeOperator(int size, OperatorTerm[] terms, Func<Func<double, LinearOperator>>? assembler)
    {
        Size = size;
        Terms = terms;
        _assembler = assembler;
        Dependence =
            assembler is not null ? TimeDependence.General
            : terms.Any(term => term.Weight is not null) ? TimeDependence.Separable
            : TimeDependence.Constant;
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
        Require.Size(Require.NotNull(right).Size, Require.NotNull(left).Size, nameof(right));
        return left._assembler is null && right._assembler is null
            ? new TimeOperator(left.Size, [.. left.Terms, .. right.Terms], null)
            : General(left.Size, () => SumOf(left.CreateAssembler(), right.CreateAssembler()));
    }

    /// <summary>A matrix that does not change.</summary>
    public static TimeOperator Constant(LinearOperator matrix) =>
        new(Require.NotNull(matrix).Size, [new(null, matrix)], null);

    /// <summary>weight(t) times a constant matrix.</summary>
    public static TimeOperator Scaled(Func<double, double> weight, LinearOperator matrix) =>
        new(Require.NotNull(matrix).Size, [new(Require.NotNull(weight), matrix)], null);

    /// <summary>Any function of time. A run holds several results at once, so a returned matrix must not be changed later.</summary>
    public static TimeOperator General(int size, Func<double, LinearOperator> matrix)
    {
        Require.NotNull(matrix);
        return General(size, () => matrix);
    }

    /// <summary>Any function of time, assembled in place. Each call of <paramref name="assembler"/> makes a function that owns one matrix.</summary>
    internal static TimeOperator General(int size, Func<Func<double, LinearOperator>> assembler) =>
        new(Require.AtLeast(size, 0), [], assembler);

    /// <summary>A function for one thread, whose result holds until its next call.</summary>
    internal Func<double, LinearOperator> CreateAssembler()
    {
        if (_assembler is not null)
        {
            return _assembler();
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

    private static Func<double, LinearOperator> SumOf(
        Func<double, LinearOperator> left,
        Func<double, LinearOperator> right
    )
    {
        LinearOperator[] terms = [];
        OperatorSum? sum = null;
        return time =>
        {
            LinearOperator first = left(time),
                second = right(time);
            if (sum is null || first != terms[0] || second != terms[1])
            {
                sum = new OperatorSum(terms = [first, second]);
            }

            sum.SetWeights([1, 1]);
            return sum.Value;
        };
    }
}

/// <summary>weight(t) · matrix; no weight means 1.</summary>
internal readonly record struct OperatorTerm(Func<double, double>? Weight, LinearOperator Matrix)
{
    public double WeightAt(double time) =>
        StepFailureException.CheckData(Weight?.Invoke(time) ?? 1, "The weight of a matrix term", time);
}
