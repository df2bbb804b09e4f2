using System.Numerics;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>The levels of <see cref="Multigrid"/> in one precision. Matrix and vectors are scaled to about 1 on the way in.</summary>
internal sealed class GridHierarchy<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Where the links make up less of the diagonal than this, the smoother needs no coarser grid.
    private const double WeakCoupling = 0.6;

    private readonly List<Coarsening<T>> _coarsenings = [];
    private readonly double[] _row;
    private double _unit;
    private int _depth;

    public GridHierarchy(StencilOperator stiffness, bool symmetric)
    {
        _row = new double[stiffness.Shape[0]];
        GridLevel<T> level = Finest = new([.. stiffness.Shape, 1, 1], [.. stiffness.Periodic, false, false], symmetric);
        foreach ((int axis, int[] kept) in CoarseningPlan.For(stiffness))
        {
            _coarsenings.Add(new(level, axis, kept));
            level = _coarsenings[^1].Coarse;
        }
    }

    public GridLevel<T> Finest { get; }

    public GridLevel<T> Coarsest => _depth == 0 ? Finest : _coarsenings[_depth - 1].Coarse;

    public bool Prepare(double shift, LinearOperator mass, StencilOperator stiffness)
    {
        var linked = mass as StencilOperator;
        double[] masses = linked?.ColumnSums ?? ((DiagonalOperator)mass).Entries;
        _unit = (Math.Abs(shift) * MaxMagnitude(masses)) + MaxMagnitude(stiffness.ColumnSums);
        foreach (double[] links in stiffness.Lower)
        {
            _unit += MaxMagnitude(links);
        }

        Assemble(shift, masses, stiffness.ColumnSums, Finest.Load);
        for (int axis = 0; axis < 3; axis++)
        {
            if (Finest.Shape[axis] > 1)
            {
                Assemble(shift, linked?.Lower[axis], stiffness.Lower[axis], Finest.Lower[axis]);
                if (!Finest.IsSymmetric)
                {
                    Assemble(shift, linked?.Upper[axis], stiffness.Upper[axis], Finest.Upper[axis]);
                }
            }
        }

        Finest.FormDiagonal();
        for (
            _depth = 0;
            _depth < _coarsenings.Count && Coarsest is { LeastDiagonal: > 0, Coupling: > WeakCoupling };
            _depth++
        )
        {
            _coarsenings[_depth].FormCoarseMatrix();
            _coarsenings[_depth].Coarse.FormDiagonal();
        }

        return Coarsest.LeastDiagonal > 0;
    }

    public void Apply(ReadOnlySpan<double> rightHandSide, Span<double> solution)
    {
        double scale = Math.Max(MaxMagnitude(rightHandSide), 1e-300);
        for (int row = 0; row < Finest.Rows; row++)
        {
            Precision.Narrow(
                1 / scale,
                rightHandSide.Slice(row * _row.Length, _row.Length),
                Finest.Load.AsSpan(Finest.RowStart(row))
            );
        }

        Cycle(Finest, 0);
        for (int row = 0; row < Finest.Rows; row++)
        {
            Precision.Widen<T>(
                scale / _unit,
                Finest.Solution.AsSpan(Finest.RowStart(row)),
                solution.Slice(row * _row.Length, _row.Length)
            );
        }
    }

    private void Assemble(double shift, double[]? mass, double[] stiffness, T[] target)
    {
        for (int row = 0; row < Finest.Rows; row++)
        {
            Combine(
                mass is null ? 0 : shift,
                (mass ?? stiffness).AsSpan(row * _row.Length),
                1,
                stiffness.AsSpan(row * _row.Length),
                _row
            );
            Precision.Narrow(1 / _unit, _row, target.AsSpan(Finest.RowStart(row)));
        }
    }

    private void Cycle(GridLevel<T> level, int index)
    {
        level.SmoothFromZero();
        if (index < _depth)
        {
            Coarsening<T> coarsening = _coarsenings[index];
            level.FormResidual();
            coarsening.Restrict();
            Cycle(coarsening.Coarse, index + 1);
            coarsening.Interpolate();
        }

        level.SmoothBack();
    }
}
