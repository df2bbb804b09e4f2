namespace AdaptiveTimeStepping;

/// <summary>
/// A mesh that comes from the user's grid by halving cells. A contact is a cell of no width, which is never halved. It
/// is immutable.
/// </summary>
internal sealed class TreeMesh
{
    // A cell is not halved once it is this narrow relative to its position, or once its path has this many bits.
    private const double LeastRelativeWidth = 16 * VectorMath.Epsilon;
    private const int MostPathBits = 120;

    // Room for a few new nodes, so that a small change does not grow the lists.
    private const int Headroom = 16;

    // The way from the coarsest cell to each cell: a leading 1, then a bit for each halving.
    private readonly UInt128[] _paths;
    private readonly Geometry _geometry;

    private TreeMesh(double[] nodes, UInt128[] paths, Geometry geometry)
    {
        Nodes = nodes;
        _paths = paths;
        _geometry = geometry;
    }

    public double[] Nodes { get; }

    public int Cells => _paths.Length;

    /// <summary>The same cells for quadrature and interpolation. Its contacts have no conductances.</summary>
    public Mesh1D Line => field ??= new Mesh1D(Nodes, _geometry, []);

    /// <summary>The next level, on which every cell but a contact is halved.</summary>
    public TreeMesh Fine => field ??= Change(cell => Width(cell) > 0, _ => false);

    /// <summary>The index of each node on the next level.</summary>
    public int[] FineIndex => field ??= CountFineNodes();

    /// <summary>∫ xᵐ dx over each cell.</summary>
    public double[] Volumes => field ??= MeasureVolumes();

    public static TreeMesh Coarsest(double[] nodes, Geometry geometry) =>
        new(nodes, [.. Enumerable.Repeat(UInt128.One, nodes.Length - 1)], geometry);

    public double Width(int cell) => Nodes[cell + 1] - Nodes[cell];

    /// <summary>xᵐ.</summary>
    public double Measure(double x) => Mesh1D.Area(_geometry, x);

    /// <summary>Whether doubles can still tell the quarters of a cell apart.</summary>
    public bool CanSplit(int cell) =>
        Width(cell) > LeastRelativeWidth * Math.Abs(Nodes[cell]) && _paths[cell] >> MostPathBits == 0;

    /// <summary>
    /// Halves cells, and joins cells with the next where the two are halves of one. Returns this mesh if nothing
    /// changes.
    /// </summary>
    public TreeMesh Change(Func<int, bool> split, Func<int, bool> join)
    {
        List<double> nodes = new(Nodes.Length + Headroom) { Nodes[0] };
        List<UInt128> paths = new(Nodes.Length + Headroom);
        bool hasChanged = false;
        for (int cell = 0; cell < Cells; cell++)
        {
            UInt128 path = _paths[cell];
            if (split(cell))
            {
                nodes.Add(Nodes[cell] + (Width(cell) / 2));
                paths.Add(path << 1);
                path = (path << 1) + 1;
                hasChanged = true;
            }
            else if (IsFirstOfTwoHalves(cell) && join(cell))
            {
                path >>= 1;
                hasChanged = true;
                cell++;
            }

            paths.Add(path);
            nodes.Add(Nodes[cell + 1]);
        }

        return hasChanged ? new TreeMesh([.. nodes], [.. paths], _geometry) : this;
    }

    public TreeMesh Refine(Func<int, bool> split) => Change(cell => CanSplit(cell) && split(cell), _ => false);

    /// <summary>The L₂ norm of a piecewise linear function, with xᵐ replaced by its mean on each cell.</summary>
    public double Norm(double[] values)
    {
        double[] volumes = Volumes;
        double sum = 0;
        for (int cell = 0; cell < volumes.Length; cell++)
        {
            double left = values[cell];
            double right = values[cell + 1];
            sum += volumes[cell] * ((left * left) + (left * right) + (right * right));
        }

        return Math.Sqrt(sum / 3);
    }

    /// <summary>The L₂ distance between a function on this mesh and one on the next level.</summary>
    public double Distance(double[] values, double[] fine)
    {
        double[] difference = [.. fine];
        for (int node = 0; node <= Cells; node++)
        {
            difference[FineIndex[node]] -= values[node];
            if (node < Cells && Width(node) > 0)
            {
                difference[FineIndex[node] + 1] -= (values[node] + values[node + 1]) / 2;
            }
        }

        return Fine.Norm(difference);
    }

    /// <summary>The value of a piecewise linear function, from the right at a contact.</summary>
    public double ValueAt(double[] values, double x)
    {
        int index = Array.BinarySearch(Nodes, x);
        int cell = Math.Clamp(index < 0 ? ~index - 1 : index, 0, Cells - 1);
        return ValueIn(Width(cell) > 0 ? cell : cell + 1, values, x);
    }

    public double ValueIn(int cell, double[] values, double x) =>
        values[cell] + ((values[cell + 1] - values[cell]) * ((x - Nodes[cell]) / Width(cell)));

    private bool IsFirstOfTwoHalves(int cell) =>
        UInt128.IsEvenInteger(_paths[cell]) && _paths[cell + 1] == _paths[cell] + 1;

    private int[] CountFineNodes()
    {
        int[] index = new int[Nodes.Length];
        for (int cell = 0; cell < Cells; cell++)
        {
            index[cell + 1] = index[cell] + (Width(cell) > 0 ? 2 : 1);
        }

        return index;
    }

    // Simpson's rule, which is exact for xᵐ.
    private double[] MeasureVolumes()
    {
        double[] volumes = new double[Cells];
        for (int cell = 0; cell < Cells; cell++)
        {
            double middle = Nodes[cell] + (Width(cell) / 2);
            volumes[cell] = Width(cell) * (Measure(Nodes[cell]) + (4 * Measure(middle)) + Measure(Nodes[cell + 1])) / 6;
        }

        return volumes;
    }
}
