namespace AdaptiveTimeStepping;

/// <summary>The L₂ projection, with weight xᵐ, onto the functions that are linear in each cell and meet the Dirichlet and periodic conditions.</summary>
/// <param name="unknowns">The mesh and its ends.</param>
/// <param name="t">The time at which Dirichlet values are read.</param>
internal sealed class Projection1D(Unknowns1D unknowns, double t)
{
    // A function is integrated on at least this many pieces, so that a coarse mesh does not miss its features.
    private const int LeastPieces = 4096;

    private readonly Mesh1D _mesh = unknowns.Mesh;

    /// <summary>Receives a quadrature point: its cell, its share of that cell, its weight and the value there.</summary>
    private delegate void Visitor(int cell, double share, double weight, double value);

    /// <summary>The nodal values of the projection of a function.</summary>
    public double[] Of(Func<double, double> function) => Solve(visit => Sample(function, visit));

    /// <summary>The nodal values of the projection from another mesh of the same interval. The integrals are exact.</summary>
    public double[] Of(double[] nodes, double[] values) => Solve(visit => Merge(nodes, values, visit));

    /// <summary>The L₂ distance of nodal values on this mesh from a function.</summary>
    public double Distance(double[] own, Func<double, double> function) =>
        Measure(own, visit => Sample(function, visit));

    /// <summary>The L₂ distance of nodal values on this mesh from those on another.</summary>
    public double Distance(double[] own, double[] nodes, double[] values) =>
        Measure(own, visit => Merge(nodes, values, visit));

    private static double Measure(double[] own, Action<Visitor> integrate)
    {
        double sum = 0;
        integrate(
            (cell, share, weight, value) =>
            {
                double difference = value - double.Lerp(own[cell], own[cell + 1], share);
                sum += weight * difference * difference;
            }
        );
        return Math.Sqrt(sum);
    }

    private double[] Solve(Action<Visitor> integrate)
    {
        // What is projected is the difference from the function that has the Dirichlet values and is zero at all other nodes.
        double[] state = new double[unknowns.Count],
            lift = unknowns.Expand(state, t),
            loads = new double[lift.Length];
        integrate(
            (cell, share, weight, value) =>
            {
                double part = weight * (value - double.Lerp(lift[cell], lift[cell + 1], share));
                loads[cell] += part * (1 - share);
                loads[cell + 1] += part * share;
            }
        );
        loads[0] += unknowns.IsPeriodic ? loads[^1] : 0;

        LinearOperator gram = new FiniteElements1D(unknowns).Gram();
        using var solver = new TridiagonalFactors(state.Length, TridiagonalSolver.VectorBits);
        if (!solver.Prepare(1, gram, new DiagonalOperator(state.Length)))
        {
            throw new StepFailureException(
                FailureCause.SingularMatrix,
                "The cells are too small for their volumes to be represented."
            );
        }

        solver.Solve(loads.AsSpan(unknowns.First, state.Length), default, state);
        return unknowns.Expand(state, t);
    }

    private void Sample(Func<double, double> function, Visitor visit)
    {
        int pieces = (LeastPieces + _mesh.Cells - 1) / _mesh.Cells;
        for (int cell = 0; cell < _mesh.Cells; cell++)
        {
            double left = _mesh.Nodes[cell],
                right = _mesh.Nodes[cell + 1];
            for (int j = 0; j < pieces && right > left; j++)
            {
                Piece(
                    cell,
                    double.Lerp(left, right, (double)j / pieces),
                    double.Lerp(left, right, (j + 1.0) / pieces),
                    function,
                    visit
                );
            }
        }
    }

    private void Merge(double[] nodes, double[] values, Visitor visit)
    {
        int other = 0;
        Func<double, double> line = x =>
            double.Lerp(values[other], values[other + 1], (x - nodes[other]) / (nodes[other + 1] - nodes[other]));
        for (int cell = 0; cell < _mesh.Cells; cell++)
        {
            for (double from = _mesh.Nodes[cell], to; from < _mesh.Nodes[cell + 1]; from = to)
            {
                while (nodes[other + 1] <= from)
                {
                    other++;
                }

                to = Math.Min(nodes[other + 1], _mesh.Nodes[cell + 1]);
                Piece(cell, from, to, line, visit);
            }
        }
    }

    private void Piece(int cell, double from, double to, Func<double, double> function, Visitor visit)
    {
        double left = _mesh.Nodes[cell],
            width = _mesh.Nodes[cell + 1] - left;
        for (int q = 0; q < GaussPoints.PerCell; q++)
        {
            double offset = GaussPoints.Shares[q] * (to - from),
                x = from + offset;
            visit(
                cell,
                (from - left + offset) / width,
                GaussPoints.Weights[q] * (to - from) * _mesh.Area(x),
                function(x)
            );
        }
    }
}
