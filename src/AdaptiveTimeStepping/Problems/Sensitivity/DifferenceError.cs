namespace AdaptiveTimeStepping;

/// <summary>
/// The error that a sensitivity has because its equation is a difference. The sensitivity misses the equation over
/// twice the offsets by one to three times as much as it misses the exact one, and that defect drives the error.
/// </summary>
internal sealed class DifferenceError(ProblemRun problem, SensitivityEquation equation, Variation wider)
{
    private const double ShareOfDefect = 0.5;
    private const double SolveAccuracy = 0.01;

    // So much of it may be rounding, which smaller offsets would only raise.
    private const double NoiseMargin = 4;

    // The error mostly falls as the square of the offsets, but across a kink only as they do.
    private const double MostError = 0.3;
    private const double CutMargin = 2;
    private const double DeepestCut = 30;

    private readonly double[] _error = InitialError(equation.Variation, wider);
    private readonly double[] _load = new double[problem.Size];
    private readonly double[] _defect = new double[problem.Size];

    /// <summary>The equation over the wider offsets. The caller poses it as the sensitivity's own has been.</summary>
    public SensitivityEquation Wider { get; } = SensitivityEquation.For(problem, wider);

    /// <summary>
    /// What to divide the offsets by, for an error in the norm of the tolerances; 1 if that is small enough.
    /// </summary>
    public static double OffsetCut(double error) =>
        error > MostError ? Math.Min(CutMargin * Math.Sqrt(error / MostError), DeepestCut) : 1;

    /// <summary>
    /// Takes an implicit step with the factors of a stage, and returns the norm of the error.
    /// </summary>
    public double Advance(double time, double shift, ReadOnlySpan<double> sensitivity)
    {
        Wider.Residual(sensitivity, _defect);
        problem.Mass(time).Apply(_error, _load);
        VectorMath.Combine(shift, _load, ShareOfDefect, _defect, _load);
        problem.Solve(time, shift, _load, new LinearSolveGoal { RelativeError = SolveAccuracy }, _error);
        return Math.Max(equation.Norm.Of(_error) - (NoiseMargin * equation.Noise), 0);
    }

    private static double[] InitialError(Variation own, Variation wider)
    {
        double[] error = wider.InitialSensitivity();
        VectorMath.Combine(ShareOfDefect, error, -ShareOfDefect, own.InitialSensitivity(), error);
        return own.Start is null ? error : new double[error.Length];
    }
}
