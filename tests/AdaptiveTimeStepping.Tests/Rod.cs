namespace AdaptiveTimeStepping.Tests;

/// <summary>The three-point heat equation on (0, 1) with zero ends, and its exact solution in the sine basis.</summary>
internal sealed class Rod(int cells, Func<double, double> initial)
{
    private readonly double[] _initial = [.. Enumerable.Range(1, cells - 1).Select(i => initial((double)i / cells))];

    public static double Sine(double x) => Math.Sin(Math.PI * x);

    public static double Hat(double x) => 1 - Math.Abs((2 * x) - 1);

    public static double Box(double x) => x is > 1.0 / 3 and < 2.0 / 3 ? 1 : 0;

    public TridiagonalOperator Stiffness
    {
        get
        {
            double[] beside = [.. Enumerable.Repeat(-1.0 * cells * cells, cells - 2)];
            return new TridiagonalOperator(beside, [.. Enumerable.Repeat(2.0 * cells * cells, cells - 1)], beside);
        }
    }

    public LinearProblem Problem =>
        new(Stiffness, _initial) { InnerProduct = new InnerProduct([.. _initial.Select(_ => 1.0 / cells)]) };

    public double[] Exact(double t)
    {
        double[] result = new double[cells - 1];
        double[] sines = [.. Enumerable.Range(0, 2 * cells).Select(j => double.SinPi((double)j / cells))];
        for (int k = 1; k < cells; k++)
        {
            double decay = Math.Exp(-t * Math.Pow(2 * cells * double.SinPi(0.5 * k / cells), 2));
            if (decay < 1e-18)
            {
                break;
            }

            double coefficient = 0;
            for (int i = 1; i < cells; i++)
            {
                coefficient += _initial[i - 1] * sines[i * k % sines.Length];
            }

            for (int i = 1; i < cells; i++)
            {
                result[i - 1] += 2 * decay * coefficient / cells * sines[i * k % sines.Length];
            }
        }

        return result;
    }

    /// <summary>The error in the grid's L₂ norm.</summary>
    public double Error(Solution solution, double t) =>
        Math.Sqrt(solution.StateAt(t).Zip(Exact(t), (a, b) => (a - b) * (a - b)).Sum() / cells);
}
