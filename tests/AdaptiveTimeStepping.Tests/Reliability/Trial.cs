#nullable disable

namespace AdaptiveTimeStepping.Tests;

/// <summary>How the default method fared on one problem. Errors are in the weighted norm of the tolerances.</summary>
internal sealed record Trial(
    int Seed,
    string Scheme,
    double Tolerance,
    double Error,
    double Estimate,
    bool SaysMet,
    bool IsAboveRounding
);
