namespace AdaptiveTimeStepping;

/// <summary>
/// M u′ + A u = f on one level, from the parts that the <see cref="Assembler"/> makes. Every node is an unknown, and
/// the row of a held end says u = g, so that the steps carry g′ through the consistent mass matrix.
/// </summary>
internal sealed class LevelSystem
{
    // At this multiple of a rate, the capacity outweighs any growth.
    private const double FarFaster = 1e12;

    // A growth rate is found to about this share of one over the span.
    private const double RateResolution = 0.2;

    private readonly WeakForm _form;
    private readonly LevelDomain _domain;
    private readonly Segment _segment;
    private readonly WorkCounters _work;
    private readonly bool _isConstant;
    private (RowSumMatrix Mass, RowSumMatrix Stiffness)? _matrices;
    private double _matrixTime;

    public LevelSystem(Diffusion1D equation, TreeMesh mesh, Segment segment, WorkCounters work)
    {
        Mesh = mesh;
        _form = WeakForm.Of(equation);
        _domain = new LevelDomain(mesh, equation.Contacts);
        _segment = segment;
        _work = work;
        _isConstant = _form.HasConstantMatrices;
        LoadVaries = _form.LoadVaries;
    }

    public TreeMesh Mesh { get; }

    public bool LoadVaries { get; }

    /// <inheritdoc cref="WeakForm.Source"/>
    public Coefficient Source => _form.Source;

    private bool IsPeriodic => _form.End(0, Side.Left).IsPeriodic;

    private List<IMatrixPart> MassParts => field ??= Assembler.MassParts(_form, _domain);

    private List<IMatrixPart> StiffnessParts => field ??= Assembler.StiffnessParts(_form, _domain);

    private List<LoadPart> LoadParts => field ??= Assembler.LoadParts(_form, _domain);

    public static bool HasConstantMatrices(Diffusion1D equation) => WeakForm.Of(equation).HasConstantMatrices;

    public (RowSumMatrix Mass, RowSumMatrix Stiffness) Matrices(double elapsed)
    {
        bool isStale = !_isConstant && elapsed != _matrixTime;
        if (_matrices is null || isStale)
        {
            double time = _segment.DataTime(elapsed);
            _work.MatrixAssemblies++;
            _matrices = (Assemble(MassParts, time, heldDiagonal: 0), Assemble(StiffnessParts, time, heldDiagonal: 1));
            _matrixTime = elapsed;
        }

        return _matrices.Value;
    }

    public double[] Load(double elapsed)
    {
        double time = _segment.DataTime(elapsed);
        double[] load = new double[Mesh.Nodes.Length];
        foreach (LoadPart part in LoadParts)
        {
            part.AddAt(time, load);
        }

        foreach (BoundaryPart end in _form.Boundaries)
        {
            if (end.HeldValue is { } value)
            {
                int node = Mesh.Line.EndNode(end.Side);
                load[node] = value.CheckedAt(Mesh.Nodes[node], time);
            }
        }

        return load;
    }

    /// <summary>The factors of shift · M + A.</summary>
    public RowSumFactors Factor(double elapsed, double shift)
    {
        (RowSumMatrix mass, RowSumMatrix stiffness) = Matrices(elapsed);
        _work.Factorizations++;
        return new RowSumFactors(stiffness.Plus(shift, mass), IsPeriodic);
    }

    public double[] Solve(RowSumFactors factors, double[] load)
    {
        _work.LinearSolves++;
        return factors.Solve(load);
    }

    /// <summary>
    /// Whether a mode grows at more than the given rate, which a negative pivot of rate · M + A shows.
    /// </summary>
    public bool GrowsFasterThan(double rate, double elapsed)
    {
        bool canGrow = Array.Exists(Matrices(elapsed).Stiffness.Sums, sum => sum < 0);
        if (!canGrow || Factor(elapsed, rate).HasPositivePivots)
        {
            return false;
        }

        // A part with no capacity is negative at any rate, and does not count.
        return Factor(elapsed, FarFaster * rate).HasPositivePivots;
    }

    /// <summary>The rate of the fastest growing mode, or 0 if none grows by a factor e within the span.</summary>
    public double GrowthRate(double span)
    {
        double rate = 0;
        double stride = 1 / span;
        while (GrowsFasterThan(rate + stride, 0))
        {
            rate += stride;
            stride *= 2;
        }

        while (rate > 0 && stride > RateResolution / span)
        {
            if (GrowsFasterThan(rate + stride, 0))
            {
                rate += stride;
            }

            stride /= 2;
        }

        return rate;
    }

    /// <summary>
    /// Where there is no capacity the state has no memory, and follows from its neighbours and the data.
    /// </summary>
    public double[] Consistent(double elapsed, double[] state)
    {
        (RowSumMatrix mass, RowSumMatrix stiffness) = Matrices(elapsed);
        int first = _form.End(0, Side.Left).IsHeld ? 1 : 0;
        int end = Mesh.Nodes.Length - (_form.End(0, Side.Right).IsHeld ? 1 : 0);
        if (!mass.Sums.AsSpan(first..end).Contains(0))
        {
            return state;
        }

        RowSumMatrix matrix = stiffness.Plus(0, mass);
        double[] load = Load(elapsed);
        for (int node = 0; node <= Mesh.Cells; node++)
        {
            if (HasCapacity(mass, node))
            {
                matrix.SetDiagonalRow(node, 1);
                load[node] = state[node];
            }
        }

        return Solve(new RowSumFactors(matrix, IsPeriodic), load);
    }

    // The two ends of a ring are one node.
    private bool HasCapacity(RowSumMatrix mass, int node)
    {
        bool isSeam = IsPeriodic && node % Mesh.Cells == 0;
        int twin = isSeam ? Mesh.Cells - node : node;
        return mass.Sums[node] > 0 || mass.Sums[twin] > 0;
    }

    private RowSumMatrix Assemble(List<IMatrixPart> parts, double time, double heldDiagonal)
    {
        var matrix = new RowSumMatrix(Mesh.Nodes.Length);
        MatrixArrays arrays = matrix.ToArrays();
        foreach (IMatrixPart part in parts)
        {
            part.AddAt(time, arrays);
        }

        foreach (BoundaryPart end in _form.Boundaries)
        {
            if (end.IsHeld)
            {
                matrix.SetDiagonalRow(Mesh.Line.EndNode(end.Side), heldDiagonal);
            }
        }

        return matrix;
    }
}
