using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Watches that M and A, whatever their declared structure, do not change between breakpoints.</summary>
internal sealed class ConstantCoefficients
{
    // More samples refuse more problems before the first step, at an assembly each. Every step is checked as well.
    private const int Samples = 16;

    // The fractional parts of its multiples spread evenly, and fall in step with no period.
    private const double GoldenRatio = 1.618033988749895;

    private readonly ProblemRun _problem;

    // Empty if the matrices are declared constant.
    private readonly WatchedMatrix[] _matrices = [];
    private readonly double[] _probe = [];
    private readonly double[] _product = [];

    public ConstantCoefficients(ProblemRun problem)
    {
        _problem = problem;
        if (problem.Problem.HasConstantMatrices)
        {
            return;
        }

        _matrices =
        [
            new WatchedMatrix("mass", problem.StampedMass, problem.Size),
            new WatchedMatrix("stiffness", problem.StampedStiffness, problem.Size),
        ];
        _probe = [.. Enumerable.Range(1, problem.Size).Select(i => 1 + (i * GoldenRatio % 1))];
        _product = new double[problem.Size];
    }

    /// <summary>
    /// Notes the matrices at the start of the segment and samples the rest of it. Returns a complaint, or null.
    /// </summary>
    public string? Survey()
    {
        foreach (WatchedMatrix matrix in _matrices)
        {
            StampedOperator first = matrix.At(0);
            first.Matrix.Apply(_probe, matrix.FirstProduct);
            matrix.FirstStamp = first.Stamp;
        }

        for (int i = 1; i < Samples; i++)
        {
            if (Check(_problem.Duration * (i * GoldenRatio % 1)) is { } complaint)
            {
                return complaint;
            }
        }

        return Check(_problem.Duration);
    }

    /// <summary>A complaint if a matrix at this time differs from that at the start of the segment, or null.</summary>
    public string? Check(double time)
    {
        foreach (WatchedMatrix matrix in _matrices)
        {
            if (_problem.InAnyProcess(HasChanged(matrix, time)))
            {
                return $"Laguerre needs coefficients that are constant between breakpoints, but the {matrix.Name} "
                    + Invariant($"changes between t = {_problem.Origin} and t = {_problem.Origin + time}. ")
                    + "List its jumps in Breakpoints, or use Bdf or DiscontinuousGalerkin.";
            }
        }

        return null;
    }

    // A matrix-free operator cannot compare its entries and gets a new stamp each time, so its action decides.
    private bool HasChanged(WatchedMatrix matrix, double time)
    {
        StampedOperator now = matrix.At(time);
        if (!_problem.InAnyProcess(now.Stamp != matrix.FirstStamp))
        {
            return false;
        }

        now.Matrix.Apply(_probe, _product);
        return !_product.AsSpan().SequenceEqual(matrix.FirstProduct);
    }

    /// <summary>M or A, with its stamp and its product with the probe at the start of the segment.</summary>
    private sealed class WatchedMatrix(string name, Func<double, StampedOperator> at, int size)
    {
        public string Name => name;

        public Func<double, StampedOperator> At => at;

        public double[] FirstProduct { get; } = new double[size];

        public long FirstStamp { get; set; }
    }
}
