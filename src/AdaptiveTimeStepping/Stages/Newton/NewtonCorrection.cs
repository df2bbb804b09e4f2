using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// One correction of Newton's method, on the piece of the equation and the active set of its iterate.
/// </summary>
internal sealed class NewtonCorrection(ProblemRun problem, IStageEquation equation, int stages)
{
    private readonly NonlinearRun _run = problem.Nonlinear!;
    private readonly double[] _residual = new double[stages * problem.Size];
    private readonly double[] _change = new double[stages * problem.Size];

    public JacobianAge Jacobian { get; } = new(problem, equation);

    /// <summary>Its norm, the largest of any stage; infinite if there is a <see cref="Fault"/>.</summary>
    public double Size { get; private set; }

    /// <summary>Why there is no correction, if there is none.</summary>
    public StepFailureException? Fault { get; private set; }

    /// <summary>Whether the iterate has put an unknown on another piece, or on or off a bound.</summary>
    public bool HasChangedPiece { get; private set; }

    public void Find(ReadOnlySpan<double> iterate, bool isFirst)
    {
        problem.Work.NewtonIterations++;
        (Fault, HasChangedPiece) = (null, false);
        try
        {
            equation.Residual(iterate, _residual);
            FollowPieces(iterate);
            equation.Correct(_residual, _change);
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            (Fault, Size) = (failure, double.PositiveInfinity);
            return;
        }

        _run.ActiveSet?.Hold(_change);
        if (!isFirst || !problem.Norm.HasScale)
        {
            // The weights of the last state do not fit an iterate that has moved far from it.
            Span<double> moved = _residual.AsSpan(Stage(stages - 1));
            Entrywise.Add(iterate[Stage(stages - 1)], _change.AsSpan(Stage(stages - 1)), moved);
            problem.Norm.WeighIterate(moved);
        }

        Size = 0;
        for (int stage = 0; stage < stages; stage++)
        {
            Size = Math.Max(Size, problem.Norm.Of(_change.AsSpan(Stage(stage))));
        }
    }

    /// <summary>Adds it to an iterate, within the bounds.</summary>
    public void AddTo(Span<double> iterate)
    {
        Entrywise.Add(iterate, _change, iterate);
        _run.Project(equation.Time, iterate);
    }

    /// <inheritdoc cref="IStateMap.Confine"/>
    public void Confine(ReadOnlySpan<double> from, Span<double> to)
    {
        for (int stage = 0; stage < stages; stage++)
        {
            _run.States?.Confine(from[Stage(stage)], to[Stage(stage)]);
        }
    }

    /// <summary>Where it is largest.</summary>
    public string Place()
    {
        int bad = VectorMath.IndexOfNonFinite(_change);
        int largest = bad >= 0 ? bad : TensorPrimitives.IndexOfMaxMagnitude<double>(_change);
        return _run.Terms.Place(largest % problem.Size);
    }

    private void FollowPieces(ReadOnlySpan<double> iterate)
    {
        if (equation.HasLeftPiece(iterate))
        {
            Jacobian.Renew(iterate);
            HasChangedPiece = true;
        }

        HasChangedPiece |= _run.HoldPressed(equation.Time, iterate, _residual);
    }

    private Range Stage(int index) => (index * problem.Size)..((index + 1) * problem.Size);
}
