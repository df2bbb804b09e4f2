namespace AdaptiveTimeStepping;

/// <summary>Σ wⱼ Aⱼ for fixed matrices and changing weights, in the narrowest form that holds all the terms.</summary>
internal sealed class OperatorSum
{
    private readonly LinearOperator[] _terms;

    // For a sum in compressed sparse rows.
    private readonly SparseSum? _sparse;
    private readonly LinearSolver? _preferredSolver;

    // Workspace for a diagonal, tridiagonal or stencil sum: one band of each term that has it, and their weights.
    private readonly double[][] _bands;
    private readonly double[] _bandWeights;

    // The diagonal and the row sums of each term, if the sum is tridiagonal and must keep its own.
    private readonly double[][] _diagonals = [];
    private readonly double[][] _rowSums = [];

    public OperatorSum(LinearOperator[] terms)
    {
        _terms = terms;
        _bands = new double[terms.Length][];
        _bandWeights = new double[terms.Length];
        bool symmetric = terms.All(term => term.IsSymmetric);
        if (CreateBanded(terms, symmetric) is { } banded)
        {
            Value = banded;
            if (TridiagonalRows.AreKeptBy(banded))
            {
                TridiagonalRows[] rows = Array.ConvertAll(terms, TridiagonalRows.Of);
                _diagonals = Array.ConvertAll(rows, term => term.Diagonal);
                _rowSums = Array.ConvertAll(rows, term => term.Sums);
            }
        }
        else if (terms.All(term => term.HasEntries))
        {
            _sparse = new SparseSum();
            _preferredSolver = PreferredSolverOf(terms);
            Value = FormSparse(_sparse, new double[terms.Length]);
        }
        else
        {
            Value = new UnassembledSum(terms, symmetric);
        }
    }

    public LinearOperator Value { get; private set; }

    /// <summary>The solver of the first term that prefers one.</summary>
    public static LinearSolver? PreferredSolverOf(LinearOperator[] terms)
    {
        foreach (LinearOperator term in terms)
        {
            if (term.PreferredSolver is { } solver)
            {
                return solver;
            }
        }

        return null;
    }

    public void SetWeights(ReadOnlySpan<double> weights)
    {
        if (_sparse is not null)
        {
            Value = FormSparse(_sparse, weights);
        }
        else if (Value is UnassembledSum sum)
        {
            weights.CopyTo(sum.Weights);
        }
        else
        {
            // A symmetric matrix keeps its upper bands in the arrays of its lower ones.
            int bands = 1 + (AxesOf(Value) * (Value.IsSymmetric ? 1 : 2));
            for (int band = 0; band < bands; band++)
            {
                CombineBand(band, weights);
            }

            if (Value is TridiagonalOperator { Rows: { } rows })
            {
                VectorMath.Combine(weights, _diagonals, rows.Diagonal);
                VectorMath.Combine(weights, _rowSums, rows.Sums);
            }
        }
    }

    /// <summary>A diagonal, tridiagonal or stencil matrix that can hold the sum, or null if none can.</summary>
    private static LinearOperator? CreateBanded(LinearOperator[] terms, bool symmetric)
    {
        int size = terms[0].Size;
        if (terms.All(term => term is DiagonalOperator))
        {
            return new DiagonalOperator(size);
        }

        if (terms.All(term => term is DiagonalOperator or TridiagonalOperator))
        {
            bool periodic = terms.Any(term => term is TridiagonalOperator { IsPeriodic: true });
            TridiagonalRows? rows = terms.Any(TridiagonalRows.AreKeptBy) ? new TridiagonalRows(size) : null;
            return new TridiagonalOperator(size, symmetric, periodic) { Rows = rows };
        }

        StencilOperator? stencil = terms.OfType<StencilOperator>().FirstOrDefault();
        if (stencil is not null && terms.All(term => term is DiagonalOperator || stencil.IsOnGridOf(term)))
        {
            return new StencilOperator(stencil.Shape, stencil.Periodic, symmetric);
        }

        return null;
    }

    private static int AxesOf(LinearOperator matrix) =>
        matrix switch
        {
            StencilOperator stencil => stencil.Shape.Length,
            TridiagonalOperator => 1,
            _ => 0,
        };

    /// <summary>
    /// Band 0 is the column sums. Then come the lower entries along each axis, and then the upper ones. A diagonal
    /// matrix has only band 0, and gives null for the others.
    /// </summary>
    private static double[]? BandOf(LinearOperator matrix, int band) =>
        (matrix, band) switch
        {
            (DiagonalOperator diagonal, 0) => diagonal.Entries,
            (TridiagonalOperator line, 0) => line.ColumnSums,
            (TridiagonalOperator line, 1) => line.Lower,
            (TridiagonalOperator line, _) => line.Upper,
            (StencilOperator stencil, 0) => stencil.ColumnSums,
            (StencilOperator stencil, _) when band <= stencil.Shape.Length => stencil.Lower[band - 1],
            (StencilOperator stencil, _) => stencil.Upper[band - 1 - stencil.Shape.Length],
            _ => null,
        };

    private void CombineBand(int band, ReadOnlySpan<double> weights)
    {
        int count = 0;
        for (int j = 0; j < _terms.Length; j++)
        {
            if (BandOf(_terms[j], band) is { } entries)
            {
                _bands[count] = entries;
                _bandWeights[count] = weights[j];
                count++;
            }
        }

        VectorMath.Combine(_bandWeights.AsSpan(0, count), _bands, BandOf(Value, band));
    }

    private SparseOperator FormSparse(SparseSum sparse, ReadOnlySpan<double> weights)
    {
        SparseOperator sum = sparse.Form(weights, _terms);
        sum.SolverOfTerms = _preferredSolver;
        sum.Summands ??= new (double, LinearOperator)[_terms.Length];
        for (int j = 0; j < _terms.Length; j++)
        {
            sum.Summands[j] = (weights[j], _terms[j]);
        }

        return sum;
    }
}
