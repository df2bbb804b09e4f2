using AdaptiveTimeStepping;
using static System.FormattableString;

// A put under Black and Scholes, in x = log(S / K) and the time to expiry. The right to exercise early is a lower
// bound.
const double Strike = 100;
const double Rate = 0.05;
const double Volatility = 0.2;
const double Expiry = 1;
const double Reach = 1.5;

var european = new Diffusion1D(Grid1D.Uniform(-Reach, Reach, cells: 2000))
{
    Conductivity = Volatility * Volatility / 2,
    Velocity = (Volatility * Volatility / 2) - Rate,
    Reaction = Rate,
    Left = Boundary.Dirichlet(t => (Strike * Math.Exp(-Rate * t)) - Spot(-Reach)),
    Right = Boundary.Dirichlet(0),
    Initial = Payoff,
};
Diffusion1D american = european with
{
    Left = Boundary.Dirichlet(Payoff(-Reach)),
    LowerBound = Coefficient.OfSpace(Payoff),
};

double[] times = [0.05, 0.25, 0.5, Expiry];
var options = new SolverOptions { OutputTimes = times };
Solution1D early = american.Solve(0, Expiry, options);
Solution1D atExpiry = european.Solve(0, Expiry, options);

Console.WriteLine("A put at the money, with K = 100, r = 0.05 and σ = 0.2");
Console.WriteLine("years  European  American  exercise below");
foreach (double t in times)
{
    double boundary = Spot(early.FreeBoundariesAt(t)[0]);
    Console.WriteLine(
        Invariant($"{t, 5:F2} {atExpiry.ValueAt(0, t), 9:F4} {early.ValueAt(0, t), 9:F4} {boundary, 15:F2}")
    );
}

Console.WriteLine("QuantLib gives 6.0904 for the American put of one year.");

static double Spot(double x) => Strike * Math.Exp(x);

static double Payoff(double x) => Math.Max(Strike - Spot(x), 0);
