using AdaptiveTimeStepping;
using MathNet.Numerics.Distributions;

namespace OptionSweep;

internal sealed record EuropeanCall(double Strike, double Volatility, double Expiry)
{
    private const double Spot = 100;
    private const double Rate = 0.05;
    private const int Cells = 2000;

    // How far the grid reaches past the strike, in standard deviations of ln S at expiry.
    private const double Deviations = 6;

    /// <summary>Solves the Black–Scholes equation in x = ln(S / spot) and the time to expiry.</summary>
    public Greeks ByDiffusion(CancellationToken token)
    {
        double reach = Math.Abs(Math.Log(Strike / Spot)) + (Deviations * Volatility * Math.Sqrt(Expiry));
        double variance = Volatility * Volatility;
        var equation = new Diffusion1D(Grid1D.Uniform(-reach, reach, Cells))
        {
            Conductivity = variance / 2,
            Velocity = (variance / 2) - Rate,
            Reaction = Rate,
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(t => (Spot * Math.Exp(reach)) - (Strike * Math.Exp(-Rate * t))),
            Initial = x => Math.Max((Spot * Math.Exp(x)) - Strike, 0),
        };
        var options = new SolverOptions
        {
            OutputTimes = [Expiry],
            RelativeTolerance = 1e-7,
            CancellationToken = token,
        };
        Solution1D value = equation.Solve(0, Expiry, options);

        // The chain rule turns derivatives by x into derivatives by S.
        double cellWidth = 2 * reach / Cells;
        double slope = value.GradientAt(0, Expiry);
        double curvature =
            (value.GradientAt(cellWidth, Expiry) - value.GradientAt(-cellWidth, Expiry)) / (2 * cellWidth);
        return new Greeks(
            Price: value.ValueAt(0, Expiry),
            Delta: slope / Spot,
            Gamma: (curvature - slope) / (Spot * Spot)
        );
    }

    /// <summary>The Black–Scholes formula.</summary>
    public Greeks ByFormula()
    {
        double deviation = Volatility * Math.Sqrt(Expiry);
        double d1 = ((Math.Log(Spot / Strike) + (Rate * Expiry)) / deviation) + (deviation / 2);
        double d2 = d1 - deviation;
        double delta = Normal.CDF(0, 1, d1);
        double gamma = Normal.PDF(0, 1, d1) / (Spot * deviation);
        double price = (Spot * delta) - (Strike * Math.Exp(-Rate * Expiry) * Normal.CDF(0, 1, d2));
        return new Greeks(price, delta, gamma);
    }
}
