namespace AdaptiveTimeStepping;

/// <summary>What the coefficient s of an integral multiplies, besides the test function φ.</summary>
internal enum IntegralKind
{
    /// <summary>∫ s uₜ φ, which goes into M.</summary>
    Storage,

    /// <summary>∫ s u φ, which goes into A.</summary>
    Reaction,

    /// <summary>∫ s φ, which goes into f.</summary>
    Source,
}
