using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The equation (M + C)(σ q(u) − history) = F(u) of one stage. In the midpoint rule, M, C and F are read halfway
/// between a start and u.
/// </summary>
internal sealed class SingleStage(ProblemRun problem) : IStageEquation
{
    // What an iterative solver is asked for. The next iteration takes up the rest.
    private const double CorrectionAccuracy = 1e-3;

    private readonly NonlinearRun _run = problem.Nonlinear!;
    private readonly double[] _rate = new double[problem.Size];

    // Set in the midpoint rule.
    private double? _middleTime;

    public double Time { get; private set; }

    public double Shift { get; private set; }

    /// <summary>The caller writes it before each solve.</summary>
    public double[] History { get; } = new double[problem.Size];

    private double[] Start => field ??= new double[problem.Size];

    private double[] Middle => field ??= new double[problem.Size];

    public void Pose(double time, double shift) => (Time, Shift, _middleTime) = (time, shift, null);

    /// <summary>Poses twice the midpoint rule, which has the same kind of matrix as any other stage.</summary>
    public void PoseMidpoint(in TimeStep step, ReadOnlySpan<double> state)
    {
        (Time, Shift, _middleTime) = (step.End, 2 / step.Size, step.At(0.5));
        state.CopyTo(Start);
    }

    public void Linearize(ReadOnlySpan<double> iterate)
    {
        _run.Linearization.RenewMass(_middleTime ?? Time, iterate);
        _run.Linearization.RenewStiffness(_middleTime ?? Time, StateToRead(iterate));
    }

    public bool HasLeftPiece(ReadOnlySpan<double> iterate) =>
        _run.States is not null && _run.Linearization.IsForOtherPiece(StateToRead(iterate));

    public void Residual(ReadOnlySpan<double> iterate, Span<double> result)
    {
        ReadOnlySpan<double> state = StateToRead(iterate);
        _run.Residual(_middleTime ?? Time, state, result);
        if (_middleTime is not null)
        {
            TensorPrimitives.Multiply(result, 2, result);
        }

        _run.Terms.Storage?.Store(iterate, _rate);
        ReadOnlySpan<double> stored = _run.Terms.Storage is null ? iterate : _rate;
        VectorMath.Combine(Shift, stored, -1, History, _rate);
        _run.SubtractStorage(_middleTime ?? Time, state, _rate, result);
    }

    public void Correct(ReadOnlySpan<double> residual, Span<double> correction) =>
        problem.Solve(Time, Shift, residual, new LinearSolveGoal { RelativeError = CorrectionAccuracy }, correction);

    private ReadOnlySpan<double> StateToRead(ReadOnlySpan<double> iterate)
    {
        if (_middleTime is null)
        {
            return iterate;
        }

        VectorMath.Combine(0.5, Start, 0.5, iterate, Middle);
        return Middle;
    }
}
