using System.Numerics;

namespace AdaptiveTimeStepping.Tests;

/// <summary>A dense square matrix of <see cref="Precise"/> numbers.</summary>
internal sealed class PreciseMatrix(int size) : IEntrySink
{
    private readonly double[][] _highs = PaddedRows(size);
    private readonly double[][] _lows = PaddedRows(size);

    public int Size => size;

    public Precise this[int row, int column]
    {
        get => new(_highs[row][column], _lows[row][column]);
        set => (_highs[row][column], _lows[row][column]) = value;
    }

    public void Add(int row, int column, double value) => this[row, column] += value;

    public Precise[] Times(Precise[] vector)
    {
        var product = new Precise[size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                product[i] += this[i, j] * vector[j];
            }
        }

        return product;
    }

    public PreciseMatrix Squared()
    {
        var square = new PreciseMatrix(size);
        for (int i = 0; i < size; i++)
        {
            for (int k = 0; k < size; k++)
            {
                square.AddRow(i, this[i, k], this, k);
            }
        }

        return square;
    }

    /// <summary>
    /// Replaces <paramref name="right"/> by this matrix's inverse times it, by Gauss–Jordan elimination on rows of like
    /// size. It destroys this matrix.
    /// </summary>
    public void SolveInPlace(PreciseMatrix right)
    {
        for (int k = 0; k < size; k++)
        {
            int pivot = Enumerable.Range(k, size - k).MaxBy(i => Math.Abs(_highs[i][k]) / _highs[i].Max(Math.Abs));
            SwapRows(k, pivot);
            right.SwapRows(k, pivot);
            foreach (int i in Enumerable.Range(0, size).Where(i => i != k))
            {
                Precise multiplier = -this[i, k] / this[k, k];
                AddRow(i, multiplier, this, k);
                right.AddRow(i, multiplier, right, k);
                this[i, k] = 0;
            }
        }

        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                right[i, j] /= this[i, i];
            }
        }
    }

    private static double[][] PaddedRows(int size) =>
        [.. Enumerable.Range(0, size).Select(_ => new double[size + Vector<double>.Count])];

    private void SwapRows(int first, int second)
    {
        (_highs[first], _highs[second]) = (_highs[second], _highs[first]);
        (_lows[first], _lows[second]) = (_lows[second], _lows[first]);
    }

    /// <summary>Adds a multiple of a row of another matrix: the operations of <see cref="Precise"/>, in vectors.</summary>
    private void AddRow(int row, Precise factor, PreciseMatrix other, int otherRow)
    {
        if (factor.High == 0)
        {
            return;
        }

        var factorHigh = new Vector<double>(factor.High);
        for (int j = 0; j < size; j += Vector<double>.Count)
        {
            var entryHigh = new Vector<double>(other._highs[otherRow], j);
            var entryLow = new Vector<double>(other._lows[otherRow], j);
            Vector<double> product = factorHigh * entryHigh;
            Vector<double> low = Vector.FusedMultiplyAdd(factorHigh, entryHigh, -product);
            low += (factorHigh * entryLow) + (factor.Low * entryHigh) + new Vector<double>(_lows[row], j);

            var old = new Vector<double>(_highs[row], j);
            Vector<double> sum = old + product;
            Vector<double> fromProduct = sum - old;
            low += old - (sum - fromProduct) + (product - fromProduct);

            Vector<double> high = sum + low;
            high.CopyTo(_highs[row], j);
            (low - (high - sum)).CopyTo(_lows[row], j);
        }
    }
}
