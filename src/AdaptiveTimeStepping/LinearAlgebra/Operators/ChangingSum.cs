namespace AdaptiveTimeStepping;

/// <summary>
/// A weighted sum of matrices that is formed again and again, in place while they are the same objects.
/// </summary>
internal sealed class ChangingSum
{
    private LinearOperator[] _terms = [];
    private OperatorSum? _sum;

    /// <summary>Σ weights[j] · terms[j], which holds until the next call.</summary>
    public LinearOperator Of(ReadOnlySpan<double> weights, ReadOnlySpan<LinearOperator> terms)
    {
        if (_sum is null || !terms.SequenceEqual(_terms))
        {
            _terms = terms.ToArray();
            _sum = new OperatorSum(_terms);
        }

        _sum.SetWeights(weights);
        return _sum.Value;
    }
}
