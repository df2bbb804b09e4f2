namespace AdaptiveTimeStepping;

/// <summary>The Jacobian of the nonlinear terms that read by stencils. They add straight to its entries.</summary>
internal sealed class ScatteredJacobian : NodalJacobian
{
    private readonly SparseOperator _matrix;

    public ScatteredJacobian(NonlinearField[] fields, int size, NonlinearTerm[] terms)
        : base(Array.ConvertAll(fields, _ => new MatrixArrays?[fields.Length]))
    {
        _matrix = SparsePattern.Of(size, pattern => WritePattern(fields, terms, pattern));
        foreach ((int row, NonlinearField own) in fields.Index())
        {
            Blocks[row] = Array.ConvertAll(fields, other => new Block(_matrix, own.Places, other.Places));
        }
    }

    public override void Clear() => Array.Clear(_matrix.Entries);

    public override LinearOperator Gather() => _matrix;

    private static void WritePattern(NonlinearField[] fields, NonlinearTerm[] terms, IEntrySink pattern)
    {
        foreach (NonlinearTerm term in terms)
        {
            Differences sites = term.Differences!;
            foreach (Variable variable in term.Formula.Variables)
            {
                var entries = new NodeEntries(pattern, fields[term.Field].Places, fields[variable.Field].Places);
                Stencils reads = sites.StencilsOf(variable);
                for (int site = 0; site < sites.Weights.Length; site++)
                {
                    sites.AddEntries(site, slope: 1, reads, entries);
                }
            }
        }
    }

    /// <summary>The whole matrix, with the rows of one field's nodes and the columns of another's.</summary>
    internal sealed class Block(SparseOperator matrix, int[] rows, int[] columns) : MatrixArrays([], [], [])
    {
        public int[] Rows => rows;

        public int[] Columns => columns;

        public override void Add(int row, int column, double value) => matrix.AddEntry(row, column, value);
    }
}
