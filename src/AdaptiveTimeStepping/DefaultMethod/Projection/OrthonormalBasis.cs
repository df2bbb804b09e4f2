using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>A growing set of vectors, orthonormal in xᵀBy for a symmetric positive definite B.</summary>
/// <remarks>If B proves not to be so, a recoverable <see cref="StepFailureException"/> gives up the basis.</remarks>
internal sealed class OrthonormalBasis(LinearOperator metric, InnerProduct innerProduct)
{
    // What is left of a vector below this share of its length is rounding.
    private const double Negligible = 16 * VectorMath.Epsilon;

    // In a definite metric, what is left of a negligible vector is far below this share of its largest entry.
    private const double MostLeftOfNegligible = 1e-6;

    // A smaller candidate could not be scaled to 1 without overflow.
    private const double LeastScale = 1e-300;

    // Two passes of Gram–Schmidt nearly always do.
    private const int MostPasses = 4;

    // If less than this share of the square is left, cancellation calls for a pass over all the vectors after all.
    private const double LeastTrustedSquare = 1e-8;

    private readonly List<double[]> _vectors = [];
    private readonly double[] _image = GC.AllocateUninitializedArray<double>(metric.Size);

    public int Count { get; private set; }

    public ReadOnlySpan<double[]> Vectors => CollectionsMarshal.AsSpan(_vectors)[..Count];

    /// <summary>Where to write the vector for <see cref="Add"/>.</summary>
    public double[] Candidate
    {
        get
        {
            if (_vectors.Count == Count)
            {
                _vectors.Add(GC.AllocateUninitializedArray<double>(metric.Size));
            }

            return _vectors[Count];
        }
    }

    /// <summary>Empties the basis. The arrays are written again unless a solution has kept them.</summary>
    public void Clear(bool areKept)
    {
        Count = 0;
        if (areKept)
        {
            _vectors.Clear();
        }
    }

    /// <summary>Like <see cref="Add"/>, for a candidate in the units of u, whose square could overflow.</summary>
    public double[] AddScaled()
    {
        double scale = innerProduct.Largest(VectorMath.MaxMagnitude(Candidate));
        if (scale < LeastScale)
        {
            return [];
        }

        TensorPrimitives.Multiply(Candidate, 1 / scale, Candidate);
        double[] coordinates = Add(int.MaxValue);
        TensorPrimitives.Multiply(coordinates, scale, coordinates);
        return coordinates;
    }

    /// <summary>Adds the part of <see cref="Candidate"/> that is new.</summary>
    /// <param name="recent">How many of the latest vectors are expected to hold nearly all that is not new.</param>
    /// <param name="trustsRecent">
    /// Whether to leave it at those, as Lanczos does. The basis then loses its orthogonality, which costs a few more
    /// vectors.
    /// </param>
    /// <returns>The candidate's coordinates, one for each vector of the basis as it now is.</returns>
    public double[] Add(int recent, bool trustsRecent = false)
    {
        double[] vector = Candidate;
        double[] coordinates = new double[Count + 1];
        Span<double> allParts = stackalloc double[Count + 1];
        double removed = 0;
        double square = 0;
        int first = Math.Max(Count - recent, 0);
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double squareBefore = Remove(vector, first, allParts[first..]);
            Span<double> parts = allParts[first..Count];
            Span<double> sums = coordinates.AsSpan(first..Count);
            TensorPrimitives.Add(sums, parts, sums);
            double taken = VectorMath.LocalDot(parts, parts);
            removed += taken;
            square = squareBefore - taken;

            // A pass that took away less than it left has left a vector that is orthogonal to rounding.
            bool wasFullPass = first == 0 || trustsRecent;
            if (wasFullPass && !(taken > square))
            {
                break;
            }

            bool keepsToRecent = trustsRecent && square > LeastTrustedSquare * removed;
            first = keepsToRecent ? first : 0;
        }

        if (square <= Negligible * Negligible * removed)
        {
            RequireNegligible(vector, coordinates.AsSpan(0, Count));
            return coordinates[..Count];
        }

        double length = Math.Sqrt(square);
        TensorPrimitives.Multiply(vector, 1 / length, vector);
        coordinates[Count] = length;
        Count++;
        return coordinates;
    }

    /// <summary>
    /// Takes from <paramref name="vector"/> its parts along the vectors from <paramref name="first"/> on, and writes
    /// those to <paramref name="parts"/>, which has room for one more number.
    /// </summary>
    /// <returns>The square of its length before.</returns>
    public double Remove(double[] vector, int first, Span<double> parts)
    {
        ReadOnlySpan<double[]> others = Vectors.Slice(first, parts.Length - 1);
        metric.Apply(vector, _image);
        VectorMath.LocalDots(_image, others, parts);
        parts[^1] = VectorMath.LocalDot(_image, vector);
        innerProduct.Sum(parts);
        VectorMath.Accumulate(vector, -1, parts[..^1], others, vector);
        return parts[^1];
    }

    /// <summary>
    /// A vector of no length, or of a negative square, that is not small shows that B is not definite.
    /// </summary>
    private void RequireNegligible(double[] rest, ReadOnlySpan<double> coordinates)
    {
        VectorMath.Combine(coordinates, Vectors, _image);
        double held = innerProduct.Largest(VectorMath.MaxMagnitude(_image));
        if (innerProduct.Largest(VectorMath.MaxMagnitude(rest)) > Math.Max(MostLeftOfNegligible * held, LeastScale))
        {
            throw new StepFailureException(FailureCause.SingularMatrix, "The mass matrix is not positive definite.");
        }
    }
}
