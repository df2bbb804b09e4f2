namespace AdaptiveTimeStepping;

/// <summary>An equation as a system in time, with the way to read its states by position.</summary>
/// <param name="Problem">The system.</param>
/// <param name="WrapperFor">
/// Given the system with any initial state, makes the function that turns its runs into solutions.
/// </param>
internal sealed record PosedEquation(LinearProblem Problem, Func<LinearProblem, Func<ITrajectory, Solution>> WrapperFor)
{
    public Solution Wrap(ITrajectory states) => WrapperFor(Problem)(states);

    public PosedEquation StartingFrom(ReadOnlySpan<double> state) =>
        this with
        {
            Problem = Problem.StartingFrom(state),
        };

    public Solution Solve(double start, double end, SolverOptions options) =>
        Solver.RunToEnd(settings => new Stepper(Problem, start, end, settings, WrapperFor(Problem)), options);
}
