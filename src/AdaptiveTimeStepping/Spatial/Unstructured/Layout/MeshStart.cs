namespace AdaptiveTimeStepping;

/// <summary>Samples a coefficient at the unknowns of a mesh, as a start or a dose.</summary>
internal static class MeshStart
{
    /// <exception cref="StepFailureException">A value is not finite.</exception>
    public static double[] Sample(MeshLayout layout, NamedCoefficient data, double t)
    {
        double[] values = new double[layout.Unknowns.Nodes.Length];
        if (data.Coefficient.IsUniform)
        {
            Array.Fill(values, data.Rule.Check(data.Coefficient.ValueAt(default(Point), t), x: null, t: null));
            return values;
        }

        var nodes = new PointList(
            layout.Space.Dimensions,
            Array.ConvertAll(layout.Unknowns.Nodes, layout.Space.OwnSide)
        );
        nodes.SampleWhole(data.Coefficient, t, values);
        if (layout.Equation.InitialSampling == InitialSampling.CellAverages)
        {
            Average(layout, data.Coefficient, t, values);
        }
        else if (data.Coefficient.RegionLists.Length > 0 || layout.Form.Stores.Length > 0)
        {
            MixAtInterfaces(layout, data.Coefficient, t, values);
        }

        data.Rule.Check(values, nodes, null);
        return values;
    }

    /// <summary>
    /// A node between regions takes the mean of their values by capacity, which keeps the heat of each. So do the nodes
    /// of a store.
    /// </summary>
    private static void MixAtInterfaces(MeshLayout layout, Coefficient data, double t, double[] values)
    {
        MeshSpace space = layout.Space;
        var averages = new CellAverages(layout.Form, values.Length);
        foreach (MeshSite site in layout.Interior.All)
        {
            foreach (int place in site.Rule.Nodes)
            {
                int node = space.Nodes[site.Element][place];
                if (layout.Unknowns.At[node] is >= 0 and int unknown)
                {
                    // As a difference, a node within one region keeps its value to the last bit.
                    double value = data.ValueAt(Vector3D.Of(space.OwnSide(node)).ToPoint(site.Point.Zone), t);
                    double capacity = layout.Form.Capacity.ValueAt(site.Point, t, _ => value);
                    averages.Add(unknown, site.Share(place, isLumped: true), capacity, value - values[unknown]);
                }
            }
        }

        double[] changes = new double[values.Length];
        averages.CopyTo(changes);
        VectorMath.AddScaled(1, changes, values);
    }

    private static void Average(
        MeshLayout layout,
        Coefficient data,
        double t,
        double[] values,
        string name = nameof(InitialSampling)
    )
    {
        if (layout.Space.Degree == 2 && !layout.IsLumped)
        {
            throw new ArgumentException(
                $"{name} is CellAverages, which with Degree 2 keeps the content only with LumpedFiniteElements.",
                name
            );
        }

        AdaptiveCubature rule = CellAverages.RuleFor(layout.Form, values);
        var averages = new CellAverages(layout.Form, values.Length);
        for (int element = 0; element < layout.Space.Geometry.Count; element++)
        {
            AddElement(layout, element, point => data.ValueAt(point, t), rule, averages);
        }

        averages.CopyTo(values);
    }

    /// <summary>Each node takes its share as the lumped mass does, by its Bernstein function.</summary>
    private static void AddElement(
        MeshLayout layout,
        int element,
        Func<Point, double> data,
        AdaptiveCubature rule,
        CellAverages averages
    )
    {
        MeshSpace space = layout.Space;
        ElementShape shape = space.Geometry.Shapes[element];
        rule.Integrate(inCube => data(Map(shape.FromCube(inCube).Place).Point), Take);

        void Take(Vector3D inCube, double weight, double value)
        {
            (Vector3D place, double stretch) = shape.FromCube(inCube);
            (Point point, double determinant) = Map(place);
            double volume = weight * stretch * determinant * (space.IsAxisymmetric ? point.X : 1);
            double capacity = averages.CapacityAt(point, value);
            ReadOnlySpan<int> nodes = space.Nodes[element];
            for (int i = 0; i < nodes.Length; i++)
            {
                if (layout.Unknowns.At[nodes[i]] is >= 0 and int unknown)
                {
                    averages.Add(
                        unknown,
                        volume * ElementBasis.Bernstein(shape, space.Degree, i, place),
                        capacity,
                        value
                    );
                }
            }
        }

        (Point Point, double Determinant) Map(Vector3D place)
        {
            (Vector3D position, Jacobian jacobian) = space
                .Geometry.Map(element, stackalloc Vector3D[ElementShape.MostNodes])
                .At(place);
            return (position.ToPoint(space.Mesh.Zones[element]), jacobian.Determinant);
        }
    }
}
