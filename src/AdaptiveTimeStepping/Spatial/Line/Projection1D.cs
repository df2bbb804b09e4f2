namespace AdaptiveTimeStepping;

/// <summary>
/// The L₂ projection, with weight xᵐ, onto the functions that are linear in each cell and meet the Dirichlet and
/// periodic conditions.
/// </summary>
/// <param name="unknowns">The mesh and its ends.</param>
/// <param name="t">The time at which Dirichlet values are read.</param>
internal sealed class Projection1D(Unknowns1D unknowns, double t)
{
    // A function is integrated on at least this many pieces, so that a coarse mesh does not miss its features.
    private const int LeastPieces = 4096;

    private readonly Mesh1D _mesh = unknowns.Mesh;

    /// <summary>
    /// Receives a quadrature point: its cell, its share of that cell, its weight and the value there.
    /// </summary>
    private delegate void Visitor(int cell, double share, double weight, double value);

    /// <summary>The nodal values of the projection of a function.</summary>
    public double[] Of(Func<double, double> function) => Solve(visit => VisitFunction(function, visit));

    /// <summary>
    /// The nodal values of the projection from another mesh of the same interval. The integrals are exact.
    /// </summary>
    public double[] Of(double[] nodes, double[] values) => Solve(visit => VisitOtherMesh(nodes, values, visit));

    /// <summary>The L₂ distance of nodal values on this mesh from a function.</summary>
    public double Distance(double[] own, Func<double, double> function) =>
        Measure(own, visit => VisitFunction(function, visit));

    /// <summary>The L₂ distance of nodal values on this mesh from those on another.</summary>
    public double Distance(double[] own, double[] nodes, double[] values) =>
        Measure(own, visit => VisitOtherMesh(nodes, values, visit));

    private static double Measure(double[] own, Action<Visitor> integrate)
    {
        double sum = 0;
        integrate(AddSquare);
        return Math.Sqrt(sum);

        void AddSquare(int cell, double share, double weight, double value)
        {
            double difference = value - double.Lerp(own[cell], own[cell + 1], share);
            sum += weight * difference * difference;
        }
    }

    // What is projected is the difference from the lift, which has the held values and is zero at all other nodes.
    private double[] Solve(Action<Visitor> integrate)
    {
        double[] state = new double[unknowns.Count];
        double[] lift = unknowns.Expand(state, t);
        double[] loads = new double[lift.Length];
        integrate(AddLoad);
        if (unknowns.IsPeriodic)
        {
            loads[0] += loads[^1];
        }

        using var solver = new TridiagonalFactors(state.Length, TridiagonalSolver.VectorBits);
        if (!solver.Prepare(1, ElementQuadrature.Gram(unknowns), new DiagonalOperator(state.Length)))
        {
            throw new StepFailureException(
                FailureCause.SingularMatrix,
                "The cells are too small for their volumes to be represented."
            );
        }

        solver.Solve(loads.AsSpan(unknowns.First, state.Length), default, state);
        return unknowns.Expand(state, t);

        void AddLoad(int cell, double share, double weight, double value)
        {
            double part = weight * (value - double.Lerp(lift[cell], lift[cell + 1], share));
            loads[cell] += part * (1 - share);
            loads[cell + 1] += part * share;
        }
    }

    private void VisitFunction(Func<double, double> function, Visitor visit)
    {
        int pieces = (LeastPieces + _mesh.Cells - 1) / _mesh.Cells;
        for (int cell = 0; cell < _mesh.Cells; cell++)
        {
            double left = _mesh.Nodes[cell];
            double right = _mesh.Nodes[cell + 1];
            if (right == left)
            {
                continue;
            }

            for (int j = 0; j < pieces; j++)
            {
                double from = double.Lerp(left, right, (double)j / pieces);
                double to = double.Lerp(left, right, (j + 1.0) / pieces);
                VisitPiece(cell, from, to, function, visit);
            }
        }
    }

    // The pieces lie between the nodes of both meshes, so that the other function is linear on each.
    private void VisitOtherMesh(double[] nodes, double[] values, Visitor visit)
    {
        int other = 0;
        Func<double, double> line = x =>
            double.Lerp(values[other], values[other + 1], (x - nodes[other]) / (nodes[other + 1] - nodes[other]));
        for (int cell = 0; cell < _mesh.Cells; cell++)
        {
            double from = _mesh.Nodes[cell];
            while (from < _mesh.Nodes[cell + 1])
            {
                while (nodes[other + 1] <= from)
                {
                    other++;
                }

                double to = Math.Min(nodes[other + 1], _mesh.Nodes[cell + 1]);
                VisitPiece(cell, from, to, line, visit);
                from = to;
            }
        }
    }

    private void VisitPiece(int cell, double from, double to, Func<double, double> function, Visitor visit)
    {
        double left = _mesh.Nodes[cell];
        double width = _mesh.Nodes[cell + 1] - left;
        for (int q = 0; q < GaussPoints.PerCell; q++)
        {
            double offset = GaussPoints.Shares[q] * (to - from);
            double x = from + offset;
            double weight = GaussPoints.Weights[q] * (to - from) * _mesh.Area(x);
            visit(cell, (from - left + offset) / width, weight, function(x));
        }
    }
}
