namespace AdaptiveTimeStepping;

/// <summary>Σ wⱼ Aⱼ applied a term at a time, for terms whose entries are not all known. One thread uses it.</summary>
internal sealed class UnassembledSum(LinearOperator[] terms, bool symmetric) : LinearOperator(terms[0].Size)
{
    private readonly double[] _product = new double[terms[0].Size];

    public LinearOperator[] Terms => terms;

    public double[] Weights { get; } = new double[terms.Length];

    public override bool IsSymmetric => symmetric;

    public override LinearSolver? PreferredSolver => OperatorSum.PreferredSolverOf(terms);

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
