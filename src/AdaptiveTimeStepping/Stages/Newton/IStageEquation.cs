namespace AdaptiveTimeStepping;

/// <summary>
/// The equation of a stage, or of several coupled stages, as <see cref="NewtonIteration"/> sees it. An iterate holds
/// one state for each stage, one after another.
/// </summary>
internal interface IStageEquation
{
    /// <summary>The time of the last stage.</summary>
    double Time { get; }

    /// <summary>What decides the matrix of a correction, apart from the Jacobian.</summary>
    double Shift { get; }

    /// <summary>Renews the run's <see cref="Linearization"/> at an iterate.</summary>
    void Linearize(ReadOnlySpan<double> iterate);

    /// <summary>Whether an iterate needs the Jacobian of another piece of the equation.</summary>
    bool HasLeftPiece(ReadOnlySpan<double> iterate);

    void Residual(ReadOnlySpan<double> iterate, Span<double> result);

    /// <summary>Solves the linearised equation for the correction that removes a residual.</summary>
    void Correct(ReadOnlySpan<double> residual, Span<double> correction);
}
