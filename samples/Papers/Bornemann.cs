namespace Papers;

/// <summary>Bornemann's variable-order time discretization by multiplicative error correction.</summary>
internal static class Bornemann
{
    public static void Run(Report report)
    {
        double[] coefficients = [-1.0 / 2, -2.0 / 3, -5.0 / 8, -7.0 / 15, -37.0 / 144, -17.0 / 420, 887.0 / 5760];
        double[] values = [0.5, 0.4375, 0.395833333333, 0.376302083333, 0.369010416667];

        // At z = 1, w = 1/2, so the correction that leads to order k is Lₖ(1)/2ᵏ⁺¹.
        report.Table(
            "The coefficients L_k(1), recovered from the corrections",
            [
                ["k", "known", "ours"],
                .. coefficients.Select(
                    (known, i) =>
                        new object[]
                        {
                            i + 2,
                            $"{known:F10}",
                            $"{Math.ScaleB(OneStep(i + 2) - OneStep(i + 1), i + 3):F10}",
                        }
                ),
            ]
        );
        report.Table(
            "r_j(1), which tends to 1/e = 0.367879441171",
            [
                ["j", "known", "ours"],
                .. values.Select((known, i) => new object[] { i + 1, $"{known:F12}", $"{OneStep(i + 1):F12}" }),
            ]
        );

        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 200))
        {
            Source = 2,
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
            Initial = _ => 1,
        };
        report.Figure(
            "bornemann-stationary",
            rod.Solve(0, 1e4, new() { Scheme = new Laguerre(9) }).PlotSteps(logTime: true),
            "Laguerre: from rough data to a steady state"
        );

        var wall = new Diffusion1D(rod.Grid)
        {
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(t => Math.Exp(-20 * (t - 1) * (t - 1))),
            Initial = _ => 0,
        };
        report.Figure(
            "bornemann-pulse",
            wall.Solve(0, 5, new() { Scheme = new Laguerre(), AbsoluteTolerance = 1e-6 }).PlotSteps(),
            "Laguerre: a pulse at the boundary"
        );
    }

    private static double OneStep(int order) =>
        new LinearProblem(new DiagonalOperator([1]), [1])
            .Solve(0, 1, new() { Scheme = new Laguerre(order), Controller = new FixedStepController(1) })
            .StateAt(1)[0];
}
