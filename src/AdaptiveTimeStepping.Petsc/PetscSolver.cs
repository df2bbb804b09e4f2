namespace AdaptiveTimeStepping;

/// <summary>
/// Solves with PETSc's KSP: by default conjugate gradients for symmetric matrices and GMRES for others, preconditioned
/// by hypre's BoomerAMG if PETSc has it, and else by GAMG. It takes a <see cref="PetscOperator"/> or any operator whose
/// entries are known, so in a single process it is algebraic multigrid for large unstructured models.
/// </summary>
/// <param name="world">The running PETSc.</param>
/// <param name="options">
/// PETSc options, such as "-pc_type gamg". They come after the defaults and the environment's PETSC_OPTIONS. One
/// that nothing reads draws a warning when the world is disposed.
/// </param>
public sealed class PetscSolver(PetscWorld world, string options = "") : IterativeSolver
{
    /// <summary>Coarsening and interpolation that keep BoomerAMG's hierarchy small in three dimensions.</summary>
    internal const string Hypre =
        "-pc_type hypre"
        + " -pc_hypre_boomeramg_coarsen_type HMIS"
        + " -pc_hypre_boomeramg_interp_type ext+i"
        + " -pc_hypre_boomeramg_P_max 4"
        + " -pc_hypre_boomeramg_agg_nl 1"
        + " -pc_hypre_boomeramg_no_CF"
        + " -pc_hypre_boomeramg_relax_type_down l1-Gauss-Seidel"
        + " -pc_hypre_boomeramg_relax_type_up backward-l1-Gauss-Seidel";

    private readonly PetscWorld _world = Require.NotNull(world);
    private readonly string _options = Require.NotNull(options);

    /// <inheritdoc/>
    public override ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct)
    {
        Require.Size(Require.NotNull(stiffness).Size, Require.NotNull(mass).Size, nameof(stiffness));
        if (_world.RankCount > 1 && !Require.NotNull(innerProduct).IsDistributed)
        {
            throw new ArgumentException(
                "On several ranks the problem's InnerProduct must come from the PetscWorld, "
                    + "or the ranks would take different steps.",
                nameof(innerProduct)
            );
        }

        if (Preconditioner is not null)
        {
            throw new ArgumentException(
                "PETSc takes its preconditioner from the option -pc_type, so Preconditioner must not be set."
            );
        }

        string defaults = DefaultOptions();
        string given = $"{Environment.GetEnvironmentVariable("PETSC_OPTIONS")} {_options}";
        return new KspRun(_world, new ShiftedMatrix(_world, mass, stiffness), defaults, given, innerProduct);
    }

    private string DefaultOptions()
    {
        PetscLibrary.Check(Native.PetscHasExternalPackage("hypre", out PetscBool hasHypre));
        string preconditioner = hasHypre.IsTrue ? Hypre : "-pc_type gamg";
        return FormattableString.Invariant($"-ksp_max_it {MaxIterations} {preconditioner}");
    }
}
