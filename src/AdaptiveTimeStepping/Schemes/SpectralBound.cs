using System.Numerics.Tensors;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>An upper bound on the spectral radius of M⁻¹A in one run, found again only when a matrix changes.</summary>
internal sealed class SpectralBound
{
    private const double Safety = 1.2;

    // The growth in one iteration oscillates if the largest eigenvalues are complex, so the largest of the last few counts.
    private const int CountedIterations = 8;

    private readonly ProblemRun _problem;
    private readonly SpectralRadius _method;
    private readonly double[] _vector;
    private double[]? _product;
    private (long Mass, long Stiffness)? _stamps;
    private double _bound;

    /// <exception cref="ArgumentException">Gershgorin's bound is asked for and does not apply.</exception>
    public SpectralBound(ProblemRun problem, SpectralRadius? method = null)
    {
        (_problem, _method) = (problem, method ?? SpectralRadius.Automatic);
        _vector = _method.Bound is null ? new double[problem.Size] : [];
        if (_method == SpectralRadius.Gershgorin && Gershgorin(0) is null)
        {
            throw new ArgumentException(
                "SpectralRadius.Gershgorin needs a diagonal mass and a stiffness whose entries are known. Use SpectralRadius.PowerIteration or SpectralRadius.AtMost.",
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

        (long, long) stamps = (_problem.StampedMass(time).Stamp, _problem.StampedStiffness(time).Stamp);

        // If the matrices have changed in one process, all must take part in the sums.
        if (_problem.Problem.InnerProduct.Largest(stamps == _stamps ? 0 : 1) > 0)
        {
            double? bound = _method == SpectralRadius.PowerIteration ? null : Gershgorin(time);
            (_bound, _stamps) = (Check(bound ?? PowerIteration(time), dataTime), stamps);
        }

        return _bound;
    }

    private static double Check(double bound, double time) =>
        bound >= 0 && double.IsFinite(bound)
            ? bound
            : throw new StepFailureException(
                FailureCause.InvalidData,
                Invariant($"The bound on the spectral radius is {bound} at t = {time}.")
            );

    private double? Gershgorin(double time)
    {
        if (
            _problem.Mass(time) is not DiagonalOperator mass
            || !_problem.Stiffness(time).TryGetAbsoluteRowSums(_vector)
        )
        {
            return null;
        }

        TensorPrimitives.Divide(_vector, mass.Diagonal, _vector);
        return _problem.Problem.InnerProduct.Largest(VectorMath.MaxMagnitude(_vector));
    }

    // Each search starts afresh: the last eigenvector may vanish just where the coefficients have since grown.
    private double PowerIteration(double time)
    {
        InnerProduct inner = _problem.Problem.InnerProduct;
        _product ??= new double[_vector.Length];
        ulong random = 1;
        for (int i = 0; i < _vector.Length; i++)
        {
            random = (random * 6364136223846793005) + 1442695040888963407;
            _vector[i] = (long)random < 0 ? -1 - Math.ScaleB(random << 1, -64) : 1 + Math.ScaleB(random << 1, -64);
        }

        // A mode starts with a share of about 1/√n, and gains the safety factor in each iteration on those that the factor would not cover.
        int iterations =
            (2 * CountedIterations) + (int)(Math.Log(1 + inner.Total(_vector.Length)) / (2 * Math.Log(Safety)));
        double largest = 0;
        for (int left = iterations; left > 0; left--)
        {
            double before = Math.Sqrt(inner.EuclideanDot(_vector, _vector));
            _problem.Stiffness(time).Apply(_vector, _product);
            _problem.SolveMass(time, _product, _vector);
            double scale = inner.Largest(VectorMath.MaxMagnitude(_vector));
            if (scale is 0 or double.PositiveInfinity)
            {
                return scale;
            }

            TensorPrimitives.Divide(_vector, scale, _vector);
            if (left <= CountedIterations)
            {
                largest = Math.Max(largest, scale * Math.Sqrt(inner.EuclideanDot(_vector, _vector)) / before);
            }
        }

        return Safety * largest;
    }
}
