using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace AdaptiveTimeStepping;

/// <summary>
/// Bounds what a Krylov space may have missed of a part of the data that is tiny now and grows. Two solutions on such a
/// space agree with each other, and both lack that part.
/// </summary>
/// <remarks>
/// The error of a mode that grows at the rate μ is the Laplace transform at μ of the residual, times e^(μt).
/// For a load c that transform is the residual of (I − (1 − γμ)Z) x = c, solved on the space.
/// It falls fast as the space grows, unless such a mode is in the data, and then the space takes the mode up.
/// </remarks>
internal sealed class HiddenGrowth
{
    // A weight's largest value is taken from so many intervals of each piece.
    private const int WeightIntervals = 7;

    private readonly Matrix<double> _system;
    private readonly LU<double> _factors;
    private readonly double _gammaTimesRate;
    private readonly double _amplification;

    /// <param name="space">The space.</param>
    /// <param name="size">How many of its vectors the solution evolves on.</param>
    /// <param name="rate">The fastest growth.</param>
    /// <param name="stepSize">The length of the step.</param>
    public HiddenGrowth(KrylovSpace space, int size, double rate, double stepSize)
    {
        // The transform is taken a little beyond the rate, where a mode that the space does hold gives it no pole.
        double beyond = rate + (1 / stepSize);
        _gammaTimesRate = space.Gamma * beyond;
        _amplification = Math.Exp(beyond * stepSize) / _gammaTimesRate;
        _system = CreateMatrix.DenseIdentity<double>(space.Columns.Count + space.Width, size);
        for (int j = 0; j < size; j++)
        {
            for (int i = 0; i < space.Columns[j].Length; i++)
            {
                _system[i, j] -= (1 - _gammaTimesRate) * space.Columns[j][i];
            }
        }

        _factors = _system.SubMatrix(0, size, 0, size).LU();
    }

    /// <summary>The coordinates of the largest error that growth can make of the start, and of each load.</summary>
    public IEnumerable<double[]> Errors(double[] start, IReadOnlyList<double[]> loads, LoadPiece[] weights)
    {
        // The coordinates at the start act like a load of about γμ times them.
        yield return ErrorOf(start, _gammaTimesRate);
        for (int load = 0; load < loads.Count; load++)
        {
            yield return ErrorOf(loads[load], LargestWeight(weights, load));
        }
    }

    private static double LargestWeight(LoadPiece[] pieces, int load)
    {
        double largest = 0;
        foreach (LoadPiece piece in pieces)
        {
            for (int k = 0; k <= WeightIntervals; k++)
            {
                largest = Math.Max(largest, Math.Abs(TaylorSum(piece.Derivatives[load], (double)k / WeightIntervals)));
            }
        }

        return largest;
    }

    private static double TaylorSum(double[] derivatives, double fraction)
    {
        double sum = 0;
        for (int k = derivatives.Length - 1; k >= 0; k--)
        {
            sum = derivatives[k] + (sum * fraction / (k + 1));
        }

        return sum;
    }

    private double[] ErrorOf(double[] load, double weight)
    {
        Vector<double> padded = CreateVector.Dense(_system.RowCount, i => load.ElementAtOrDefault(i));
        Vector<double> residual = padded - (_system * _factors.Solve(padded.SubVector(0, _system.ColumnCount)));

        // On the vectors that evolve the residual is zero but for rounding.
        residual.ClearSubVector(0, _system.ColumnCount);
        return (_amplification * weight * residual).ToArray();
    }
}
