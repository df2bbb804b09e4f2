namespace AdaptiveTimeStepping;

/// <summary>The flow through held sides of a mesh: whatever closes the balance of their nodes.</summary>
internal sealed class HeldBalance(MeshLayout layout, WeakForm form, FieldContext context)
{
    private readonly MeshSpace _space = layout.Space;
    private readonly int[] _firstTwins = layout.Unknowns.FirstTwins;
    private readonly NodalGains _gains = new(ElementSet.OfAllNodes(layout, layout.HeldLayer), form, context);
    private readonly MeshSites _sides = new(layout.Space, [.. layout.HeldSides]);

    /// <summary>
    /// The flux per unit area that enters at a site on a side, by the gradient in the element behind it.
    /// </summary>
    public static double InflowAt(MeshSite site, MeshProfile profile)
    {
        MeshSpace space = profile.History.Layout.Space;
        var location = new Location(site.Element, site.Rule.Points[site.Index]);
        WeakForm form = profile.History.Form;
        NodeWeight[] basis = space.BasisAt(location);
        Vector3D outward = space.NormalAt(site);
        double inflow = 0;
        foreach ((int axis, Transport transport) in form.Transports.Index())
        {
            double carried = form.IsNonDivergence
                ? 0
                : Read(transport.Velocity.Coefficient) * ValueOf(new Variable(Variable.OwnField));
            double diffused = profile
                .History.Context.CrossFluxes(form, axis)
                .Append((Conductivity: transport.Conductivity.Coefficient, Field: Variable.OwnField, Axis: axis))
                .Sum(driver => Read(driver.Conductivity) * GradientOf(driver.Field)[driver.Axis]);
            inflow -= (carried - diffused) * outward[axis];
        }

        // A law may be undefined just beyond the values that the run has met. The balance then makes up for it.
        return double.IsFinite(inflow) ? inflow : 0;

        double Read(Coefficient data) => data.ValueAt(site.Point, profile.DataTime, ValueOf);

        double ValueOf(Variable variable) => basis.Sum(share => share.Weight * profile.ValuesOf(variable)[share.Node]);

        Vector3D GradientOf(int field) =>
            space.GradientAt(location, node => profile.ValuesOf(new Variable(field))[node]);
    }

    /// <summary>
    /// What enters through some of the held sides. Where a node is on others too, each side first takes what its own
    /// gradient says, and they share the rest by area. So a corner does not mix up two different fluxes.
    /// </summary>
    public double Inflow(MeshProfile profile, Patch[] sides)
    {
        HashSet<Patch> wanted = [.. sides];
        double[] rests = Closing(profile);
        double[] areas = new double[rests.Length];
        double[] wantedAreas = new double[rests.Length];
        double inflow = 0;
        foreach (MeshSite site in _sides.All)
        {
            bool isWanted = wanted.Contains(new Patch(site.Element, site.Rule.Side));
            double byGradient = InflowAt(site, profile);
            inflow += isWanted ? site.Weight * byGradient : 0;
            foreach (int place in site.Rule.Nodes)
            {
                int node = _firstTwins[_space.Nodes[site.Element][place]];
                rests[node] -= site.Share(place, isLumped: false) * byGradient;
                double area = site.Share(place, isLumped: true);
                areas[node] += area;
                wantedAreas[node] += isWanted ? area : 0;
            }
        }

        IEnumerable<int> onSides = layout.Unknowns.HeldNodes.Where(node => areas[node] > 0);
        double shareOfRests = onSides.Sum(node => rests[node] * (wantedAreas[node] / areas[node]));
        return inflow + shareOfRests;
    }

    /// <summary>
    /// What each held node stores, less what it gains in other ways. Periodic twins count as their first.
    /// </summary>
    private double[] Closing(MeshProfile profile)
    {
        double[] gains = _gains.At(profile.DataTime, profile.Fields);
        double[] closing = form.HeldValuesVary || form.ConservesStorage ? Stored(profile) : new double[gains.Length];
        foreach (int node in layout.Unknowns.HeldNodes)
        {
            closing[_firstTwins[node]] -= gains[node];
        }

        return closing;
    }

    /// <summary>The rate at which the content of each held node grows.</summary>
    private double[] Stored(MeshProfile profile)
    {
        double time = profile.DataTime;
        double near = profile.History.Near(time);
        Dictionary<int, double> nearValues = layout.Unknowns.HeldNodes.ToDictionary(
            node => node,
            node => layout.HeldValue(form, node, near)
        );
        double[] stored = new double[_space.NodeCount];
        foreach (MeshSite site in layout.HeldLayer.All)
        {
            foreach (int place in site.Rule.Nodes)
            {
                int node = _space.Nodes[site.Element][place];
                if (nearValues.TryGetValue(node, out double nearValue))
                {
                    double heat = form.HeatBetween(
                        site.Point,
                        (time, variable => profile.ValuesOf(variable)[node]),
                        (near, nearValue)
                    );
                    stored[_firstTwins[node]] += site.Share(place, layout.IsLumped) * heat / (near - time);
                }
            }
        }

        return stored;
    }
}
