namespace AdaptiveTimeStepping;

/// <summary>L₂ projection onto one mesh, with given values at its held ends.</summary>
internal sealed class LevelProjection
{
    private readonly TreeMesh _mesh;
    private readonly RowSumFactors _factors;

    // The held ends, counted so that they serve for a vector on any mesh.
    private readonly List<Index> _held = [];

    public LevelProjection(Diffusion1D equation, TreeMesh mesh)
    {
        _mesh = mesh;
        var mass = new RowSumMatrix(mesh.Nodes.Length);
        new LevelQuadrature(mesh.Line).AddProduct(new Samples(1), IntegralKind.Storage, mass.ToArrays());
        if (equation.Left.Condition.HeldValue is not null)
        {
            _held.Add(0);
            mass.SetDiagonalRow(0, 1);
        }

        if (equation.Right.Condition.HeldValue is not null)
        {
            _held.Add(^1);
            mass.SetDiagonalRow(mesh.Cells, 1);
        }

        _factors = new RowSumFactors(mass, equation.Left.Condition.IsPeriodic);
    }

    /// <summary>
    /// Projects a function from another mesh. Held ends keep their values, or take those at the ends of
    /// <paramref name="ends"/>.
    /// </summary>
    public double[] Of(TreeMesh from, double[] values, double[]? ends = null)
    {
        double[] nodes = _mesh.Nodes;
        double[] result = new double[nodes.Length];
        double[] load = new double[nodes.Length];
        int first = 0;
        for (int cell = 0; cell < _mesh.Cells; cell++)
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

            result[cell] = from.ValueIn(first, values, nodes[cell]);
            result[cell + 1] = from.ValueIn(last, values, nodes[cell + 1]);

            // Only what the interpolant misses is projected, and it misses something only where cells were joined.
            if (last > first)
            {
                AddMissed(cell, result, from, values, (first, last), load);
            }
        }

        foreach (Index end in _held)
        {
            load[end] = ends is null ? 0 : ends[end] - result[end];
        }

        VectorMath.AddScaled(1, _factors.Solve(load), result);
        return result;
    }

    /// <summary>
    /// Projects a function that is read on the lattice, and gives the square of the error on each cell.
    /// </summary>
    public (double[] Values, double[] Errors) Of(Func<double, double> function, double[] ends)
    {
        double[] load = new double[_mesh.Nodes.Length];
        List<(int Cell, double Place, double Weight, double Value)> samples = [];
        for (int cell = 0; cell < _mesh.Cells; cell++)
        {
            int size = CellQuadrature.LatticeSize(_mesh, cell);
            for (int i = 0; i < size; i++)
            {
                (double x, double place, double weight) = CellQuadrature.LatticePoint(_mesh, cell, i, size);
                double value = function(x);
                samples.Add((cell, place, weight, value));
                load[cell] += weight * value * (1 - place);
                load[cell + 1] += weight * value * place;
            }
        }

        foreach (Index end in _held)
        {
            load[end] = ends[end];
        }

        double[] values = _factors.Solve(load);
        double[] errors = new double[_mesh.Cells];
        foreach ((int cell, double place, double weight, double value) in samples)
        {
            double error = value - double.Lerp(values[cell], values[cell + 1], place);
            errors[cell] += weight * error * error;
        }

        return (values, errors);
    }

    /// <summary>
    /// Adds the load of what the interpolant on a cell misses of the function on the cells that it joins.
    /// </summary>
    private void AddMissed(
        int cell,
        double[] interpolant,
        TreeMesh from,
        double[] values,
        (int First, int Last) parts,
        double[] load
    )
    {
        double start = _mesh.Nodes[cell];
        for (int part = parts.First; part <= parts.Last; part++)
        {
            for (int q = 0; q < GaussPoints.PerCell; q++)
            {
                double offset = from.Nodes[part] - start + (GaussPoints.Shares[q] * from.Width(part));
                double share = offset / _mesh.Width(cell);
                double value = double.Lerp(values[part], values[part + 1], GaussPoints.Shares[q]);
                double missed = value - double.Lerp(interpolant[cell], interpolant[cell + 1], share);
                double weight = GaussPoints.Weights[q] * from.Width(part) * _mesh.Measure(start + offset);
                load[cell] += missed * weight * (1 - share);
                load[cell + 1] += missed * weight * share;
            }
        }
    }
}
