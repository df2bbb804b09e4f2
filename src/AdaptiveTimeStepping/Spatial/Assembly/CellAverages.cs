using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// Collects the mean of some data around each unknown, by capacity or, where there is none, by volume.
/// </summary>
internal sealed class CellAverages
{
    private readonly Coefficient _capacity;
    private readonly double _time;

    // For each unknown, the two sums of its weights, and of its weights times the data.
    private readonly (double Weight, double Sum)[] _byCapacity;
    private readonly (double Weight, double Sum)[] _byVolume;

    /// <param name="form">The equation.</param>
    /// <param name="atNodes">The data at the unknowns.</param>
    /// <param name="time">When to read the capacity.</param>
    public CellAverages(WeakForm form, ReadOnlySpan<double> atNodes, double time)
    {
        // A capacity that depends on the solution, or on other fields, has no value before there is one.
        _capacity = form.Capacity.IsNonlinear ? 1 : form.Capacity;
        _time = time;
        _byCapacity = new (double, double)[atNodes.Length];
        _byVolume = new (double, double)[atNodes.Length];
        Cubature = new AdaptiveCubature(
            form.Transports.Length,
            TensorPrimitives.Max(atNodes) - TensorPrimitives.Min(atNodes)
        );
    }

    public AdaptiveCubature Cubature { get; }

    /// <summary>
    /// Replaces the values at the unknowns of a line or a grid by their means over the control volumes.
    /// </summary>
    public static void OnLattice(IFixedDomain domain, Lattice lattice, Func<Point, double> data, Span<double> values)
    {
        var averages = new CellAverages(domain.Form, values, time: 0);
        for (int node = 0; node < lattice.NodeCount; node++)
        {
            if (domain.UnknownAt(node) is >= 0 and int unknown)
            {
                foreach (Vector3D reach in lattice.HalfCellsAt(node))
                {
                    averages.AddBox(unknown, lattice, Vector3D.Of(lattice.Position(node)), reach, data);
                }
            }
        }

        averages.CopyTo(values);
    }

    public double CapacityAt(Point point) => _capacity.ValueAt(point, _time);

    public void Add(int unknown, double volume, double capacity, double value)
    {
        _byVolume[unknown].Weight += volume;
        _byVolume[unknown].Sum += volume * value;
        _byCapacity[unknown].Weight += volume * capacity;
        _byCapacity[unknown].Sum += volume * capacity * value;
    }

    public void CopyTo(Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            (double weight, double sum) = _byCapacity[i].Weight > 0 ? _byCapacity[i] : _byVolume[i];
            values[i] = sum / weight;
        }
    }

    private void AddBox(int unknown, Lattice lattice, Vector3D corner, Vector3D reach, Func<Point, double> data)
    {
        double volume = Math.Abs(
            Enumerable.Range(0, lattice.Dimensions).Aggregate(1.0, (product, axis) => product * reach[axis])
        );
        Mesh1D alongX = lattice.MeshAlong(0);
        double capacity = CapacityAt(PointAt(new Vector3D(0.5, 0.5, 0.5)));
        Cubature.Integrate(
            place => data(PointAt(place)),
            (place, weight, value) => Add(unknown, weight * volume * alongX.Area(PointAt(place).X), capacity, value)
        );

        Point PointAt(Vector3D place) => (corner + place.Times(reach)).ToPoint();
    }
}
