namespace AdaptiveTimeStepping;

/// <summary>The solution on the next level of a mesh, with what estimates its global error.</summary>
/// <param name="Mesh">The coarser of the two levels.</param>
/// <param name="Fine">The solution.</param>
/// <param name="Coarse">The solution of the same steps on the coarser level, from the start of the run.</param>
/// <param name="TimeError">The errors of all steps, carried forward on the finer level.</param>
internal sealed record TwoLevelState(TreeMesh Mesh, double[] Fine, double[] Coarse, double[] TimeError);
