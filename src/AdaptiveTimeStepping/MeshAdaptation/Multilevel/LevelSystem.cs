using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>M u′ + A u = f by linear elements on one mesh. Every node is an unknown; the row of a Dirichlet end says u = g.</summary>
internal sealed class LevelSystem(Diffusion1D equation, TreeMesh mesh, Segment segment, WorkCounters work)
{
    private readonly bool _isConstant = HasConstantMatrices(equation);
    private (RowSumMatrix Mass, RowSumMatrix Stiffness)? _matrices;
    private double _matrixTime;

    public TreeMesh Mesh => mesh;

    public bool LoadVaries { get; } = Vary(equation.Source, equation.Left.Value, equation.Right.Value);

    public static bool HasConstantMatrices(Diffusion1D equation) =>
        !Vary(
            equation.Capacity,
            equation.Conductivity,
            equation.Velocity,
            equation.Reaction,
            equation.Left.Transfer,
            equation.Right.Transfer
        );

    public static double Read(Coefficient coefficient, string name, double x, double time, bool mayBeNegative = true)
    {
        double value = coefficient.ValueAt(x, time);
        return double.IsFinite(value) && (mayBeNegative || value >= 0)
            ? value
            : throw new StepFailureException(
                FailureCause.InvalidData,
                Invariant($"{name} is {value} at x = {x}, t = {time}.")
            )
            {
                ParameterName = name,
            };
    }

    public (RowSumMatrix Mass, RowSumMatrix Stiffness) Matrices(double elapsed)
    {
        if (_matrices is null || (!_isConstant && elapsed != _matrixTime))
        {
            (_matrices, _matrixTime) = (Assemble(segment.DataTime(elapsed)), elapsed);
        }

        return _matrices.Value;
    }

    /// <summary>The factors of shift · M + A.</summary>
    public RowSumFactors Factor(double elapsed, double shift)
    {
        (RowSumMatrix mass, RowSumMatrix stiffness) = Matrices(elapsed);
        work.Factorizations++;
        return new RowSumFactors(stiffness.Plus(shift, mass), equation.Left.Kind == BoundaryKind.Periodic);
    }

    /// <summary>Whether a mode grows at more than the given rate, which a negative pivot of rate · M + A shows. A part with no capacity is negative at any rate, and does not count.</summary>
    public bool GrowsFasterThan(double rate, double elapsed) =>
        Array.Exists(Matrices(elapsed).Stiffness.Sums, sum => sum < 0)
        && !Factor(elapsed, rate).HasPositivePivots
        && Factor(elapsed, 1e12 * rate).HasPositivePivots;

    /// <summary>The rate of the fastest growing mode, or 0 if none grows by a factor e within the span.</summary>
    public double GrowthRate(double span)
    {
        double rate = 0,
            stride = 1 / span;
        for (; GrowsFasterThan(rate + stride, 0); stride *= 2)
        {
            rate += stride;
        }

        for (; rate > 0 && stride > 0.2 / span; stride /= 2)
        {
            rate += GrowsFasterThan(rate + stride, 0) ? stride : 0;
        }

        return rate;
    }

    public double[] Solve(RowSumFactors factors, double[] load)
    {
        work.LinearSolves++;
        return factors.Solve(load);
    }

    public double[] Load(double elapsed)
    {
        double time = segment.DataTime(elapsed);
        double[] load = new double[mesh.Nodes.Length];
        for (int cell = 0; cell < mesh.Cells && !equation.Source.IsZero; cell++)
        {
            double width = mesh.Width(cell);
            foreach ((double place, double weight) in CellQuadrature.Gauss)
            {
                double x = mesh.Nodes[cell] + (place * width);
                double share =
                    weight * width * mesh.Measure(x) * Read(equation.Source, nameof(equation.Source), x, time);
                load[cell] += share * (1 - place);
                load[cell + 1] += share * place;
            }
        }

        foreach ((Boundary end, int node, string name) in Ends())
        {
            double x = mesh.Nodes[node],
                value = Read(end.Value, name, x, time);
            load[node] =
                end.Kind == BoundaryKind.Dirichlet
                    ? value
                    : load[node]
                        + (
                            mesh.Measure(x)
                            * value
                            * (end.Kind == BoundaryKind.Robin ? Read(end.Transfer, name, x, time) : 1)
                        );
        }

        return load;
    }

    /// <summary>Where there is no capacity the state has no memory, and follows from its neighbours and the data.</summary>
    public double[] Consistent(double elapsed, double[] state)
    {
        (RowSumMatrix mass, RowSumMatrix stiffness) = Matrices(elapsed);
        bool isPeriodic = equation.Left.Kind == BoundaryKind.Periodic;
        int first = equation.Left.Kind == BoundaryKind.Dirichlet ? 1 : 0,
            last = mesh.Cells - (equation.Right.Kind == BoundaryKind.Dirichlet ? 1 : 0);
        if (!mass.Sums.AsSpan(first..(last + 1)).Contains(0))
        {
            return state;
        }

        RowSumMatrix matrix = stiffness.Plus(0, mass);
        double[] load = Load(elapsed);
        for (int node = 0; node <= mesh.Cells; node++)
        {
            if (mass.Sums[node] > 0 || (isPeriodic && node % mesh.Cells == 0 && mass.Sums[mesh.Cells - node] > 0))
            {
                matrix.SetDiagonalRow(node, 1);
                load[node] = state[node];
            }
        }

        return Solve(new RowSumFactors(matrix, isPeriodic), load);
    }

    private static bool Vary(params ReadOnlySpan<Coefficient> coefficients)
    {
        bool vary = false;
        foreach (Coefficient coefficient in coefficients)
        {
            vary |= coefficient.Dependence != TimeDependence.Constant;
        }

        return vary;
    }

    private (Boundary End, int Node, string Name)[] Ends() =>
        [(equation.Left, 0, nameof(equation.Left)), (equation.Right, mesh.Cells, nameof(equation.Right))];

    private (RowSumMatrix Mass, RowSumMatrix Stiffness) Assemble(double time)
    {
        work.MatrixAssemblies++;
        RowSumMatrix mass = new(mesh.Nodes.Length),
            stiffness = new(mesh.Nodes.Length);
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            if (mesh.Width(cell) > 0)
            {
                AddCell(cell, time, mass, stiffness);
            }
            else
            {
                AddContact(cell, time, stiffness);
            }
        }

        foreach ((Boundary end, int node, string name) in Ends())
        {
            double x = mesh.Nodes[node];
            stiffness.Sums[node] +=
                mesh.Measure(x)
                * (
                    end.Kind == BoundaryKind.Outflow
                        ? (node == 0 ? -1 : 1) * Read(equation.Velocity, nameof(equation.Velocity), x, time)
                        : Read(end.Transfer, name, x, time, false)
                );
            if (end.Kind == BoundaryKind.Dirichlet)
            {
                mass.SetDiagonalRow(node, 0);
                stiffness.SetDiagonalRow(node, 1);
            }
        }

        return (mass, stiffness);
    }

    private void AddCell(int cell, double time, RowSumMatrix mass, RowSumMatrix stiffness)
    {
        double width = mesh.Width(cell);
        foreach ((double right, double weight) in CellQuadrature.Gauss)
        {
            double left = 1 - right,
                x = mesh.Nodes[cell] + (right * width),
                share = weight * mesh.Measure(x);
            double c = share * width * Read(equation.Capacity, nameof(equation.Capacity), x, time, false);
            double k = share / width * Read(equation.Conductivity, nameof(equation.Conductivity), x, time, false);
            double v = equation.Velocity.IsZero
                ? 0
                : share * Read(equation.Velocity, nameof(equation.Velocity), x, time);
            double r = equation.Reaction.IsZero
                ? 0
                : share * width * Read(equation.Reaction, nameof(equation.Reaction), x, time);
            mass.AddCell(cell, c * left * right, c * left * right, c * left, c * right);
            stiffness.AddCell(
                cell,
                (r * left * right) + (v * right) - k,
                (r * left * right) - (v * left) - k,
                (r * left) + v,
                (r * right) - v
            );
        }
    }

    private void AddContact(int cell, double time, RowSumMatrix stiffness)
    {
        double x = mesh.Nodes[cell],
            area = mesh.Measure(x);
        double conductance = area * equation.Contacts.MinBy(contact => Math.Abs(contact.Position - x))!.Conductance;
        double v = area * Read(equation.Velocity, nameof(equation.Velocity), x, time);
        CellFlux flux = CellFlux.Fitted(conductance, v);
        stiffness.AddCell(cell, -flux.Backward, -flux.Forward, v, -v);
    }
}
