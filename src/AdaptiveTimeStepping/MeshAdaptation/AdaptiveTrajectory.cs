using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Reads what a recorder kept on changing meshes: by position, or as a state on the equation's own grid.
/// </summary>
internal sealed class AdaptiveTrajectory(Diffusion1D equation, Recorder recorder) : ITrajectory, INodalHistory
{
    private readonly Mesh1D _grid = Mesh1D.For(equation);

    // A mesh is built only if it is read.
    private readonly ConditionalWeakTable<double[], Mesh1D> _meshes = [];

    public Diffusion1D Equation => equation;

    public WeakForm Form { get; } = WeakForm.Of(equation).Replayed(recorder.History);

    public double Start => recorder.Start;

    public double End => recorder.End;

    public IReadOnlyList<double> Times => recorder.Times;

    public bool IsDense => recorder.IsDense;

    public bool CanContinue => true;

    public RunHistory History => recorder.History;

    public bool HasElements => true;

    public int Size => _grid.Nodes.Length;

    /// <summary>The mesh with the given nodes, among which a contact stands twice.</summary>
    public static Mesh1D MeshOf(Diffusion1D equation, double[] nodes)
    {
        // Mesh1D doubles the nodes of contacts itself.
        double[] distinct = equation.Contacts.Count == 0 ? nodes : [.. nodes.Distinct()];
        return new Mesh1D(distinct, equation.Geometry, equation.Contacts);
    }

    public Mesh1D MeshAt(double t) => _meshes.GetValue(recorder.NodesAt(t)!, nodes => MeshOf(Equation, nodes));

    public double DataTime(double t) => FixedMeshHistory.DataTime(t, this);

    void INodalHistory.Read(double t, int first, Span<double> values) => recorder.Read(t, first, values);

    void ITrajectory.Read(double t, int offset, Span<double> result)
    {
        // The recorder refuses a time that was not kept in the words that the user needs.
        recorder.Read(t, 0, []);
        var profile = new Profile1D(this, t);
        for (int i = 0; i < result.Length; i++)
        {
            int node = offset + i;
            Side side = _grid.Contacts.ContainsKey(node) ? Side.Left : Side.Right;
            result[i] = profile.Value(_grid.Nodes[node], side);
        }
    }
}
