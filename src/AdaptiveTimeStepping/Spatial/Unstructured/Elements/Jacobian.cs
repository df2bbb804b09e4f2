using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The derivative of the map from a reference element to an element of a mesh, at one point. It is kept as its
/// determinant and its inverse.
/// </summary>
internal readonly struct Jacobian
{
    // The rows of the inverse: the gradients of the reference coordinates.
    private readonly Vector3D _first;
    private readonly Vector3D _second;
    private readonly Vector3D _third;

    /// <param name="nodes">The positions of the element's nodes.</param>
    /// <param name="slopes">The gradients of their basis functions in the reference element.</param>
    /// <param name="dimensions">Those of the element.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Jacobian(ReadOnlySpan<Vector3D> nodes, ReadOnlySpan<Vector3D> slopes, int dimensions)
    {
        Vector3D alongFirst = default;
        Vector3D alongSecond = default;
        Vector3D alongThird = dimensions == 2 ? new Vector3D(0, 0, 1) : default;
        for (int i = 1; i < nodes.Length; i++)
        {
            // Differences keep their digits in a mesh that lies far from the origin.
            Vector3D offset = nodes[i] - nodes[0];
            alongFirst += slopes[i].X * offset;
            alongSecond += slopes[i].Y * offset;
            alongThird += slopes[i].Z * offset;
        }

        Vector3D across = alongSecond.Cross(alongThird);
        Determinant = alongFirst.Dot(across);
        double scale = 1 / Determinant;
        _first = scale * across;
        _second = scale * alongThird.Cross(alongFirst);
        _third = scale * alongFirst.Cross(alongSecond);
    }

    public double Determinant { get; }

    /// <summary>The gradient in space of a function that has this gradient in the reference element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Gradient(Vector3D slope) => (slope.X * _first) + (slope.Y * _second) + (slope.Z * _third);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteGradients(ReadOnlySpan<Vector3D> slopes, Span<Vector3D> gradients)
    {
        for (int i = 0; i < slopes.Length; i++)
        {
            gradients[i] = Gradient(slopes[i]);
        }
    }

    /// <summary>The step in the reference element that makes this step in space.</summary>
    public Vector3D ToReference(Vector3D step) => new(_first.Dot(step), _second.Dot(step), _third.Dot(step));
}
