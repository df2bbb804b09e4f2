using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// Collects the mean of some data around each unknown, by capacity or, where there is none, by volume.
/// </summary>
/// <param name="form">The equation.</param>
/// <param name="count">The number of unknowns.</param>
internal sealed class CellAverages(WeakForm form, int count)
{
    // A capacity that changes with time, with other fields or with a gradient is not known before the run has begun.
    private readonly Coefficient _capacity = form switch
    {
        { ConservesStorage: true } => ConservedStates.ScaleOf(form.Capacity),
        { Capacity.Dependence: TimeDependence.Constant }
            when form.Capacity.AsFormula().Variables.All(variable => variable == new Variable(Variable.OwnField)) =>
            form.Capacity,
        _ => 1,
    };

    // For each unknown, the sum of its weights, and that of its weights times the data.
    private readonly (double Weight, double Sum)[] _byCapacity = new (double, double)[count];
    private readonly (double Weight, double Sum)[] _byVolume = new (double, double)[count];

    /// <summary>The rule for data that have these values at the unknowns.</summary>
    /// <exception cref="ArgumentException">The equation cannot be started from averages.</exception>
    public static AdaptiveCubature RuleFor(WeakForm form, ReadOnlySpan<double> atNodes) =>
        form.PhaseChange is null
            ? new AdaptiveCubature(
                form.Transports.Length,
                TensorPrimitives.Max(atNodes) - TensorPrimitives.Min(atNodes)
            )
            : throw Require.Must(
                nameof(InitialSampling),
                "be AtNodes with a PhaseChange, since a mean of u does not keep the latent heat"
            );

    /// <summary>Replaces the values at the unknowns of a line or a grid by their means.</summary>
    /// <param name="domain">The line or the grid.</param>
    /// <param name="lattice">Its nodes.</param>
    /// <param name="data">What is averaged.</param>
    /// <param name="values">The data at the unknowns.</param>
    /// <param name="hasElements">
    /// Whether a node's share is its hat function on a line, and not its control volume.
    /// </param>
    public static void OnLattice(
        IFixedDomain domain,
        Lattice lattice,
        Func<Point, double> data,
        Span<double> values,
        bool hasElements = false
    )
    {
        AdaptiveCubature rule = RuleFor(domain.Form, values);
        var averages = new CellAverages(domain.Form, values.Length);
        Mesh1D radii = lattice.MeshAlong(0);

        // Where nothing is conserved, a box that is centred on the node leaves a straight line as it is.
        bool isCentred = domain.Form.IsNonDivergence;
        (int Unknown, Vector3D Corner, Vector3D Reach, double Size) box = default;
        (Func<Vector3D, double> function, Action<Vector3D, double, double> take) = (
            place => data(PointAt(place)),
            Take
        );
        for (int node = 0; node < lattice.NodeCount; node++)
        {
            (int unknown, Vector3D position) = (domain.UnknownAt(node), Vector3D.Of(lattice.Position(node)));
            if (unknown >= 0 && isCentred)
            {
                Vector3D reach = lattice.CentredReach(node);
                AddBox(unknown, position - reach, 2 * reach);
            }
            else if (unknown >= 0)
            {
                lattice.HalfCellsAt(node).ForEach(half => AddBox(unknown, position, hasElements ? 2 * half : half));
            }
        }

        averages.CopyTo(values);

        void AddBox(int unknown, Vector3D corner, Vector3D reach)
        {
            box = (unknown, corner, reach, Math.Abs(NotZero(reach.X) * NotZero(reach.Y) * NotZero(reach.Z)));
            rule.Integrate(function, take);
        }

        static double NotZero(double reach) => reach == 0 ? 1 : reach;

        Point PointAt(Vector3D place) => (box.Corner + place.Times(box.Reach)).ToPoint();

        void Take(Vector3D place, double weight, double value)
        {
            Point point = PointAt(place);
            double volume = (hasElements ? 1 - place.X : 1) * weight * box.Size;
            (double area, double capacity) = isCentred
                ? (1, 1)
                : (radii.Area(point.X), averages.CapacityAt(point, value));
            averages.Add(box.Unknown, volume * area, capacity, value);
        }
    }

    public double CapacityAt(Point point, double value) =>
        _capacity.IsNonlinear ? _capacity.ValueAt(point, 0, Always(value)) : _capacity.ValueAt(point, 0);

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

    private static Func<Variable, double> Always(double value) => _ => value;
}
