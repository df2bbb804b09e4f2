namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Small systems with a full tridiagonal mass and a nonsymmetric stiffness, whose source is chosen to give a known
/// solution.
/// </summary>
internal static class Manufactured
{
    private static readonly TridiagonalOperator Mass = new([0.2, 0.1], [1, 1.5, 0.8], [0.2, 0.1]);
    private static readonly TridiagonalOperator ExtraMass = new([0, 0.1], [0.5, 0.1, 0.3], [0, 0.1]);
    private static readonly TridiagonalOperator Stiffness = new([-1, -0.5], [2, 2, 1], [-0.7, -0.4]);
    private static readonly TridiagonalOperator ExtraStiffness = new([0.2, -0.3], [0.5, 0.3, 0.4], [0, 0.1]);

    public static double[] Exact(double t) => [Math.Cos(3 * t), Math.Exp(-2 * t), 1 + Math.Sin(2 * t)];

    public static LinearProblem Problem(TimeDependence dependence)
    {
        Func<double, double> massWeight = t => dependence == TimeDependence.Constant ? 0 : t * t;
        Func<double, double> stiffnessWeight = t => dependence == TimeDependence.Constant ? 0 : Math.Sin(2 * t);
        return new LinearProblem(Declare(Stiffness, ExtraStiffness, stiffnessWeight), Exact(0))
        {
            Mass = Declare(Mass, ExtraMass, massWeight),
            Source = RightHandSide.General(3, FillSource),
        };

        // f = M u′ + A u
        void FillSource(double t, Span<double> f)
        {
            double[] u = Exact(t);
            double[] slope = [-3 * Math.Sin(3 * t), -2 * Math.Exp(-2 * t), 2 * Math.Cos(2 * t)];
            for (int i = 0; i < 3; i++)
            {
                for (int j = 0; j < 3; j++)
                {
                    double mass = Mass[i, j] + (massWeight(t) * ExtraMass[i, j]);
                    double stiffness = Stiffness[i, j] + (stiffnessWeight(t) * ExtraStiffness[i, j]);
                    f[i] += (mass * slope[j]) + (stiffness * u[j]);
                }
            }
        }

        TimeOperator Declare(TridiagonalOperator a, TridiagonalOperator b, Func<double, double> weight) =>
            dependence switch
            {
                TimeDependence.Constant => a,
                TimeDependence.Separable => a + TimeOperator.Scaled(weight, b),
                _ => TimeOperator.General(3, _ => a) + TimeOperator.Scaled(weight, b),
            };
    }

    public static double Error(Solution solution, double t) => Distance(solution.StateAt(t), Exact(t));

    public static double Distance(double[] x, double[] y) => x.Zip(y, (a, b) => Math.Abs(a - b)).Max();

    /// <summary>The scalar problem u′ + rate · u = f(t).</summary>
    public static LinearProblem Scalar(double rate, double initial, Func<double, double> source = null) =>
        new(new DiagonalOperator([rate]), [initial])
        {
            Source = source is null ? RightHandSide.Constant([0]) : RightHandSide.Scaled(source, [1]),
        };
}
