namespace AdaptiveTimeStepping;

public sealed partial record Diffusion1D : ISolvable<Solution1D>
{
    int ISolvable.Order => 2;

    Grid1D[] ISolvable.Axes => [Grid];

    PosedEquation ISolvable.Pose(double start, double end)
    {
        var domain = LineDomain.For(this);
        return new PosedEquation(Assembler.ToProblem(domain, start), _ => Stepper1D.Wrap(domain.Unknowns));
    }

    ISolvable ISolvable.Map(DataMap map) =>
        this with
        {
            Capacity = map.Of(Capacity),
            Conductivity = map.Of(Conductivity),
            Reaction = map.Of(Reaction),
            Source = map.Of(Source),
            LowerBound = map.OfOptional(LowerBound),
            UpperBound = map.OfOptional(UpperBound),
            PhaseChange = map.Of(PhaseChange),
            PointSources = map.Of(PointSources),
            Velocity = map.Of(Velocity),
            Flux = map.Of(Flux),
            Left = map.Of(Left),
            Right = map.Of(Right),
            Contacts = map.Of(Contacts),
            Initial = map.Behind(Initial) is { } initial ? initial.AsInitial : Initial,
        };

    ISolvable ISolvable.Refined() =>
        this with
        {
            Grid = Grid.Refined(),
            InitialValues = InitialData.ForOtherNodes(InitialValues),
        };

    ISolvable ISolvable.StartingFrom(Solution solution) =>
        this with
        {
            InitialValues = ((SpatialSolution)solution).ValuesAt(solution.End),
        };
}
