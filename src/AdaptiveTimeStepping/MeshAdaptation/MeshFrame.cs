namespace AdaptiveTimeStepping;

/// <summary>The nodal values over one step, with their mesh, which is built only if it is read.</summary>
internal sealed class MeshFrame(Diffusion1D equation, double[] nodes, SavedStep values)
{
    // Mesh1D doubles the nodes of contacts itself.
    private readonly double[] _nodes = equation.Contacts.Count == 0 ? nodes : [.. nodes.Distinct()];

    public Mesh1D Mesh => field ??= new Mesh1D(_nodes, equation.Geometry, equation.Contacts);

    public int NodeCount => _nodes.Length + equation.Contacts.Count;

    public SavedStep Values => values;

    /// <summary>Values that do not change. They are not copied.</summary>
    public static MeshFrame Still(Diffusion1D equation, double[] nodes, double[] values) =>
        new(equation, nodes, new PolynomialStep([0], [values]));

    /// <summary>The values at one fraction of the step, without the rest.</summary>
    public MeshFrame At(double fraction)
    {
        double[] state = new double[NodeCount];
        values.Evaluate(fraction, 0, state);
        return Still(equation, _nodes, state);
    }
}
