namespace AdaptiveTimeStepping;

/// <summary>Σ wⱼ Aⱼ for fixed matrices and changing weights, stored in the narrowest form that holds all the terms.</summary>
internal sealed class OperatorSum
{
    private readonly LinearOperator[] _terms;
    private readonly double[][] _parts;
    private readonly double[] _partWeights;
    private readonly SparseSum? _sparse;

    public OperatorSum(LinearOperator[] terms)
    {
        (_terms, _parts, _partWeights) = (terms, new double[terms.Length][], new double[terms.Length]);
        int size = terms[0].Size;
        bool symmetric = terms.All(term => term.IsSymmetric);
        StencilOperator? stencil = terms.OfType<StencilOperator>().FirstOrDefault();
        Value =
            terms.All(term => term is DiagonalOperator) ? new DiagonalOperator(size)
            : terms.All(TridiagonalSolver.Handles)
                ? new TridiagonalOperator(
                    size,
                    symmetric,
                    terms.Any(term => term is TridiagonalOperator { IsPeriodic: true })
                )
            : stencil is not null && terms.All(term => term is DiagonalOperator || stencil.IsOnGridOf(term))
                ? new StencilOperator(stencil.Shape, stencil.Periodic, symmetric)
            : terms.All(term => term.HasEntries) ? (_sparse = new SparseSum()).Form(new double[terms.Length], terms)
            : new Unassembled(terms, symmetric);
    }

    public LinearOperator Value { get; private set; }

    public void SetWeights(ReadOnlySpan<double> weights)
    {
        if (_sparse is not null)
        {
            Value = _sparse.Form(weights, _terms);
        }
        else if (Value is Unassembled sum)
        {
            weights.CopyTo(sum.Weights);
        }
        else
        {
            for (int part = 0; Part(Value, part) is { } target; part++)
            {
                int count = 0;
                for (int j = 0; j < _terms.Length; j++)
                {
                    if (Part(_terms[j], part, evenIfShared: true) is { } entries)
                    {
                        (_parts[count], _partWeights[count++]) = (entries, weights[j]);
                    }
                }

                VectorMath.Combine(_partWeights.AsSpan(0, count), _parts, target);
            }
        }
    }

    /// <summary>The column sums, then the lower entries along each axis, then the upper ones; null past the last.</summary>
    private static double[]? Part(LinearOperator matrix, int part, bool evenIfShared = false) =>
        matrix switch
        {
            DiagonalOperator diagonal => part == 0 ? diagonal.Entries : null,
            TridiagonalOperator band => part switch
            {
                0 => band.ColumnSums,
                1 => band.Lower,
                2 when evenIfShared || !band.IsSymmetric => band.Upper,
                _ => null,
            },
            StencilOperator { Shape.Length: var axes } stencil => part == 0 ? stencil.ColumnSums
            : part <= axes ? stencil.Lower[part - 1]
            : part <= 2 * axes && (evenIfShared || !stencil.IsSymmetric) ? stencil.Upper[part - axes - 1]
            : null,
            _ => null,
        };

    internal sealed class Unassembled(LinearOperator[] terms, bool symmetric) : LinearOperator(terms[0].Size)
    {
        private readonly double[] _product = new double[terms[0].Size];

        public LinearOperator[] Terms => terms;

        public double[] Weights { get; } = new double[terms.Length];

        public override bool IsSymmetric => symmetric;

        internal override LinearSolver? PreferredSolver =>
            terms.Select(term => term.PreferredSolver).FirstOrDefault(solver => solver is not null);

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
