namespace AdaptiveTimeStepping;

public sealed partial record CoupledDiffusion1D : ISolvable<CoupledSolution1D>
{
    int ISolvable.Order => ((ISolvable)Fields[0]).Order;

    Grid1D[] ISolvable.Axes => ((ISolvable)Fields[0]).Axes;

    PosedEquation ISolvable.Pose(double start, double end)
    {
        var line = new CoupledLine(this);
        return new PosedEquation(CoupledAssembler.ToProblem(line.Unknowns, start), _ =>
            run => new CoupledSolution1D(run, line)
        );
    }

    ISolvable ISolvable.Map(DataMap map) =>
        WithFields((field, _) => field.Map(map)) with
        {
            Couplings = [.. Couplings.Select(coupling => coupling.Map(map))],
        };

    ISolvable ISolvable.Refined() => WithFields((field, _) => field.Refined());

    ISolvable ISolvable.StartingFrom(Solution solution) =>
        WithFields((field, index) => field.StartingFrom(solution.FieldAt(index)));

    private CoupledDiffusion1D WithFields(Func<ISolvable, int, ISolvable> change) =>
        this with
        {
            Fields = [.. Fields.Cast<ISolvable>().Select(change).Cast<Diffusion1D>()],
        };
}

public abstract partial record CoupledEquation<TEquation, TField> : ISolvable<CoupledSolution<TField>>
{
    int ISolvable.Order => ((ISolvable)Fields[0]).Order;

    Grid1D[] ISolvable.Axes => ((ISolvable)Fields[0]).Axes;

    PosedEquation ISolvable.Pose(double start, double end)
    {
        (LinearProblem problem, Func<ITrajectory, StateReader, TField[]> readFields) = Assemble(start, end);
        return new PosedEquation(problem, _ => run => new CoupledSolution<TField>(run, readFields(run, run.Read)));
    }

    ISolvable ISolvable.Map(DataMap map) =>
        WithFields((field, _) => field.Map(map)) with
        {
            Couplings = [.. Couplings.Select(coupling => coupling.Map(map))],
        };

    ISolvable ISolvable.Refined()
    {
        // Fields on a mesh must share the very same one.
        ISolvable[] fields = [.. Fields.Cast<ISolvable>().Select(field => field.Refined())];
        return WithFields(
            (_, index) =>
                fields[index] is MeshDiffusion own ? own with { Mesh = ((MeshDiffusion)fields[0]).Mesh } : fields[index]
        );
    }

    ISolvable ISolvable.StartingFrom(Solution solution) =>
        WithFields((field, index) => field.StartingFrom(solution.FieldAt(index)));

    private CoupledEquation<TEquation, TField> WithFields(Func<ISolvable, int, ISolvable> change) =>
        this with
        {
            Fields = [.. Fields.Cast<ISolvable>().Select(change).Cast<TEquation>()],
        };
}
