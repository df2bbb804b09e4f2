namespace AdaptiveTimeStepping;

/// <summary>
/// For matrices that change with time: three steps of Alexander's L-stable scheme of order 2, checked against one step
/// of thrice the size.
/// </summary>
internal sealed class AlexanderLevelStep : LevelStep
{
    public const int Order = 2;

    // The diagonal of the scheme's tableau, and the fraction of a step at which its first stage stands.
    private static readonly double Gamma = 1 - Math.Sqrt(0.5);
    private static readonly double[] Fractions = [0, 1.0 / 3, 2.0 / 3, 1];

    private readonly TimeStep _step;

    // The states at the fractions.
    private readonly double[][] _states = new double[Fractions.Length][];
    private double[]? _error;

    public AlexanderLevelStep(LevelSystem system, TimeStep step, double[] state)
    {
        _step = step;
        _states[0] = state;
        for (int i = 1; i < Fractions.Length; i++)
        {
            _states[i] = Advance(system, Fractions[i - 1], Fractions[i], _states[i - 1]);
        }

        Next = _states[^1];
    }

    public override (double Lasting, double Passing)[] Errors(LevelSystem system)
    {
        double lasting = system.Mesh.Norm(Error(system));

        // The third difference bounds what the cubic misses between the states.
        double passing = system.Mesh.Norm(Sum([-1, 3, -3, 1], _states)) / 2;

        // There is no order 1 to choose.
        return [(double.PositiveInfinity, 0), (lasting, passing)];
    }

    public override IEnumerable<(double Weight, double[] Values)> Corrections(LevelSystem system) =>
        [(1, Error(system))];

    public override double[] Carry(LevelSystem system, double[] error)
    {
        double[] carried = Decay(system, system.Factor(_step.End, 1 / _step.Size), _step, error);
        VectorMath.AddScaled(1, Error(system), carried);
        return carried;
    }

    public override SavedStep Keep() => new PolynomialStep(Fractions, _states);

    /// <summary>Solves shift · M (u − state) + A u = f, for the change of the state.</summary>
    private static double[] Stage(LevelSystem system, double time, double shift, double[] state)
    {
        double[] residual = system.Load(time);
        VectorMath.AddScaled(-1, system.Matrices(time).Stiffness.Times(state), residual);
        double[] change = system.Solve(system.Factor(time, shift), residual);
        return Sum([1, 1], [state, change]);
    }

    // Richardson's divisor is 8 at order 2, and 2 where stiffness lowers the order to 1. The cautious one is taken.
    private double[] Error(LevelSystem system) =>
        _error ??= Sum([0.5, -0.5], [Advance(system, 0, 1, _states[0]), Next]);

    /// <summary>One step of the scheme, between two fractions of the whole step.</summary>
    private double[] Advance(LevelSystem system, double from, double to, double[] state)
    {
        double shift = 1 / (Gamma * (to - from) * _step.Size);
        double[] first = Stage(system, _step.At(from + (Gamma * (to - from))), shift, state);
        double weight = (1 - Gamma) / Gamma;
        double[] history = Sum([1 - weight, weight], [state, first]);
        return Stage(system, _step.At(to), shift, history);
    }
}
