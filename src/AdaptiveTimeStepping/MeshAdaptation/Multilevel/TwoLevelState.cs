namespace AdaptiveTimeStepping;

/// <summary>The solution on the next level of a mesh, with what estimates its global error.</summary>
/// <param name="Mesh">The coarser of the two levels.</param>
/// <param name="Fine">The solution.</param>
/// <param name="Coarse">The solution of the same steps on the coarser level, from the start of the run.</param>
/// <param name="TimeError">The errors of all steps, carried forward on the finer level.</param>
internal sealed record TwoLevelState(TreeMesh Mesh, double[] Fine, double[] Coarse, double[] TimeError)
{
    public MeshValues Solution => new(Mesh.Fine.Nodes, Fine);

    /// <summary>The distance between the two levels.</summary>
    public double LevelGap => Mesh.Distance(Coarse, Fine);

    public double TimeErrorNorm => Mesh.Fine.Norm(TimeError);

    /// <summary>The state at the start of a run, which has no error in time yet.</summary>
    public static TwoLevelState Starting(Diffusion1D equation, TreeMesh mesh, double[] fine)
    {
        double[] coarse = new LevelProjection(equation, mesh).Of(mesh.Fine, fine);
        return new TwoLevelState(mesh, fine, coarse, new double[fine.Length]);
    }

    /// <summary>The L₂ projection on another mesh.</summary>
    public TwoLevelState On(Diffusion1D equation, TreeMesh mesh)
    {
        if (mesh == Mesh)
        {
            return this;
        }

        var fine = new LevelProjection(equation, mesh.Fine);
        var coarse = new LevelProjection(equation, mesh);
        return new TwoLevelState(
            mesh,
            fine.Of(Mesh.Fine, Fine),
            coarse.Of(Mesh, Coarse),
            fine.Of(Mesh.Fine, TimeError)
        );
    }

    /// <summary>
    /// The state after a jump to new values. The coarser level jumps with it, so the error so far stays.
    /// </summary>
    public TwoLevelState JumpedTo(Diffusion1D equation, double[] fine)
    {
        double[] jump = [.. fine];
        VectorMath.AddScaled(-1, Fine, jump);
        double[] coarse = new LevelProjection(equation, Mesh).Of(Mesh.Fine, jump);
        VectorMath.AddScaled(1, Coarse, coarse);
        return this with { Fine = fine, Coarse = coarse };
    }
}
