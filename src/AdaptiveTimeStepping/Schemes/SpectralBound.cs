using System.Numerics.Tensors;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>An upper bound on the spectral radius of M⁻¹A in one run, found again only when a matrix changes.</summary>
internal sealed class SpectralBound
{
    // Power iteration approaches the radius from below, so its estimate is raised by this factor.
    private const double Safety = 1.2;

    // The growth in one iteration oscillates if the largest eigenvalues are complex, so the largest of the last few
    // counts.
    private const int CountedIterations = 8;

    // Knuth's linear congruential generator for MMIX.
    private const ulong RandomMultiplier = 6364136223846793005;
    private const ulong RandomIncrement = 1442695040888963407;

    private readonly ProblemRun _problem;
    private readonly SpectralRadius _method;
    private readonly double[] _vector;
    private double[]? _product;
    private (long Mass, long Stiffness)? _stamps;
    private double _bound;

    /// <exception cref="ArgumentException">Gershgorin's bound is asked for and does not apply.</exception>
    public SpectralBound(ProblemRun problem, SpectralRadius method)
    {
        _problem = problem;
        _method = method;
        _vector = method.Bound is null ? new double[problem.Size] : [];
        if (method == SpectralRadius.Gershgorin && Gershgorin(0) is null)
        {
            throw new ArgumentException(
                "SpectralRadius.Gershgorin needs a diagonal mass and a stiffness whose entries are known. "
                    + "Use SpectralRadius.PowerIteration or SpectralRadius.AtMost.",
                nameof(problem)
            );
        }
    }

    /// <summary>The bound at a time since the last restart. It is finite, and zero if A is.</summary>
    public double At(double time)
    {
        double dataTime = _problem.Segment.DataTime(time);
        if (_method.Bound is { } given)
        {
            return Check(given(dataTime), dataTime);
        }

        // If the matrices have changed in one process, all must take part in the sums.
        (long, long) stamps = (_problem.StampedMass(time).Stamp, _problem.StampedStiffness(time).Stamp);
        if (_problem.InAnyProcess(stamps != _stamps))
        {
            double? rowSumBound = _method == SpectralRadius.PowerIteration ? null : Gershgorin(time);
            _bound = Check(rowSumBound ?? PowerIteration(time), dataTime);
            _stamps = stamps;
        }

        return _bound;
    }

    private static double Check(double bound, double time)
    {
        if (bound < 0 || !double.IsFinite(bound))
        {
            string message = Invariant($"The bound on the spectral radius is {bound} at t = {time}.");
            throw new StepFailureException(FailureCause.InvalidData, message);
        }

        return bound;
    }

    /// <summary>Entries of random sign and of a size from 1 to 2, the same in every run.</summary>
    private static void FillAtRandom(Span<double> vector)
    {
        ulong random = 1;
        for (int i = 0; i < vector.Length; i++)
        {
            random = (random * RandomMultiplier) + RandomIncrement;
            double size = 1 + Math.ScaleB(random << 1, -64);
            bool isNegative = (long)random < 0;
            vector[i] = isNegative ? -size : size;
        }
    }

    /// <summary>The largest absolute row sum of M⁻¹A, or null if it cannot be read.</summary>
    private double? Gershgorin(double time)
    {
        if (_problem.Mass(time) is not DiagonalOperator mass)
        {
            return null;
        }

        if (!_problem.Stiffness(time).TryGetAbsoluteRowSums(_vector))
        {
            return null;
        }

        TensorPrimitives.Divide(_vector, mass.Diagonal, _vector);
        return _problem.Problem.InnerProduct.Largest(VectorMath.MaxMagnitude(_vector));
    }

    private double PowerIteration(double time)
    {
        InnerProduct sums = _problem.Problem.InnerProduct;
        _product ??= new double[_vector.Length];

        // Each search starts afresh: the last eigenvector may vanish just where the coefficients have since grown.
        FillAtRandom(_vector);

        // A mode starts with a share of about 1/√n. In each iteration it gains the safety factor on the modes that the
        // factor would not cover.
        int iterationsToDominate = (int)(Math.Log(1 + sums.Total(_vector.Length)) / (2 * Math.Log(Safety)));
        double largest = 0;
        for (int left = (2 * CountedIterations) + iterationsToDominate; left > 0; left--)
        {
            double before = Math.Sqrt(sums.EuclideanDot(_vector, _vector));
            _problem.Stiffness(time).Apply(_vector, _product);
            _problem.SolveMass(time, _product, _vector);
            double scale = sums.Largest(VectorMath.MaxMagnitude(_vector));
            if (scale is 0 or double.PositiveInfinity)
            {
                return scale;
            }

            TensorPrimitives.Divide(_vector, scale, _vector);
            if (left <= CountedIterations)
            {
                double after = scale * Math.Sqrt(sums.EuclideanDot(_vector, _vector));
                largest = Math.Max(largest, after / before);
            }
        }

        return Safety * largest;
    }
}
