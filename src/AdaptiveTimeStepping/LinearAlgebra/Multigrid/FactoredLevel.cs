using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace AdaptiveTimeStepping;

/// <summary>Solves a multigrid level directly, in double precision, in place of the levels below it.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The factors hold no native memory.")]
internal sealed class FactoredLevel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Factoring the level may take this many operations for each point of the finest one: the time of about one cycle.
    private const double MostFlopsPerFinePoint = 300;

    // Ordering it and forming its matrix take as long again once it has one in this many of the finest level's points.
    private const double LeastSizeRatio = 24;

    private readonly GridLevel<T> _level;
    private readonly StencilOperator _matrix;
    private readonly DiagonalOperator _noMass;
    private readonly BandedFactors _factors;
    private readonly double[] _rightHandSide;
    private readonly double[] _solution;

    public FactoredLevel(GridLevel<T> level)
    {
        _level = level;
        _matrix = new StencilOperator(level.Shape, level.Periodic, level.IsSymmetric);
        _noMass = new DiagonalOperator(_matrix.Size);
        _rightHandSide = new double[_matrix.Size];
        _solution = new double[_matrix.Size];
        CopyMatrix();
        _factors = new BandedFactors(_noMass, _matrix);
    }

    /// <summary>Whether solving a level directly adds little to the cost of the whole hierarchy.</summary>
    public static bool IsCheap(GridLevel<T> level, GridLevel<T> finest) =>
        LeastSizeRatio * level.Size <= finest.Size
        && BandedCost.Predict(level.Shape, level.IsSymmetric).FactorFlops <= MostFlopsPerFinePoint * finest.Size;

    /// <summary>Factors the matrix that the level has just formed, and returns false if that is singular.</summary>
    public bool Prepare()
    {
        CopyMatrix();
        return _factors.Prepare(0, _noMass, _matrix);
    }

    /// <summary>Finds the level's solution from its right-hand side.</summary>
    public void Solve()
    {
        Gather(_level.RightHandSide, _rightHandSide);
        _factors.Solve(_rightHandSide, default, _solution);
        int length = _level.Shape[0];
        for (int row = 0; row < _level.Rows; row++)
        {
            Precision.Narrow(1, _solution.AsSpan(row * length, length), _level.Solution.AsSpan(_level.RowStart(row)));
        }
    }

    private void CopyMatrix()
    {
        Gather(_level.ColumnSums, _matrix.ColumnSums);
        for (int axis = 0; axis < _level.Lower.Length; axis++)
        {
            Gather(_level.Lower[axis], _matrix.Lower[axis]);
            Gather(_level.Upper[axis], _matrix.Upper[axis]);
        }
    }

    /// <summary>Copies an array of the level, without its padding.</summary>
    private void Gather(T[] values, double[] result)
    {
        int length = _level.Shape[0];
        for (int row = 0; row < _level.Rows; row++)
        {
            Precision.Widen<T>(1, values.AsSpan(_level.RowStart(row)), result.AsSpan(row * length, length));
        }
    }
}
