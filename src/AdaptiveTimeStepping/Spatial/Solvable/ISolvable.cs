namespace AdaptiveTimeStepping;

/// <summary>
/// An equation on a line, a grid or a mesh, of one field or several. The methods of analysis, such as
/// <c>SolveSteady</c> and <c>Fit</c>, take any. Only the library implements it.
/// </summary>
public interface ISolvable
{
    /// <summary>The order in space of a smooth solution's values.</summary>
    internal int Order { get; }

    /// <summary>The nodes along each axis; none on a mesh.</summary>
    internal Grid1D[] Axes { get; }

    /// <summary>Assembles it for a run over a span.</summary>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    internal PosedEquation Pose(double start, double end);

    /// <summary>The same equation with other coefficients.</summary>
    internal ISolvable Map(DataMap map);

    /// <summary>The same equation with every cell halved along each axis.</summary>
    internal ISolvable Refined();

    /// <summary>The same equation, with the values that a solution of its own ends with as the initial ones.</summary>
    internal ISolvable StartingFrom(Solution solution);
}

/// <summary>The same, with its kind of solution.</summary>
/// <typeparam name="TSolution">What a run gives.</typeparam>
public interface ISolvable<out TSolution> : ISolvable
    where TSolution : Solution
{
    /// <inheritdoc cref="Solver.Solve"/>
    TSolution Solve(double start, double end, SolverOptions? options = null);
}
