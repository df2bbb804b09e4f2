namespace AdaptiveTimeStepping;

/// <summary>
/// Moves the values of a held part of the boundary to the right-hand side, through the links that leave it.
/// </summary>
internal sealed class DirichletElimination(HeldLinks links, NamedCoefficient value, Transport transport)
{
    public DirichletElimination(HeldLinks links, BoundaryPart face, WeakForm form)
        : this(links, face.HeldValue!, form.Transports[face.Axis]) { }

    // The sign is checked where the matrix is assembled.
    private readonly NamedCoefficient _conductivity = transport.Conductivity.OfAnySign();

    private SampledCoefficient Values => field ??= new SampledCoefficient(value, links.HeldNodes);

    private SampledCoefficient Conductivities => field ??= new SampledCoefficient(_conductivity, links.Sites);

    private SampledCoefficient Velocities => field ??= new SampledCoefficient(transport.Velocity, links.Sites);

    public void AddTo(SourceBuilder target)
    {
        if (links is { HeldNodes: PointSites node, Sites: PointSites sites })
        {
            target.Add(AtPoint(node, sites));
        }
        else if (Values.IsSeparable && transport.IsSeparable)
        {
            AddTerms(target);
        }
        else
        {
            AddGeneral(target);
        }
    }

    // The links from one node through one site have weights in the ratio of their shapes.
    private SourceTerm AtPoint(PointSites node, PointSites sites)
    {
        double[] ratios = Array.ConvertAll(links.Shapes, shape => shape / links.Shapes[0]);
        var load = new PointLoad(node, links.Rows, ratios, value) { IsBoundaryValue = true };
        return load.Times(FirstWeight, transport.IsConstant);

        double FirstWeight(double t) =>
            links.Weight(0, sites.Read(_conductivity, t), sites.Read(transport.Velocity, t));
    }

    private void AddTerms(SourceBuilder target)
    {
        if (transport.HasFlow)
        {
            AddProducts(Conductivities.At(0, []), Velocities.At(0, []), null, null, target);
            return;
        }

        for (int j = 0; j < Conductivities.Terms.Length; j++)
        {
            Func<double, double>? time = Conductivities.Terms[j].Time;
            AddProducts(Conductivities.InSpace(j), default, time, Conductivities.Weight(j), target);
        }
    }

    // Each term of the held value, times one term of the links with its function of time.
    private void AddProducts(
        Samples conductivities,
        Samples velocities,
        Func<double, double>? time,
        Func<double, double>? checkedTime,
        SourceBuilder target
    )
    {
        for (int j = 0; j < Values.Terms.Length; j++)
        {
            Func<double, double>? weight = CoefficientTerm.Product(Values.Weight(j), checkedTime);
            double[] vector = target.VectorFor(Values.Terms[j].Time, time, weight, isBoundaryValue: true);
            Add(Values.InSpace(j), conductivities, velocities, vector);
        }
    }

    private void AddGeneral(SourceBuilder target)
    {
        // Sampled now, so that invalid data are found before the run, and threads only read.
        SampledCoefficient values = Values;
        SampledCoefficient conductivities = Conductivities;
        SampledCoefficient velocities = Velocities;
        int count = links.Rows.Length;
        target.AddGeneral(Fill, isBoundaryValue: true);

        void Fill(double t, Span<double> result)
        {
            using var scratch = new Borrowed(3 * count);
            Add(
                values.At(t, scratch.Span[..count]),
                conductivities.At(t, scratch.Span.Slice(count, count)),
                velocities.At(t, scratch.Span[^count..]),
                result
            );
        }
    }

    private void Add(Samples values, Samples conductivities, Samples velocities, Span<double> result)
    {
        for (int i = 0; i < links.Rows.Length; i++)
        {
            if (links.Rows[i] >= 0)
            {
                result[links.Rows[i]] += values[i] * links.Weight(i, conductivities[i], velocities[i]);
            }
        }
    }
}
