namespace AdaptiveTimeStepping;

/// <summary>
/// The result of a run of coupled fields. <see cref="Solution.StateAt"/> gives the unknowns of all fields, interleaved
/// by node.
/// </summary>
public sealed class CoupledSolution1D : Solution
{
    private readonly Solution1D[] _fields;

    internal CoupledSolution1D(ITrajectory trajectory, CoupledLine line)
        : base(trajectory)
    {
        FieldHistory[] histories = FieldHistory.ForAll(line, trajectory, trajectory.Read);
        _fields = new Solution1D[histories.Length];
        for (int i = 0; i < _fields.Length; i++)
        {
            var own = new FieldTrajectory(trajectory, line.Unknowns.Indices[i], trajectory.Read) { Field = i };
            _fields[i] = new Solution1D(own, histories[i]);
        }
    }

    /// <summary>The number of fields.</summary>
    public int FieldCount => _fields.Length;

    /// <inheritdoc/>
    public override CoupledSolution1D Continue(double end, SolverOptions? options = null) =>
        (CoupledSolution1D)base.Continue(end, options);

    /// <summary>
    /// One field, read by position. Its boundary fluxes include cross-diffusion; its statistics and log are those of
    /// the whole run.
    /// </summary>
    public Solution1D Field(int index) => _fields[Require.InRange(index, 0, FieldCount - 1)];

    internal override Solution FieldAt(int index) => Field(index);
}
