namespace AdaptiveTimeStepping;

/// <summary>
/// For matrices that change with time: three steps of Alexander's L-stable scheme of order 2, checked against one step
/// of thrice the size.
/// </summary>
internal sealed class AlexanderLevelStep : LevelStep
{
    public const int Order = 2;

    private static readonly double Gamma = 1 - Math.Sqrt(0.5);
    private static readonly double[] Fractions = [0, 1.0 / 3, 2.0 / 3, 1];

    private readonly TimeStep _step;
    private readonly double[][] _states;
    private double[]? _error;

    public AlexanderLevelStep(LevelSystem system, TimeStep step, double[] state)
    {
        (_step, _states) = (step, [state, state, state, state]);
        for (int i = 1; i < Fractions.Length; i++)
        {
            _states[i] = Advance(system, Fractions[i - 1], Fractions[i], _states[i - 1]);
        }

        Next = _states[^1];
    }

    // There is no order 1 to choose. The third difference bounds what the cubic misses between the states.
    public override (double Lasting, double Passing)[] Errors(LevelSystem system) =>
        [
            (double.PositiveInfinity, 0),
            (system.Mesh.Norm(Error(system)), system.Mesh.Norm(Sum([-1, 3, -3, 1], _states)) / 2),
        ];

    public override IEnumerable<(double Weight, double[] Values)> Corrections(LevelSystem system) =>
        [(1, Error(system))];

    public override double[] Carry(LevelSystem system, double[] error)
    {
        double[] carried = system.Solve(
            system.Factor(_step.End, 1 / _step.Size),
            system.Matrices(_step.End).Mass.Times(error, 1 / _step.Size)
        );
        VectorMath.AddScaled(1, Error(system), carried);
        return carried;
    }

    public override SavedStep Keep() => new PolynomialStep(Fractions, _states);

    // Richardson's divisor is 8 at order 2, and 2 where stiffness lowers the order to 1.
    private double[] Error(LevelSystem system) =>
        _error ??= Sum([0.5, -0.5], [Advance(system, 0, 1, _states[0]), Next]);

    private double[] Advance(LevelSystem system, double from, double to, double[] state)
    {
        double shift = 1 / (Gamma * (to - from) * _step.Size),
            reach = (1 - Gamma) / Gamma;
        double[] stage = Stage(system, _step.At(from + (Gamma * (to - from))), shift, state);
        return Stage(system, _step.At(to), shift, Sum([1 - reach, reach], [state, stage]));
    }

    private static double[] Stage(LevelSystem system, double time, double shift, double[] state)
    {
        double[] load = system.Load(time);
        VectorMath.AddScaled(-1, system.Matrices(time).Stiffness.Times(state), load);
        return Sum([1, 1], [state, system.Solve(system.Factor(time, shift), load)]);
    }
}
