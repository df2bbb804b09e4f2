using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>A run of coupled fields on a grid or a mesh that the caller advances.</summary>
/// <typeparam name="TField">The solution of one field.</typeparam>
public sealed class CoupledStepper<TField> : Stepper
    where TField : SpatialSolution
{
    private readonly TField[] _present;

    internal CoupledStepper(
        LinearProblem problem,
        double start,
        double end,
        SolverOptions? options,
        Func<ITrajectory, StateReader, TField[]> readFields
    )
        : base(problem, start, end, options, run => new CoupledSolution<TField>(run, readFields(run, run.Read))) =>
        _present = readFields(Solution.Trajectory, ReadState);

    /// <inheritdoc cref="Stepper.Solution"/>
    public new CoupledSolution<TField> Solution => (CoupledSolution<TField>)base.Solution;

    /// <summary>
    /// A field in the present state, whatever the output times are. It can be read only at <see cref="Stepper.Time"/>:
    /// <c>stepper.Field(0).ValueAt(x, y, stepper.Time)</c>.
    /// </summary>
    public TField Field(int index) => _present[Require.InRange(index, 0, _present.Length - 1)];

    private void ReadState(double t, int offset, Span<double> result)
    {
        if (Math.Abs(t - Time) > Timeline.Rounding(Time))
        {
            throw new ArgumentOutOfRangeException(
                nameof(t),
                Invariant($"A stepper's Field holds only the stepper's Time, {Time}, and not {t}. ")
                    + "For earlier times, and for files, use Solution.Field."
            );
        }

        State.Slice(offset, result.Length).CopyTo(result);
    }
}
