namespace AdaptiveTimeStepping;

public sealed partial record MeshDiffusion : ISolvable<MeshSolution>
{
    int ISolvable.Order => Discretization == AdaptiveTimeStepping.Discretization.LumpedFiniteElements ? 2 : Degree + 1;

    Grid1D[] ISolvable.Axes => [];

    PosedEquation ISolvable.Pose(double start, double end)
    {
        var layout = new MeshLayout(this);
        return new PosedEquation(ProblemOn(layout, start), problem => MeshStepper.Wrap(layout, problem, end - start));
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
            LineSources = map.Of(LineSources),
            ConductivityX = map.OfOptional(ConductivityX),
            ConductivityY = map.OfOptional(ConductivityY),
            ConductivityXY = map.Of(ConductivityXY),
            VelocityX = map.Of(VelocityX),
            VelocityY = map.Of(VelocityY),
            ConductivityZ = map.OfOptional(ConductivityZ),
            ConductivityXZ = map.Of(ConductivityXZ),
            ConductivityYZ = map.Of(ConductivityYZ),
            VelocityZ = map.Of(VelocityZ),
            Boundaries = [.. Boundaries.Select(named => (named.Name, map.Of(named.Condition)))],
            Contacts = [.. Contacts.Select(contact => contact.Map(map))],
            Initial = map.Of(Initial),
        };

    ISolvable ISolvable.Refined() =>
        this with
        {
            Mesh = Mesh.Refined(),
            InitialValues = InitialData.ForOtherNodes(InitialValues),
        };

    ISolvable ISolvable.StartingFrom(Solution solution) =>
        this with
        {
            InitialValues = ((SpatialSolution)solution).ValuesAt(solution.End),
        };
}
