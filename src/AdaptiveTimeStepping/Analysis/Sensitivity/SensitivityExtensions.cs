namespace AdaptiveTimeStepping;

/// <summary>Reads the derivatives that <see cref="SolverOptions.Sensitivities"/> has asked for.</summary>
public static class SensitivityExtensions
{
    /// <summary>
    /// The derivative of a solution by a parameter. It can be read at the times at which the solution can.
    /// </summary>
    /// <exception cref="ArgumentException">The options of the run did not name the parameter.</exception>
    public static Sensitivity<TSolution> Sensitivity<TSolution>(this TSolution solution, Parameter parameter)
        where TSolution : Solution
    {
        Require.NotNull(parameter);
        ITrajectory run = Require.NotNull(solution).Trajectory;
        SensitivityRecord record = run.History.Sensitivities.Find(kept => kept.Equation.Parameter == parameter)
            ?? throw new ArgumentException(
                $"The run has no sensitivity to {parameter.Name}. Add it to SolverOptions.Sensitivities.",
                nameof(parameter)
            );
        return new Sensitivity<Solution>(record.Low, record.High, record.Distance).Part(moved =>
            (TSolution)(run.Field is { } field ? moved.FieldAt(field) : moved)
        );
    }

    /// <summary>The derivative of the value at a position and a time.</summary>
    public static double ValueAt(this Sensitivity<Solution1D> sensitivity, double x, double t) =>
        Require.NotNull(sensitivity).Of(solution => solution.ValueAt(x, t));

    /// <summary>The derivative of the value at a position and a time.</summary>
    public static double ValueAt(this Sensitivity<Solution2D> sensitivity, double x, double y, double t) =>
        Require.NotNull(sensitivity).Of(solution => solution.ValueAt(x, y, t));

    /// <summary>The derivative of the value at a position and a time.</summary>
    public static double ValueAt(this Sensitivity<Solution3D> sensitivity, double x, double y, double z, double t) =>
        Require.NotNull(sensitivity).Of(solution => solution.ValueAt(x, y, z, t));

    /// <summary>The derivative of the value at a position and a time.</summary>
    public static double ValueAt(this Sensitivity<MeshSolution> sensitivity, double x, double y, double t) =>
        Require.NotNull(sensitivity).Of(solution => solution.ValueAt(x, y, t));

    /// <summary>The derivative of the value at a position and a time.</summary>
    public static double ValueAt(this Sensitivity<MeshSolution> sensitivity, double x, double y, double z, double t) =>
        Require.NotNull(sensitivity).Of(solution => solution.ValueAt(x, y, z, t));

    /// <summary>The derivative of the steady value at a position.</summary>
    public static double ValueAt(this Sensitivity<Steady<Solution1D>> sensitivity, double x) =>
        Require.NotNull(sensitivity).Of(steady => steady.ValueAt(x));

    /// <summary>The derivative of the steady value at a position.</summary>
    public static double ValueAt(this Sensitivity<Steady<Solution2D>> sensitivity, double x, double y) =>
        Require.NotNull(sensitivity).Of(steady => steady.ValueAt(x, y));

    /// <summary>The derivative of the steady value at a position.</summary>
    public static double ValueAt(this Sensitivity<Steady<Solution3D>> sensitivity, double x, double y, double z) =>
        Require.NotNull(sensitivity).Of(steady => steady.ValueAt(x, y, z));

    /// <summary>The derivative of the steady value at a position.</summary>
    public static double ValueAt(this Sensitivity<Steady<MeshSolution>> sensitivity, double x, double y) =>
        Require.NotNull(sensitivity).Of(steady => steady.ValueAt(x, y));

    /// <summary>The derivative of the steady value at a position.</summary>
    public static double ValueAt(this Sensitivity<Steady<MeshSolution>> sensitivity, double x, double y, double z) =>
        Require.NotNull(sensitivity).Of(steady => steady.ValueAt(x, y, z));

    /// <summary>The derivative of one field.</summary>
    public static Sensitivity<Solution1D> Field(this Sensitivity<CoupledSolution1D> sensitivity, int index) =>
        Require.NotNull(sensitivity).Part(solution => solution.Field(index));

    /// <summary>The derivative of one field.</summary>
    public static Sensitivity<TField> Field<TField>(this Sensitivity<CoupledSolution<TField>> sensitivity, int index)
        where TField : SpatialSolution => Require.NotNull(sensitivity).Part(solution => solution.Field(index));
}
