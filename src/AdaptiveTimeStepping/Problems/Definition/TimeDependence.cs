namespace AdaptiveTimeStepping;

/// <summary>How a part of the problem changes with time. The more that is declared, the less is computed.</summary>
public enum TimeDependence
{
    /// <summary>It does not change.</summary>
    Constant,

    /// <summary>It is a sum of constant terms, each times a function of time.</summary>
    Separable,

    /// <summary>Nothing is known.</summary>
    General,
}
