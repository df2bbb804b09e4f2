namespace AdaptiveTimeStepping;

/// <summary>
/// The result of a run of coupled fields on a grid or a mesh. <see cref="Solution.StateAt"/> gives the unknowns of all
/// fields, interleaved by node.
/// </summary>
/// <typeparam name="TField">The solution of one field.</typeparam>
public sealed class CoupledSolution<TField> : Solution
    where TField : SpatialSolution
{
    private readonly TField[] _fields;

    internal CoupledSolution(ITrajectory trajectory, TField[] fields)
        : base(trajectory) => _fields = fields;

    /// <summary>The number of fields.</summary>
    public int FieldCount => _fields.Length;

    /// <inheritdoc/>
    public override CoupledSolution<TField> Continue(double end, SolverOptions? options = null) =>
        (CoupledSolution<TField>)base.Continue(end, options);

    /// <inheritdoc cref="CoupledSolution1D.Field"/>
    public TField Field(int index) => _fields[Require.InRange(index, 0, FieldCount - 1)];

    internal override Solution FieldAt(int index) => Field(index);
}
