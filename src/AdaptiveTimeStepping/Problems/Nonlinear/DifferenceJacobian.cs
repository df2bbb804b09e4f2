namespace AdaptiveTimeStepping;

/// <summary>The Jacobian of a function by one-sided differences, in one run.</summary>
internal sealed class DifferenceJacobian(
    ColumnGroups groups,
    Action<double, ReadOnlySpan<double>, Span<double>> function,
    ErrorNorm norm
)
{
    private readonly SparseOperator _matrix = new(
        [.. groups.Pattern.RowStarts],
        [.. groups.Pattern.Columns],
        new double[groups.Pattern.Columns.Length],
        isSymmetric: false
    );

    private readonly double[] _atValues = new double[groups.Pattern.Size];
    private readonly double[] _atMoved = new double[groups.Pattern.Size];
    private readonly double[] _moved = new double[groups.Pattern.Size];

    /// <summary>The matrix, which holds until the next call.</summary>
    public LinearOperator At(double time, ReadOnlySpan<double> values)
    {
        function(time, values, _atValues);
        values.CopyTo(_moved);
        double largestOfAll = VectorMath.MaxMagnitude(values);

        // An algebraic equation may add a small unknown to large ones, whose rounding a step must stand above.
        double leastScale = norm.SharesRounding ? DifferenceStep.LeastShare * largestOfAll : 0;
        foreach (int[] group in groups.Groups)
        {
            foreach (int column in group)
            {
                double size = norm.ScaleOf(norm.FieldOf(column)).Size;
                double scale = size > 0 ? Math.Max(size, leastScale) : largestOfAll;
                DifferenceStep.Add(values.Slice(column, 1), scale, _moved.AsSpan(column, 1));
            }

            function(time, _moved, _atMoved);
            foreach (int column in group)
            {
                WriteColumn(column, step: _moved[column] - values[column]);
                _moved[column] = values[column];
            }
        }

        VectorMath.ClearNonFinite(_matrix.Entries);
        return _matrix;
    }

    private void WriteColumn(int column, double step)
    {
        foreach ((int row, int index) in groups.EntriesOf[column])
        {
            _matrix.Entries[index] = (_atMoved[row] - _atValues[row]) / step;
        }
    }
}
