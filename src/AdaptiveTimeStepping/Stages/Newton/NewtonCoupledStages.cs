using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The coupled stages of a nonlinear problem, (M + C)ᵢ Σⱼ Dᵢⱼ (q(Uⱼ) − q(u₀))/τ = F(Uᵢ). The integrals of the Galerkin
/// method are taken by the Radau rule, which keeps its order. All stages share the Jacobian of the last.
/// </summary>
internal sealed class NewtonCoupledStages : ICoupledStageSolver, IStageEquation
{
    private readonly ProblemRun _problem;
    private readonly NonlinearRun _run;
    private readonly RadauRule _rule;
    private readonly ICoupledSystemSolver _system;
    private readonly NewtonIteration _newton;
    private readonly double[] _storedAtStart;
    private readonly double[][] _storedSince;
    private readonly double[] _rate;
    private TimeStep _step;

    public NewtonCoupledStages(ProblemRun problem, RadauRule rule)
    {
        problem.RequireUnbounded("DiscontinuousGalerkin");
        _problem = problem;
        _run = problem.Nonlinear!;
        _rule = rule;
        _system = ICoupledSystemSolver.For(problem, rule);
        _newton = new NewtonIteration(problem, this, rule.Stages);
        _storedAtStart = new double[problem.Size];
        _storedSince = VectorMath.Allocate(rule.Stages, problem.Size);
        _rate = new double[problem.Size];
    }

    public double Time => _step.End;

    public double Shift => 1 / _step.Size;

    public void Solve(in TimeStep step, bool samplesSource, ReadOnlySpan<double> state, Span<double> increments)
    {
        _step = step;
        Store(state, _storedAtStart);
        for (int i = 0; i < _rule.Stages; i++)
        {
            state.CopyTo(increments[Stage(i)]);
        }

        _newton.Solve(increments, _problem.Newton.IterationLimit);
        for (int i = 0; i < _rule.Stages; i++)
        {
            VectorMath.AddScaled(-1, state, increments[Stage(i)]);
        }
    }

    public void Linearize(ReadOnlySpan<double> iterate) => _problem.Linearize(Time, iterate[^_problem.Size..]);

    public bool HasLeftPiece(ReadOnlySpan<double> iterate) =>
        _run.Linearization.IsForOtherPiece(iterate[^_problem.Size..]);

    public void Residual(ReadOnlySpan<double> iterate, Span<double> result)
    {
        for (int j = 0; j < _rule.Stages; j++)
        {
            Store(iterate[Stage(j)], _storedSince[j]);
            VectorMath.AddScaled(-1, _storedAtStart, _storedSince[j]);
        }

        for (int i = 0; i < _rule.Stages; i++)
        {
            double time = _step.At(_rule.Points[i]);
            VectorMath.Combine(_rule.Derivative[i], _storedSince, _rate);
            TensorPrimitives.Divide<double>(_rate, _step.Size, _rate);
            _run.Residual(time, iterate[Stage(i)], result[Stage(i)]);
            _run.SubtractStorage(time, iterate[Stage(i)], _rate, result[Stage(i)]);
        }
    }

    public void Correct(ReadOnlySpan<double> residual, Span<double> correction) =>
        _system.Solve(_step, residual, correction);

    private Range Stage(int index) => (index * _problem.Size)..((index + 1) * _problem.Size);

    private void Store(ReadOnlySpan<double> state, Span<double> result)
    {
        if (_run.Terms.Storage is { } law)
        {
            law.Store(state, result);
        }
        else
        {
            state.CopyTo(result);
        }
    }
}
