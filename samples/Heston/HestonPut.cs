using AdaptiveTimeStepping;
using MathNet.Numerics.Interpolation;

namespace Heston;

/// <summary>A put on a share whose variance follows Heston's model.</summary>
/// <param name="Strike">K.</param>
/// <param name="Years">The time to expiry.</param>
/// <param name="Rate">r, the rate of interest.</param>
/// <param name="Yield">q, the rate of dividends.</param>
/// <param name="Variance">Today's variance.</param>
/// <param name="Reversion">κ, the rate at which the variance returns to its mean.</param>
/// <param name="MeanVariance">θ.</param>
/// <param name="VolOfVariance">σ.</param>
/// <param name="Correlation">ρ, between the share and its variance.</param>
internal sealed record HestonPut(
    double Strike,
    double Years,
    double Rate,
    double Yield,
    double Variance,
    double Reversion,
    double MeanVariance,
    double VolOfVariance,
    double Correlation
)
{
    // The grids reach this many standard deviations of the log of the share, and of the variance.
    private const double Reach = 4;

    // The nodes of the variance are equal steps to this power, so they are finer where it is small.
    private const double Grading = 1.5;

    /// <summary>A case from QuantLib's tests, with its prices by Heston's formula.</summary>
    public static HestonPut European { get; } =
        new(1.05, 0.24927764, 0.7, 0.4, 0.3, 1.16, 0.2, 0.8, 0.8)
        {
            Known = [(0.85, 0.1605709), (0.95, 0.1053458), (1.05, 0.0632851), (1.15, 0.0341476), (1.25, 0.0162192)],
        };

    /// <summary>The usual test of American prices, with the published ones.</summary>
    public static HestonPut American { get; } =
        new(10, 0.25, 0.1, 0, 0.0625, 5, 0.16, 0.9, 0.1)
        {
            IsAmerican = true,
            Known = [(8, 2.0000), (9, 1.1076), (10, 0.5200), (11, 0.2137), (12, 0.0820)],
        };

    public bool IsAmerican { get; init; }

    public (double Spot, double Price)[] Known { get; init; } = [];

    private double TypicalVariance => Math.Max(Variance, MeanVariance);

    /// <summary>The pricing equation in the share S, the variance v and the time to expiry.</summary>
    public Diffusion2D Equation(int shareCells, int varianceCells)
    {
        var s = Coefficient.OfSpace(share => share);
        var v = Coefficient.OfSpace((_, variance) => variance);
        return new Diffusion2D(Shares(shareCells), Variances(varianceCells))
        {
            Form = EquationForm.NonDivergence,
            ConductivityX = 0.5 * v * s * s,
            ConductivityXY = 0.5 * Correlation * VolOfVariance * v * s,
            ConductivityY = 0.5 * VolOfVariance * VolOfVariance * v,
            VelocityX = (Yield - Rate) * s,
            VelocityY = Reversion * (v - MeanVariance),
            Reaction = Rate,

            // The diffusion vanishes at S = 0 and at v = 0, so those edges need no condition. At the greatest
            // variance the default holds, which is ∂u/∂v = 0.
            Right = Boundary.ZeroCurvature,

            Initial = (share, _) => Payoff(share),
            InitialSampling = InitialSampling.CellAverages,
            LowerBound = IsAmerican ? Coefficient.OfSpace(Payoff) : null,
        };
    }

    /// <summary>Today's price as a function of the spot, by any method.</summary>
    public Func<double, double> Prices(Diffusion2D equation, SolverOptions options)
    {
        Solution2D solution = equation.Solve(0, Years, options with { OutputTimes = [Years] });

        // Between nodes, splines are more accurate than ValueAt.
        double[][] rows = [.. solution.ValuesAt(Years).Chunk(solution.X.Nodes.Count)];
        IEnumerable<double> today = rows[0]
            .Select((_, share) => Spline(solution.Y, rows.Select(row => row[share]))(Variance));
        return Spline(solution.X, today);

        static Func<double, double> Spline(Grid1D grid, IEnumerable<double> values) =>
            CubicSpline.InterpolateNaturalSorted([.. grid.Nodes], [.. values]).Interpolate;
    }

    /// <summary>
    /// The same by Richardson's extrapolation, from these even numbers of cells and steps and from half as many. The
    /// errors in space and in time are both of the second order, so most of them cancel.
    /// </summary>
    public Func<double, double> ExtrapolatedPrices(int shareCells, int varianceCells, int steps)
    {
        Diffusion2D equation = Equation(shareCells, varianceCells);
        Func<double, double> fine = Prices(equation, InSteps(steps));
        Func<double, double> coarse = Prices(
            equation with
            {
                X = Halved(equation.X),
                Y = Halved(equation.Y),
            },
            InSteps(steps / 2)
        );
        return spot => fine(spot) + ((fine(spot) - coarse(spot)) / 3);

        static Grid1D Halved(Grid1D grid) => Grid1D.FromNodes(grid.Nodes.Where((_, node) => node % 2 == 0));
    }

    /// <summary>Equal steps by the method of Crank and Nicolson, which share their factorisation.</summary>
    public SolverOptions InSteps(int steps) =>
        new() { Scheme = new CrankNicolson(), Controller = new FixedStepController(Years / steps) };

    private double Payoff(double share) => Math.Max(Strike - share, 0);

    /// <summary>Nodes from 0 that crowd within a deviation of the strike, as a hyperbolic sine does.</summary>
    private Grid1D Shares(int cells)
    {
        double deviation = Math.Sqrt(TypicalVariance * Years);
        double width = deviation * Strike;
        double below = Math.Asinh(Strike / width);
        double above = Math.Asinh(Strike * (Math.Exp(Reach * deviation) - 1) / width);

        // The strike is on an even node, so the grid with every other node has it too.
        double atStrike = 2 * Math.Round(0.5 * cells * below / (below + above));
        return Nodes(cells, node => Strike + (width * Math.Sinh(below * ((node / atStrike) - 1))));
    }

    private Grid1D Variances(int cells)
    {
        double highest = TypicalVariance + (Reach * VolOfVariance * Math.Sqrt(TypicalVariance * Years));
        return Nodes(cells, node => highest * Math.Pow((double)node / cells, Grading));
    }

    private static Grid1D Nodes(int cells, Func<int, double> position) =>
        Grid1D.FromNodes(Enumerable.Range(1, cells).Select(position).Prepend(0));
}
