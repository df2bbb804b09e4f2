using AdaptiveTimeStepping;
using MathNet.Numerics.Distributions;

namespace OptionSweep;

internal sealed record Greeks(double Price, double Delta, double Gamma);

internal sealed record EuropeanCall(double Strike, double Volatility, double Expiry)
{
    private const double Spot = 100;
    private const double Rate = 0.05;
    private const int Cells = 2000;

    /// <summary>Solves the Black–Scholes equation in x = ln(S / spot) and the time to expiry.</summary>
    public Greeks ByDiffusion(CancellationToken token)
    {
        double reach = Math.Abs(Math.Log(Strike / Spot)) + (6 * Volatility * Math.Sqrt(Expiry)),
            h = 2 * reach / Cells,
            variance = Volatility * Volatility;
        Solution1D value = new Diffusion1D(Grid1D.Uniform(-reach, reach, Cells))
        {
            Conductivity = variance / 2,
            Velocity = (variance / 2) - Rate,
            Reaction = Rate,
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(t => (Spot * Math.Exp(reach)) - (Strike * Math.Exp(-Rate * t))),
            Initial = x => Math.Max((Spot * Math.Exp(x)) - Strike, 0),
        }.Solve(
            0,
            Expiry,
            new SolverOptions
            {
                OutputTimes = [Expiry],
                RelativeTolerance = 1e-7,
                CancellationToken = token,
            }
        );

        double slope = value.GradientAt(0, Expiry),
            curvature = (value.GradientAt(h, Expiry) - value.GradientAt(-h, Expiry)) / (2 * h);
        return new Greeks(value.ValueAt(0, Expiry), slope / Spot, (curvature - slope) / (Spot * Spot));
    }

    public Greeks ByFormula()
    {
        double spread = Volatility * Math.Sqrt(Expiry),
            d = ((Math.Log(Spot / Strike) + (Rate * Expiry)) / spread) + (spread / 2),
            delta = Normal.CDF(0, 1, d);
        return new Greeks(
            (Spot * delta) - (Strike * Math.Exp(-Rate * Expiry) * Normal.CDF(0, 1, d - spread)),
            delta,
            Normal.PDF(0, 1, d) / (Spot * spread)
        );
    }
}
