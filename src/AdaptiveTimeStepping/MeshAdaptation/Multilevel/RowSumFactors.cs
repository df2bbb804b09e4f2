namespace AdaptiveTimeStepping;

/// <summary>
/// Gaussian elimination on the row sums, after Grassmann, Taksar and Heyman. With periodic ends, the first and last
/// rows are added and their unknowns are one.
/// </summary>
internal sealed class RowSumFactors
{
    private readonly RowSumMatrix _matrix;
    private readonly double[] _inversePivots;
    private readonly double[] _multipliers;

    // For periodic ends: 1 less the response to the value 1 at both ends, and the joined row applied to that response.
    private readonly double[]? _deficit;
    private readonly double _corner;

    public RowSumFactors(RowSumMatrix matrix, bool isPeriodic)
    {
        _matrix = matrix;
        _inversePivots = new double[matrix.Sums.Length];
        _multipliers = new double[matrix.Sums.Length];
        Eliminate(isPeriodic);
        if (isPeriodic)
        {
            _deficit = [.. matrix.Sums];
            SolveInterior(_deficit);
            _corner = matrix.Sums[0] + matrix.Sums[^1] - JoinedRowTimes(_deficit);
        }
    }

    public bool HasPositivePivots => _corner >= 0 && Array.TrueForAll(_inversePivots, inverse => inverse > 0);

    /// <summary>Overwrites the load with the solution, and returns it.</summary>
    public double[] Solve(double[] load)
    {
        if (_deficit is null)
        {
            Substitute(load, 0);
            return load;
        }

        double joined = load[0] + load[^1];
        SolveInterior(load);
        double end = (joined - JoinedRowTimes(load)) / _corner;
        for (int i = 0; i < load.Length; i++)
        {
            load[i] += end * (1 - _deficit[i]);
        }

        return load;
    }

    // Periodic ends are held here, and their value is found afterwards.
    private void Eliminate(bool isPeriodic)
    {
        RowSumMatrix matrix = _matrix;
        int last = _inversePivots.Length - 1;
        double sum = 0;
        for (int i = 0; i <= last; i++)
        {
            bool isEnd = i == 0 || i == last;
            if (isPeriodic && isEnd)
            {
                sum = 1;
                _inversePivots[i] = 1;
                continue;
            }

            _multipliers[i] = i == 0 ? 0 : matrix.Lower[i] * _inversePivots[i - 1];
            sum = matrix.Sums[i] - (_multipliers[i] * sum);
            _inversePivots[i] = 1 / (sum - matrix.Upper[i]);
            if (!double.IsFinite(_inversePivots[i]))
            {
                throw new StepFailureException(FailureCause.SingularMatrix, "The matrix of a step is singular.");
            }
        }
    }

    /// <summary>The sum of the first and last rows, applied to values that are zero at both ends.</summary>
    private double JoinedRowTimes(double[] values) => (_matrix.Upper[0] * values[1]) + (_matrix.Lower[^1] * values[^2]);

    private void SolveInterior(double[] load)
    {
        load[0] = 0;
        load[^1] = 0;
        Substitute(load, 1);
    }

    private void Substitute(double[] load, int first)
    {
        double[] upper = _matrix.Upper;
        double carried = 0;
        for (int i = 0; i < load.Length; i++)
        {
            carried = load[i] - (_multipliers[i] * carried);
            load[i] = carried;
        }

        carried = 0;
        for (int i = load.Length - 1; i >= first; i--)
        {
            carried = (load[i] * _inversePivots[i]) - (upper[i] * _inversePivots[i] * carried);
            load[i] = carried;
        }
    }
}
