namespace AdaptiveTimeStepping;

public abstract partial record GridEquation : ISolvable
{
    int ISolvable.Order => 2;

    Grid1D[] ISolvable.Axes => [.. Enumerable.Range(0, Dimensions).Select(GridAlong)];

    PosedEquation ISolvable.Pose(double start, double end)
    {
        var domain = GridDomain.For(this);
        return new PosedEquation(Assembler.ToProblem(domain, start), _ =>
            GridStepper.Wrap(domain.Layout, end - start, Wrap)
        );
    }

    ISolvable ISolvable.Map(DataMap map) =>
        MapOwnData(map) with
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
            Left = map.Of(Left),
            Right = map.Of(Right),
            Bottom = map.Of(Bottom),
            Top = map.Of(Top),
            ContactsX = map.Of(ContactsX),
            ContactsY = map.Of(ContactsY),
            FaceParts = [.. FaceParts.Select(part => part.Map(map))],
        };

    ISolvable ISolvable.Refined() =>
        RefinedAlongZ() with
        {
            X = X.Refined(),
            Y = Y.Refined(),
            InitialValues = InitialData.ForOtherNodes(InitialValues),
        };

    ISolvable ISolvable.StartingFrom(Solution solution) =>
        this with
        {
            InitialValues = ((SpatialSolution)solution).ValuesAt(solution.End),
        };

    /// <summary>Maps the properties that this base type lacks.</summary>
    private protected abstract GridEquation MapOwnData(DataMap map);

    private protected virtual GridEquation RefinedAlongZ() => this;

    private protected abstract GridSolution Wrap(GridHistory history);
}

public sealed partial record Diffusion2D : ISolvable<Solution2D>
{
    private protected override GridEquation MapOwnData(DataMap map) =>
        this with
        {
            Initial = map.Behind(Initial) is { } initial ? initial.AsInitial : Initial,
        };

    private protected override GridSolution Wrap(GridHistory history) => new Solution2D(history);
}

public sealed partial record Diffusion3D : ISolvable<Solution3D>
{
    private protected override GridEquation MapOwnData(DataMap map) =>
        this with
        {
            ConductivityZ = map.OfOptional(ConductivityZ),
            ConductivityXZ = map.Of(ConductivityXZ),
            ConductivityYZ = map.Of(ConductivityYZ),
            VelocityZ = map.Of(VelocityZ),
            Back = map.Of(Back),
            Front = map.Of(Front),
            ContactsZ = map.Of(ContactsZ),
            Initial = map.Behind(Initial) is { } initial ? initial.AsInitial : Initial,
        };

    private protected override GridEquation RefinedAlongZ() => this with { Z = Z.Refined() };

    private protected override GridSolution Wrap(GridHistory history) => new Solution3D(history);
}
