namespace AdaptiveTimeStepping;

/// <summary>Samples a coefficient at the unknowns of a mesh, as a start or a dose.</summary>
internal static class InitialValues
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
            Array.ConvertAll(layout.Unknowns.Nodes, layout.Space.PointOf)
        );
        nodes.SampleWhole(data.Coefficient, t, values);
        if (data.Coefficient.RegionLists.Length > 0)
        {
            MixAtInterfaces(layout, data.Coefficient, t, values);
        }

        data.Rule.Check(values, nodes, null);
        return values;
    }

    /// <summary>
    /// A node between regions takes the mean of their values by capacity, which keeps the heat of each.
    /// </summary>
    private static void MixAtInterfaces(MeshLayout layout, Coefficient data, double t, double[] values)
    {
        MeshSpace space = layout.Space;
        double[] capacities = new double[values.Length];
        double[] excesses = new double[values.Length];
        foreach (MeshSite site in layout.Interior.All)
        {
            foreach (int place in site.Rule.Nodes)
            {
                int node = space.Nodes[site.Element][place];
                int unknown = layout.Unknowns.At[node];
                if (unknown >= 0)
                {
                    double value = data.ValueAt(space.Positions[node].ToPoint(site.Point.Zone), t);
                    double capacity =
                        site.Share(place, isLumped: true) * layout.Form.Capacity.ValueAt(site.Point, t, _ => value);
                    capacities[unknown] += capacity;
                    excesses[unknown] += capacity * (value - values[unknown]);
                }
            }
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] += capacities[i] > 0 ? excesses[i] / capacities[i] : 0;
        }
    }
}
