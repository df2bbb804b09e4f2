using System.Runtime.Intrinsics;
using Stages = System.Runtime.Intrinsics.Vector256<double>;

namespace AdaptiveTimeStepping;

/// <summary>
/// A tridiagonal A = Σ wⱼ(t) Aⱼ over one step. Its bands are summed for all four stages at once, which costs less than
/// assembling four matrices.
/// </summary>
internal sealed class StageStiffness
{
    private readonly ProblemRun _problem;
    private readonly TridiagonalOperator[] _terms;

    // The weights of the terms at each node of the step, and the products of the terms with one vector.
    private readonly double[][] _weights;
    private readonly double[][] _products;

    // The weights that the bands were summed with.
    private readonly Stages[] _summed;

    public StageStiffness(ProblemRun problem)
    {
        _problem = problem;
        _terms = Array.ConvertAll(problem.Problem.Stiffness.Terms, term => AsTridiagonal(term.Matrix));
        _weights = VectorMath.Allocate(RadauStep.Rule.Nodes.Length, _terms.Length);
        _products = VectorMath.Allocate(_terms.Length, problem.Size);
        _summed = new Stages[_terms.Length];
        Lower = new Stages[problem.Size];
        Upper = Array.TrueForAll(_terms, term => term.IsSymmetric) ? Lower : new Stages[problem.Size];
        ColumnSums = new Stages[problem.Size];
    }

    public Stages[] Lower { get; }

    public Stages[] Upper { get; }

    public Stages[] ColumnSums { get; }

    /// <summary>Whether a matrix is diagonal, or tridiagonal with no corner entries and usable column sums.</summary>
    public static bool IsPlain(LinearOperator matrix) =>
        matrix is DiagonalOperator or TridiagonalOperator { IsPeriodic: false, Rows: null };

    /// <summary>A plain matrix with all three bands.</summary>
    public static TridiagonalOperator AsTridiagonal(LinearOperator matrix)
    {
        if (matrix is not DiagonalOperator diagonal)
        {
            return (TridiagonalOperator)matrix;
        }

        double[] zeros = new double[matrix.Size - 1];
        return new TridiagonalOperator(zeros, diagonal.Entries, zeros);
    }

    /// <summary>Reads the weights in a step, and returns whether that has changed the bands.</summary>
    public bool MoveTo(in TimeStep step)
    {
        double[][] w = _weights;
        for (int node = 0; node < w.Length; node++)
        {
            double time = _problem.Segment.DataTime(step.At(RadauStep.Rule.Nodes[node]));
            _problem.Problem.Stiffness.EvaluateWeights(time, w[node]);
        }

        bool hasChanged = false;
        for (int j = 0; j < _terms.Length; j++)
        {
            Stages weights = Vector256.Create(w[1][j], w[2][j], w[3][j], w[4][j]);
            hasChanged |= weights != _summed[j];
            _summed[j] = weights;
        }

        if (hasChanged)
        {
            SumBands();
        }

        return hasChanged;
    }

    /// <summary>Writes −A x for the start and for each stage.</summary>
    public void ApplyNegated(ReadOnlySpan<double> x, double[][] results)
    {
        ApplyTerms(x);
        Span<double> factors = stackalloc double[_terms.Length];
        for (int node = 0; node < results.Length; node++)
        {
            for (int j = 0; j < factors.Length; j++)
            {
                factors[j] = -_weights[node][j];
            }

            VectorMath.Combine(factors, _products, results[node]);
        }
    }

    /// <summary>Writes the change of A over the step, times x.</summary>
    public void ApplyChange(ReadOnlySpan<double> x, Span<double> result)
    {
        result.Clear();
        for (int j = 0; j < _terms.Length; j++)
        {
            double change = _weights[^1][j] - _weights[0][j];
            if (change != 0)
            {
                _terms[j].Apply(x, _products[j]);
                VectorMath.AddScaled(change, _products[j], result);
            }
        }
    }

    private void ApplyTerms(ReadOnlySpan<double> x)
    {
        for (int j = 0; j < _terms.Length; j++)
        {
            _terms[j].Apply(x, _products[j]);
        }
    }

    private void SumBands()
    {
        _problem.Work.MatrixAssemblies++;
        SumBand(term => term.ColumnSums, ColumnSums);
        SumBand(term => term.Lower, Lower);
        if (Upper != Lower)
        {
            SumBand(term => term.Upper, Upper);
        }
    }

    private void SumBand(Func<TridiagonalOperator, double[]> band, Stages[] sum)
    {
        StageVector.Set(_summed[0], band(_terms[0]), sum);
        for (int j = 1; j < _terms.Length; j++)
        {
            StageVector.Add(_summed[j], band(_terms[j]), sum);
        }
    }
}
