namespace Papers;

/// <summary>Bornemann's variable-order time discretization by multiplicative error correction.</summary>
internal static class Bornemann
{
    private static readonly Diffusion1D Rod = new(Grid1D.Uniform(0, 1, cells: 200))
    {
        Left = Boundary.Dirichlet(0),
        Right = Boundary.Dirichlet(0),
    };

    public static void Run(Report report)
    {
        PrintCoefficients(report);
        PrintApproximations(report);
        DrawSteps(report);
    }

    private static void PrintCoefficients(Report report)
    {
        double[] fromOrderTwo = [-1.0 / 2, -2.0 / 3, -5.0 / 8, -7.0 / 15, -37.0 / 144, -17.0 / 420, 887.0 / 5760];
        List<object[]> rows =
        [
            ["k", "known", "ours"],
        ];
        for (int i = 0; i < fromOrderTwo.Length; i++)
        {
            // At z = 1, w = 1/2, so the correction that leads to order k is Lₖ(1)/2ᵏ⁺¹.
            int k = i + 2;
            double correction = OneStep(k) - OneStep(k - 1);
            rows.Add([k, $"{fromOrderTwo[i]:F10}", $"{Math.ScaleB(correction, k + 1):F10}"]);
        }

        report.Table("The coefficients L_k(1), recovered from the corrections", rows);
    }

    private static void PrintApproximations(Report report)
    {
        double[] known = [0.5, 0.4375, 0.395833333333, 0.376302083333, 0.369010416667];
        List<object[]> rows =
        [
            ["j", "known", "ours"],
        ];
        for (int j = 1; j <= known.Length; j++)
        {
            rows.Add([j, $"{known[j - 1]:F12}", $"{OneStep(j):F12}"]);
        }

        report.Table("r_j(1), which tends to 1/e = 0.367879441171", rows);
    }

    private static void DrawSteps(Report report)
    {
        Diffusion1D rough = Rod with { Source = 2, Initial = _ => 1 };
        Solution1D settling = rough.Solve(0, 1e4, new() { Scheme = new Laguerre(maxOrder: 9) });
        report.Figure(
            "bornemann-stationary",
            settling.PlotSteps(logTime: true),
            "Laguerre: from rough data to a steady state"
        );

        Diffusion1D pulsed = Rod with { Right = Boundary.Dirichlet(t => Math.Exp(-20 * (t - 1) * (t - 1))) };
        Solution1D pulse = pulsed.Solve(0, 5, new() { Scheme = new Laguerre(), AbsoluteTolerance = 1e-6 });
        report.Figure("bornemann-pulse", pulse.PlotSteps(), "Laguerre: a pulse at the boundary");
    }

    /// <summary>One step of size 1 on u′ + u = 0 from u = 1.</summary>
    private static double OneStep(int order)
    {
        var decay = new LinearProblem(new DiagonalOperator([1]), initial: [1]);
        var options = new SolverOptions { Scheme = new Laguerre(order), Controller = new FixedStepController(1) };
        return decay.Solve(0, 1, options).StateAt(1)[0];
    }
}
