namespace AdaptiveTimeStepping;

/// <summary>L₂ projection onto one mesh, with given values at its Dirichlet ends.</summary>
internal sealed class LevelProjection
{
    private readonly TreeMesh _mesh;
    private readonly RowSumFactors _factors;
    private readonly int[] _held;

    public LevelProjection(Diffusion1D equation, TreeMesh mesh)
    {
        _mesh = mesh;
        _held =
        [
            .. new[] { 0, mesh.Cells }.Where(node =>
                (node == 0 ? equation.Left : equation.Right).Kind == BoundaryKind.Dirichlet
            ),
        ];
        var mass = new RowSumMatrix(mesh.Nodes.Length);
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            foreach ((double place, double weight) in CellQuadrature.Gauss)
            {
                double share = weight * mesh.Width(cell) * mesh.Measure(mesh.Nodes[cell] + (place * mesh.Width(cell)));
                mass.AddCell(
                    cell,
                    share * place * (1 - place),
                    share * place * (1 - place),
                    share * (1 - place),
                    share * place
                );
            }
        }

        Array.ForEach(_held, node => mass.SetDiagonalRow(node, 1));
        _factors = new RowSumFactors(mass, equation.Left.Kind == BoundaryKind.Periodic);
    }

    /// <summary>Projects a function from another mesh. Dirichlet ends keep their values, or take those at the ends of <paramref name="ends"/>.</summary>
    public double[] Of(TreeMesh from, double[] values, double[]? ends = null)
    {
        double[] nodes = _mesh.Nodes,
            result = new double[nodes.Length],
            load = new double[nodes.Length];
        for (int cell = 0, first = 0; cell < _mesh.Cells; cell++)
        {
            if (_mesh.Width(cell) == 0)
            {
                continue;
            }

            while (from.Nodes[first + 1] <= nodes[cell])
            {
                first++;
            }

            int last = first;
            while (from.Nodes[last + 1] < nodes[cell + 1])
            {
                last++;
            }

            (result[cell], result[cell + 1]) = (
                from.ValueIn(first, values, nodes[cell]),
                from.ValueIn(last, values, nodes[cell + 1])
            );

            // Only what the interpolant misses is projected, and it misses something only where cells were joined.
            for (int part = first; part <= last && last > first; part++)
            {
                foreach ((double place, double weight) in CellQuadrature.Gauss)
                {
                    double offset = from.Nodes[part] - nodes[cell] + (place * from.Width(part)),
                        right = offset / _mesh.Width(cell);
                    double missed =
                        double.Lerp(values[part], values[part + 1], place)
                        - double.Lerp(result[cell], result[cell + 1], right);
                    missed *= weight * from.Width(part) * _mesh.Measure(nodes[cell] + offset);
                    load[cell] += missed * (1 - right);
                    load[cell + 1] += missed * right;
                }
            }
        }

        Array.ForEach(_held, node => load[node] = ends is null ? 0 : ends[node == 0 ? 0 : ^1] - result[node]);
        VectorMath.AddScaled(1, _factors.Solve(load), result);
        return result;
    }

    /// <summary>Projects a function that is read on the lattice, and gives the square of the error on each cell.</summary>
    public (double[] Values, double[] Errors) Of(Func<double, double> function, double[] ends)
    {
        double[] values = new double[_mesh.Nodes.Length],
            errors = new double[_mesh.Cells];
        List<(int Cell, double Place, double Weight, double Value)> samples = [];
        for (int cell = 0; cell < _mesh.Cells; cell++)
        {
            for (int i = 0, size = CellQuadrature.LatticeSize(_mesh, cell); i < size; i++)
            {
                (double x, double place, double weight) = CellQuadrature.LatticePoint(_mesh, cell, i, size);
                double value = function(x);
                samples.Add((cell, place, weight, value));
                values[cell] += weight * value * (1 - place);
                values[cell + 1] += weight * value * place;
            }
        }

        Array.ForEach(_held, node => values[node] = ends[node == 0 ? 0 : ^1]);
        _factors.Solve(values);
        foreach ((int cell, double place, double weight, double value) in samples)
        {
            double error = value - double.Lerp(values[cell], values[cell + 1], place);
            errors[cell] += weight * error * error;
        }

        return (values, errors);
    }
}
