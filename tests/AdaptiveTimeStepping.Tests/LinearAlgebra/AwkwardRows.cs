namespace AdaptiveTimeStepping.Tests;

/// <summary>What is done to some rows of a diffusion problem.</summary>
public enum RowKind
{
    ZeroMass,
    Penalty,
    Identity,
    Scaled,
    MixedSigns,
}

/// <summary>
/// A random M and A on a line, a ring or a plane, with awkward rows as users' codes export them. The dense entries are
/// what the user gave, and every error is measured against them.
/// </summary>
internal sealed class AwkwardRows
{
    private readonly Random _random;
    private readonly bool _isSymmetric;
    private readonly bool _isPeriodic;

    // The natural size of each unknown. Scaling a column by a factor divides it by that factor.
    private readonly double[] _units;

    /// <param name="seed">Fixes the size and the entries.</param>
    /// <param name="kind">The awkward rows.</param>
    /// <param name="symmetric">Whether each column is treated as its row is, and there is no flow.</param>
    /// <param name="periodic">Whether the last unknown is linked with the first.</param>
    /// <param name="width">If positive, unknowns this far apart are linked too, as in a plane.</param>
    public AwkwardRows(int seed, RowKind kind, bool symmetric, bool periodic = false, int width = 0)
    {
        _random = new Random(seed);
        _isSymmetric = symmetric;
        _isPeriodic = periodic;
        Size = _random.Next(3, 100);
        _units = TridiagonalCases.Values(Size, _ => 1);
        Mass = new double[Size, Size];
        Stiffness = new double[Size, Size];
        double massCoupling = _random.Next(2) / 2.0;
        for (int i = 0; i < Size; i++)
        {
            Stiffness[i, i] += 0.1;
            if (i + 1 < Size || periodic)
            {
                Link(i, (i + 1) % Size, massCoupling);
            }

            if (width > 0 && i + width < Size)
            {
                Link(i, i + width, massCoupling);
            }
        }

        for (int i = 0; i < Size; i++)
        {
            if (i == 0 || i == Size - 1 || _random.Next(4) == 0)
            {
                Spoil(i, kind);
            }
        }
    }

    public int Size { get; }

    public double[,] Mass { get; }

    public double[,] Stiffness { get; }

    /// <summary>Whether a solve is measured with all unknowns alike, and not each against its natural size.</summary>
    public bool MeasuresInGivenUnits { get; init; }

    public double[] RandomVector() => TridiagonalCases.Values(Size, i => _units[i] * ((2 * _random.NextDouble()) - 1));

    public SparseOperator Sparse(double[,] entries) =>
        SolverCases.Sparse(
            Size,
            from i in Enumerable.Range(0, Size)
            from j in Enumerable.Range(0, Size)
            where entries[i, j] != 0
            select (i, j, entries[i, j])
        );

    /// <summary>The corners of a ring come as a term of a sum, which is how a user's matrix can get them.</summary>
    public LinearOperator Tridiagonal(double[,] entries)
    {
        double[] lower = TridiagonalCases.Values(Size - 1, i => entries[i + 1, i]);
        double[] upper = TridiagonalCases.Values(Size - 1, i => entries[i, i + 1]);
        double[] diagonal = TridiagonalCases.Values(Size, i => entries[i, i]);
        var line = new TridiagonalOperator(lower, diagonal, upper);
        if (!_isPeriodic)
        {
            return line;
        }

        int last = Size - 1;
        var corners = new TridiagonalOperator(Size, _isSymmetric, periodic: true) { Rows = new(Size) };
        corners.Lower[last] = corners.ColumnSums[last] = corners.Rows.Sums[0] = entries[0, last];
        corners.Upper[last] = corners.ColumnSums[0] = corners.Rows.Sums[last] = entries[last, 0];
        var sum = new OperatorSum([line, corners]);
        sum.SetWeights([1, 1]);
        return sum.Value;
    }

    /// <summary>(σM + A) x.</summary>
    public double[] Product(double shift, double[] x) =>
        TridiagonalCases.Values(Size, i => Sum(j => ((shift * Mass[i, j]) + Stiffness[i, j]) * x[j]));

    /// <summary>The largest |b − (σM + A) x| of a row, over the row's magnitudes times the largest |x|.</summary>
    public double BackwardError(double shift, double[] x, double[] b)
    {
        double[] product = Product(shift, x);
        double Unit(int i) => MeasuresInGivenUnits ? 1 : _units[i];
        double RowSize(int i) => Sum(j => (Math.Abs(shift * Mass[i, j]) + Math.Abs(Stiffness[i, j])) * Unit(j));
        double largest = TridiagonalCases.Largest(Size, i => x[i] / Unit(i));
        return TridiagonalCases.Largest(Size, i => (b[i] - product[i]) / RowSize(i)) / largest;
    }

    /// <summary>The same for a product with one matrix. A zero row must give exactly zero.</summary>
    public double ProductError(double[,] entries, double[] x, double[] product)
    {
        double RowSize(int i) => Sum(j => Math.Abs(entries[i, j]) * _units[j]) + double.Epsilon;
        return TridiagonalCases.Largest(Size, i => (product[i] - Sum(j => entries[i, j] * x[j])) / RowSize(i));
    }

    private double Sum(Func<int, double> term) => Enumerable.Range(0, Size).Sum(term);

    private void Link(int i, int j, double massCoupling)
    {
        double conductance = 10 + (20 * _random.NextDouble());
        double flow = _isSymmetric ? 0 : 5 * _random.NextDouble();
        double capacity = 0.01 + (0.02 * _random.NextDouble());
        Stiffness[i, i] += conductance + flow;
        Stiffness[j, j] += conductance;
        Stiffness[i, j] -= conductance;
        Stiffness[j, i] -= conductance + flow;
        Mass[i, i] += capacity;
        Mass[j, j] += capacity;
        Mass[i, j] += massCoupling * capacity;
        Mass[j, i] += massCoupling * capacity;
    }

    private void Spoil(int row, RowKind kind)
    {
        switch (kind)
        {
            case RowKind.ZeroMass:
                Scale(Mass, row, 0);
                break;
            case RowKind.Penalty:
                Scale(Mass, row, 0);
                Stiffness[row, row] = Math.Pow(10, _random.Next(8, 31));
                break;
            case RowKind.Identity:
                Scale(Mass, row, 0);
                Scale(Stiffness, row, 0);
                Stiffness[row, row] = 1;
                break;
            default:
                double sign = kind == RowKind.MixedSigns && _random.Next(2) == 0 ? -1 : 1;
                double factor = sign * Math.Pow(10, (30 * _random.NextDouble()) - 15);
                Scale(Mass, row, factor);
                Scale(Stiffness, row, factor);
                _units[row] = _isSymmetric ? 1 / Math.Abs(factor) : 1;
                break;
        }
    }

    private void Scale(double[,] entries, int row, double factor)
    {
        for (int j = 0; j < Size; j++)
        {
            entries[row, j] *= factor;
            entries[j, row] *= _isSymmetric ? factor : 1;
        }
    }
}
