using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>A matrix of any shape in compressed rows, whose columns come in any order.</summary>
internal sealed class SparseRows(int[] starts, int[] columns, double[] values, int width)
{
    public int[] Starts => starts;

    public int[] Columns => columns;

    public double[] Values => values;

    public int Height => starts.Length - 1;

    public int Width => width;

    public static SparseRows Of(SparseOperator matrix) =>
        new([.. matrix.RowStarts], [.. matrix.Columns], matrix.Entries, matrix.Size);

    public ReadOnlySpan<int> ColumnsOf(int row) => columns.AsSpan(starts[row], starts[row + 1] - starts[row]);

    public ReadOnlySpan<double> ValuesOf(int row) => values.AsSpan(starts[row], starts[row + 1] - starts[row]);

    /// <summary>The product of one row with a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int row, double[] x)
    {
        ReadOnlySpan<int> places = ColumnsOf(row);
        ReadOnlySpan<double> entries = ValuesOf(row);
        double sum = 0;
        for (int k = 0; k < places.Length; k++)
        {
            sum += entries[k] * x[places[k]];
        }

        return sum;
    }

    /// <summary>Adds a multiple of its product with a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(double factor, double[] x, double[] result)
    {
        for (int row = 0; row < Height; row++)
        {
            result[row] += factor * Dot(row, x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseRows Times(SparseRows right)
    {
        var product = new SparseRowsBuilder(Height, right.Width, values.Length);
        for (int row = 0; row < Height; row++)
        {
            for (int k = starts[row]; k < starts[row + 1]; k++)
            {
                ReadOnlySpan<int> places = right.ColumnsOf(columns[k]);
                ReadOnlySpan<double> entries = right.ValuesOf(columns[k]);
                for (int j = 0; j < places.Length; j++)
                {
                    product.Add(places[j], values[k] * entries[j]);
                }
            }

            product.EndRow();
        }

        return product.Build();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseRows Transposed()
    {
        int[] ends = new int[width + 1];
        foreach (int column in columns.AsSpan(0, starts[^1]))
        {
            ends[column + 1]++;
        }

        for (int column = 0; column < width; column++)
        {
            ends[column + 1] += ends[column];
        }

        var result = new SparseRows([.. ends], new int[starts[^1]], new double[starts[^1]], Height);
        for (int row = 0; row < Height; row++)
        {
            for (int k = starts[row]; k < starts[row + 1]; k++)
            {
                int place = ends[columns[k]]++;
                (result.Columns[place], result.Values[place]) = (row, values[k]);
            }
        }

        return result;
    }
}
