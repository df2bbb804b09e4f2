namespace AdaptiveTimeStepping;

/// <summary>
/// d₁, d₂ and d₃ of Eriksson, Johnson and Lennblad's (2.5). One that too few steps have been taken for is infinite.
/// </summary>
internal readonly record struct DerivativeNorms(
    double First,
    double Second = double.PositiveInfinity,
    double Third = double.PositiveInfinity
);
