namespace AdaptiveTimeStepping;

/// <summary>What an equation has on every kind of domain, and the one list of its terms.</summary>
internal partial interface IEquation
{
    int Dimensions { get; }

    /// <summary>Terms that have no property of their own, such as one that is being tried out.</summary>
    IReadOnlyList<ITerm> ExtraTerms { get; }

    /// <summary>Every term. Each declares its properties in its own file, and has an entry here.</summary>
    sealed ITerm[] Terms =>
        [
            new CapacityTerm(Capacity),
            new TransportTerm(this),
            new TensorTerm(this),
            new ReactionTerm(Reaction),
            new VolumeSourceTerm(Source),
            new ConcentratedSourceTerm(this),
            new PhaseChangeTerm(PhaseChange),
            new BoundsTerm(LowerBound, UpperBound),
            new FormTerm(this),
            .. ExtraTerms,
        ];

    /// <summary>The parts of the boundary, in the order of their indices.</summary>
    BoundaryPart[] Boundaries { get; }

    Transport TransportAlong(int axis);
}
