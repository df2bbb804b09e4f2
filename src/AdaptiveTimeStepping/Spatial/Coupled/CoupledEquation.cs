namespace AdaptiveTimeStepping;

/// <summary>
/// Several fields on one grid or mesh, tied by reactions and cross-diffusion:
/// cᵢ ∂uᵢ/∂t = ∇·(Σⱼ kᵢⱼ ∇uⱼ − vᵢ uᵢ) − Σⱼ rᵢⱼ uⱼ + fᵢ. A field whose capacity is 0 is algebraic. Any coefficient may
/// depend on the fields, through <see cref="Coefficient.Field"/>. It is immutable and can be shared between threads;
/// <c>with</c> makes a changed copy.
/// </summary>
/// <typeparam name="TEquation">The equation of one field.</typeparam>
/// <typeparam name="TField">The solution of one field.</typeparam>
public abstract partial record CoupledEquation<TEquation, TField>
    where TEquation : class
    where TField : SpatialSolution
{
    private protected CoupledEquation(IReadOnlyList<TEquation> fields) => Fields = Require.NotNull(fields);

    /// <summary>
    /// The equation of each field by itself. All have the same nodes, geometry, periodic boundaries and places of
    /// contacts. A boundary condition on a field's flux is one on its whole flux, cross-diffusion included.
    /// </summary>
    public IReadOnlyList<TEquation> Fields
    {
        get;
        init
        {
            field = Require.NoNulls(value, nameof(Fields));
            Require.AtLeast(field.Count, 1, nameof(Fields));
        }
    }

    /// <inheritdoc cref="CoupledDiffusion1D.Couplings"/>
    public IReadOnlyList<Coupling> Couplings
    {
        get;
        init => field = Require.NoNulls(value, nameof(Couplings));
    } = [];

    /// <inheritdoc cref="Solver.Solve"/>
    public CoupledSolution<TField> Solve(double start, double end, SolverOptions? options = null) =>
        (CoupledSolution<TField>)Solver.RunToEnd(Steppers(start, end), options);

    /// <inheritdoc cref="Diffusion1D.CreateStepper"/>
    public CoupledStepper<TField> CreateStepper(double start, double end, SolverOptions? options = null) =>
        Steppers(start, end)(options);

    /// <inheritdoc cref="CoupledDiffusion1D.ToProblem"/>
    public LinearProblem ToProblem() => CoupledAssembler.ToProblem(Arrange(start: 0)).IfLinear();

    /// <summary>Checks that the fields fit together, and numbers their unknowns.</summary>
    private protected abstract CoupledUnknowns Arrange(double start);

    private protected abstract TField Wrap(StateHistory history);

    private protected SolverEvent CrossingAt(int field, Point point, double level) =>
        Arrange(start: 0).ProbeAt(field, point, Side.Right, name: null).Crossing(level);

    private protected Dose DoseIn(int field, Func<TEquation, Dose> own) =>
        Arrange(start: 0).DoseIn(field, index => own(Fields[index]));

    private protected OutputMap ProbesAt((int Field, Point Point)[] points, Func<TField, Point, double, double> valueAt)
    {
        CoupledUnknowns unknowns = Arrange(start: 0);
        return Probe.ToOutputs<(int Field, Point Point), CoupledSolution<TField>>(
            points,
            (at, side) => unknowns.ProbeAt(at.Field, at.Point, side, nameof(points)),
            (solution, at, t) => valueAt(solution.Field(at.Field), at.Point, t)
        );
    }

    /// <summary>Assembles once, for as many runs as the default method needs.</summary>
    private Func<SolverOptions?, CoupledStepper<TField>> Steppers(double start, double end)
    {
        (LinearProblem problem, Func<ITrajectory, StateReader, TField[]> readFields) = Assemble(start, end);
        return options => new CoupledStepper<TField>(problem, start, end, this.Vary(start, end, options), readFields);
    }

    private (LinearProblem Problem, Func<ITrajectory, StateReader, TField[]> ReadFields) Assemble(
        double start,
        double end
    )
    {
        CoupledUnknowns unknowns = Arrange(Require.Finite(start));
        LinearProblem problem = CoupledAssembler.ToProblem(unknowns, start);
        FloatingParts.Refuse(problem, unknown =>
            FormattableString.Invariant($"Field {unknowns.Blocks.Fields[unknown]}")
        );
        return (problem, ReadFields);

        TField[] ReadFields(ITrajectory run, StateReader read)
        {
            var all = new StateHistory[unknowns.Fields.Length];
            for (int field = 0; field < all.Length; field++)
            {
                var context = new FieldContext(
                    field,
                    Array.FindAll(unknowns.Couplings, coupling => coupling.Enters(field)),
                    all
                );
                var own = new FieldTrajectory(run, unknowns.Indices[field], read) { Field = field };
                all[field] = unknowns.Fields[field] is GridDomain grid
                    ? new GridHistory(grid.Layout.Replayed(run.History), own, end - start, own.Read)
                    {
                        Context = context,
                    }
                    : new MeshHistory(((MeshDomain)unknowns.Fields[field]).Layout, own, end - start, own.Read)
                    {
                        Context = context,
                    };
            }

            return Array.ConvertAll(all, Wrap);
        }
    }
}
