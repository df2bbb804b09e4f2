namespace AdaptiveTimeStepping;

/// <summary>Σ wⱼ Aⱼ for fixed matrices and changing weights, stored in the narrowest form that holds all the terms.</summary>
internal sealed class OperatorSum
{
    private readonly LinearOperator[] _terms;

    public OperatorSum(LinearOperator[] terms)
    {
        _terms = terms;
        int size = terms[0].Size;
        bool symmetric = terms.All(term => term.IsSymmetric);
        Value = terms.All(term => term is DiagonalOperator) ? new DiagonalOperator(size)
            : terms.All(TridiagonalSolver.Handles) ? new TridiagonalOperator(size, symmetric, terms.Any(term => term is TridiagonalOperator { IsPeriodic: true }))
            : new Unassembled(terms, symmetric);
    }

    public LinearOperator Value { get; }

    public void SetWeights(ReadOnlySpan<double> weights)
    {
        if (Value is Unassembled sum)
        {
            weights.CopyTo(sum.Weights);
            return;
        }

        var band = Value as TridiagonalOperator;
        Array.Clear(Sums(Value));
        band?.Lower.AsSpan().Clear();
        band?.Upper.AsSpan().Clear();
        for (int j = 0; j < _terms.Length; j++)
        {
            VectorMath.AddScaled(weights[j], Sums(_terms[j]), Sums(Value));
            if (band is not null && _terms[j] is TridiagonalOperator term)
            {
                VectorMath.AddScaled(weights[j], term.Lower, band.Lower);
                if (!band.IsSymmetric)
                {
                    VectorMath.AddScaled(weights[j], term.Upper, band.Upper);
                }
            }
        }
    }

    private static double[] Sums(LinearOperator matrix) => matrix is TridiagonalOperator band ? band.ColumnSums : ((DiagonalOperator)matrix).Entries;

    private sealed class Unassembled(LinearOperator[] terms, bool symmetric) : LinearOperator(terms[0].Size)
    {
        private readonly double[] _product = new double[terms[0].Size];

        public double[] Weights { get; } = new double[terms.Length];

        public override bool IsSymmetric => symmetric;

        public override void Apply(ReadOnlySpan<double> x, Span<double> result)
        {
            result.Clear();
            for (int j = 0; j < terms.Length; j++)
            {
                terms[j].Apply(x, _product);
                VectorMath.AddScaled(Weights[j], _product, result);
            }
        }
    }
}
