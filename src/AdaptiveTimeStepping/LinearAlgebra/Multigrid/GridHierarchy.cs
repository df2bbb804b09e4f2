using System.Numerics;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>The levels of <see cref="Multigrid"/> in one precision, and the V-cycle through them.</summary>
/// <remarks>
/// The grids are chosen once, by <see cref="CoarseningPlan"/>. Each Prepare forms the matrices of as many levels as its
/// shift needs. Matrix and vectors are scaled to about 1 on the way in, which keeps them in range of single precision.
/// Very coarse levels lose or short-circuit conductors that run through an insulator, so with one the levels end early,
/// in one that is solved directly.
/// </remarks>
internal sealed class GridHierarchy<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Where the links make up less of the diagonal than this, the smoother needs no coarser grid.
    private const double WeakCoupling = 0.6;

    // The scale of a right-hand side that is zero, or so small that its reciprocal could overflow.
    private const double SmallestScale = 1e-300;

    // Coarsening i leads from level i to level i + 1. The first _depth of them are in use.
    private readonly List<Coarsening<T>> _coarsenings = [];
    private readonly int _rowLength;
    private readonly double[] _rowBuffer;
    private readonly FactoredLevel<T>? _last;
    private double _matrixScale;
    private int _depth;

    public GridHierarchy(StencilOperator stiffness, bool symmetric)
    {
        _rowLength = stiffness.Shape[0];
        _rowBuffer = new double[_rowLength];
        Finest = new GridLevel<T>(stiffness.Shape, stiffness.Periodic, symmetric);
        FormFinestMatrix(shift: 0, mass: stiffness, stiffness);
        GridLevel<T> level = Finest;
        bool hasInsulator = false;
        while (level.Shape is not [1, 1, 1])
        {
            (int axis, int[] kept) = CoarseningPlan.For(level);
            var coarsening = new Coarsening<T>(level, axis, kept);
            hasInsulator = hasInsulator || coarsening.MeetsInsulator();
            if (hasInsulator && FactoredLevel<T>.IsCheap(level, Finest))
            {
                _last = new FactoredLevel<T>(level);
                break;
            }

            coarsening.FormCoarseMatrix();
            _coarsenings.Add(coarsening);
            level = coarsening.Coarse;
        }
    }

    public GridLevel<T> Finest { get; }

    /// <summary>The last level that the prepared matrix uses.</summary>
    public GridLevel<T> Coarsest => _depth == 0 ? Finest : _coarsenings[_depth - 1].Coarse;

    /// <summary>Whether the prepared matrix is solved directly on <see cref="Coarsest"/>.</summary>
    public bool EndsInFactors { get; private set; }

    /// <returns>False if a diagonal entry on some level is not positive.</returns>
    public bool Prepare(double shift, LinearOperator mass, StencilOperator stiffness)
    {
        FormFinestMatrix(shift, mass, stiffness);
        _depth = 0;
        while (_depth < _coarsenings.Count && NeedsCoarserLevel(Coarsest))
        {
            _coarsenings[_depth].FormCoarseMatrix();
            _depth++;
        }

        EndsInFactors = _last is not null && NeedsCoarserLevel(Coarsest) && _last.Prepare();
        return Coarsest.LeastDiagonal > 0;
    }

    /// <summary>One V-cycle from a zero guess.</summary>
    public void Apply(ReadOnlySpan<double> rightHandSide, Span<double> solution)
    {
        double scale = Math.Max(MaxMagnitude(rightHandSide), SmallestScale);
        for (int row = 0; row < Finest.Rows; row++)
        {
            ReadOnlySpan<double> values = rightHandSide.Slice(row * _rowLength, _rowLength);
            Precision.Narrow(1 / scale, values, Finest.RightHandSide.AsSpan(Finest.RowStart(row)));
        }

        Cycle(Finest, 0);
        for (int row = 0; row < Finest.Rows; row++)
        {
            ReadOnlySpan<T> values = Finest.Solution.AsSpan(Finest.RowStart(row));
            Precision.Widen(scale / _matrixScale, values, solution.Slice(row * _rowLength, _rowLength));
        }
    }

    /// <summary>The largest entry of a cycle's result, when each point's right-hand side is its diagonal.</summary>
    public double MeasureAmplification()
    {
        for (int row = 0; row < Finest.Rows; row++)
        {
            int start = Finest.RowStart(row);
            Finest.Diagonal.Slice(start, _rowLength).CopyTo(Finest.RightHandSide.AsSpan(start));
        }

        Cycle(Finest, 0);
        double largest = 0;
        for (int row = 0; row < Finest.Rows; row++)
        {
            Precision.Widen<T>(1, Finest.Solution.AsSpan(Finest.RowStart(row)), _rowBuffer);
            largest = Math.Max(largest, MaxMagnitude(_rowBuffer));
        }

        return largest;
    }

    private static bool NeedsCoarserLevel(GridLevel<T> level) =>
        level.LeastDiagonal > 0 && level.Coupling > WeakCoupling;

    private void Cycle(GridLevel<T> level, int index)
    {
        if (index == _depth && EndsInFactors)
        {
            _last!.Solve();
            return;
        }

        level.PreSmooth();
        if (index < _depth)
        {
            Coarsening<T> coarsening = _coarsenings[index];
            level.FormResidual();
            coarsening.RestrictResidual();
            Cycle(coarsening.Coarse, index + 1);
            coarsening.AddCorrection();
        }

        level.PostSmooth();
    }

    private void FormFinestMatrix(double shift, LinearOperator mass, StencilOperator stiffness)
    {
        var massStencil = mass as StencilOperator;
        double[] massSums = massStencil?.ColumnSums ?? ((DiagonalOperator)mass).Entries;
        _matrixScale = (Math.Abs(shift) * MaxMagnitude(massSums)) + MaxMagnitude(stiffness.ColumnSums);
        foreach (double[] links in stiffness.Lower)
        {
            _matrixScale += MaxMagnitude(links);
        }

        FormEntries(shift, massSums, stiffness.ColumnSums, Finest.ColumnSums);
        for (int axis = 0; axis < GridLevel<T>.Axes; axis++)
        {
            if (Finest.Shape[axis] > 1)
            {
                FormEntries(shift, massStencil?.Lower[axis], stiffness.Lower[axis], Finest.Lower[axis]);
                if (!Finest.IsSymmetric)
                {
                    FormEntries(shift, massStencil?.Upper[axis], stiffness.Upper[axis], Finest.Upper[axis]);
                }
            }
        }

        Finest.FormDiagonal();
    }

    /// <summary>Writes shift · mass + stiffness, scaled, to an array of the finest level. No mass means zero.</summary>
    private void FormEntries(double shift, double[]? mass, double[] stiffness, T[] target)
    {
        double massWeight = mass is null ? 0 : shift;
        mass ??= stiffness;
        for (int row = 0; row < Finest.Rows; row++)
        {
            int start = row * _rowLength;
            Combine(massWeight, mass.AsSpan(start), 1, stiffness.AsSpan(start), _rowBuffer);
            Precision.Narrow(1 / _matrixScale, _rowBuffer, target.AsSpan(Finest.RowStart(row)));
        }
    }
}
