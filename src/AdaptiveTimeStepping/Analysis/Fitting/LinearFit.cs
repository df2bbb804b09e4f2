using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace AdaptiveTimeStepping;

/// <summary>
/// The linear least-squares problem at one point, by the singular values of its Jacobian. The columns are scaled to
/// length 1, so that nothing depends on the units of the parameters.
/// </summary>
internal sealed class LinearFit
{
    // A singular value within this multiple of the tolerance, or below the least, may be nothing but the error of the
    // derivatives.
    private const double RankMargin = 10;
    private const double LeastSingularValue = 1e-7;

    // A parameter has no effect if a change by its scale moves the model's values by less than this share, which may be
    // rounding.
    private const double LeastEffect = 1e-10;

    // Those of the columns. That of a parameter which cannot move, or has no effect, counts as infinite, and so empties
    // its column.
    private readonly double[] _lengths;
    private readonly Svd<double> _svd;
    private readonly int _rank;

    // The residuals along the left singular vectors.
    private readonly Vector<double> _parts;

    /// <param name="point">Where.</param>
    /// <param name="tolerance">The relative accuracy of the Jacobian.</param>
    /// <param name="isFree">Whether a parameter may move.</param>
    public LinearFit(FitPoint point, double tolerance, Func<int, bool> isFree)
    {
        (int rows, int columns) = (point.Jacobian.RowCount, point.Jacobian.ColumnCount);
        _lengths =
        [
            .. point
                .Jacobian.ColumnNorms(2)
                .Select(
                    (length, j) =>
                        isFree(j) && length * point.Scales[j] > LeastEffect * point.Size
                            ? length
                            : double.PositiveInfinity
                ),
        ];

        // The triangle of a QR factorisation has the same singular values, and keeps the decomposition small.
        int height = Math.Max(rows, columns);
        QR<double> qr = Matrix<double>
            .Build.Dense(height, columns, (i, j) => i < rows ? point.Jacobian[i, j] / _lengths[j] : 0)
            .QR(QRMethod.Thin);
        _svd = qr.R.Svd();
        _parts = _svd.U.TransposeThisAndMultiply(
            qr.Q.TransposeThisAndMultiply(Vector<double>.Build.Dense(height, i => i < rows ? point.Residuals[i] : 0))
        );
        _rank = _svd.S.Count(value => value > Math.Max(RankMargin * tolerance, LeastSingularValue));
    }

    /// <summary>The length of the part of the residuals that a change of the parameters could remove.</summary>
    public double Removable => Math.Sqrt(_parts.Take(_rank).Sum(part => part * part));

    public int Rank => _rank;

    /// <summary>The step of Levenberg and Marquardt. It does not move along what the readings cannot see.</summary>
    public double[] Step(double damping) =>
        [
            .. _lengths.Select(
                (length, j) =>
                    Enumerable
                        .Range(0, _rank)
                        .Sum(k => _svd.VT[k, j] * _parts[k] * _svd.S[k] / ((_svd.S[k] * _svd.S[k]) + damping)) / length
            ),
        ];

    /// <summary>An entry of (JᵀJ)⁻¹, over the directions that the readings can see.</summary>
    public double Covariance(int i, int j) =>
        Enumerable.Range(0, _rank).Sum(k => _svd.VT[k, i] * _svd.VT[k, j] / (_svd.S[k] * _svd.S[k]))
        / (_lengths[i] * _lengths[j]);

    /// <summary>An entry of the projector onto the directions that they cannot see.</summary>
    public double Unseen(int i, int j) =>
        Enumerable.Range(_rank, _lengths.Length - _rank).Sum(k => _svd.VT[k, i] * _svd.VT[k, j]);
}
