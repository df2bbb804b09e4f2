#nullable disable

using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Mass matrices that are symmetric, but do not serve a projection as its inner product.</summary>
public class UnusualMassTests
{
    private const int Size = 39;
    private const double Conductance = 1600;

    [Theory]
    [InlineData(1, -1)]
    [InlineData(-1, -1)]
    [InlineData(1, 15)]
    public void Equations_may_be_multiplied_by_minus_one(int which, double growth)
    {
        double[] signs = [.. Enumerable.Range(0, Size).Select(i => which < 0 || i % 3 == 0 ? -1.0 : 1)];
        double shift = -growth - Rate(1);
        Matrix<double> stiffness = CreateMatrix.Sparse<double>(Size, Size, (i, j) =>
            signs[i] * (Rod(i, j) + (i == j ? shift : 0))
        );
        var problem = new LinearProblem(stiffness.ToOperator(), [.. signs.Select((_, i) => Mode(1, i))])
        {
            Mass = new DiagonalOperator(signs),
        };

        Solution solution = problem.Solve(0, 1, new SolverOptions { OutputTimes = [1] });

        solution.MeetsTolerance.Should().BeTrue();
        (solution.ComponentAt(20, 1) / Mode(1, 20) / Math.Exp(growth)).Should().BeApproximately(1, 2e-6);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_singular_mass_with_no_zero_row_is_refused_with_the_remedy(bool hasOutputTimes)
    {
        var problem = new LinearProblem(new DiagonalOperator([1, 1]), [1, -1])
        {
            Mass = new SparseOperator([0, 2, 4], [0, 1, 0, 1], [1, -1, -1, 1]),
            Source = RightHandSide.Scaled(Math.Sin, [1, 1]),
        };

        Action solve = () => problem.Solve(0, 1, new SolverOptions { OutputTimes = hasOutputTimes ? [1] : null });

        solve.Should().Throw<SolverException>().WithMessage("*no zero row, combine its equations*");
    }

    [Theory]
    [InlineData(6, ToleranceNorm.RootMeanSquare)]
    [InlineData(8, ToleranceNorm.Maximum)]
    public void Unknowns_whose_units_differ_by_many_decades_all_meet_the_tolerance(int spread, ToleranceNorm norm)
    {
        double[] units = [.. Enumerable.Range(0, Size).Select(i => Math.Pow(2, (7 * i % 10 * spread) - 30))];
        Matrix<double> stiffness = CreateMatrix.Sparse<double>(Size, Size, (i, j) => Rod(i, j) * units[j]);
        var problem = new LinearProblem(stiffness.ToOperator(), [.. units.Select((unit, i) => i < 12 ? 1 / unit : 0)])
        {
            Mass = new DiagonalOperator(units),
        };
        var options = new SolverOptions
        {
            RelativeTolerance = 1e-3,
            AbsoluteTolerance = 1e-5,
            ToleranceNorm = norm,
        };

        Solution solution = problem.Solve(0, 0.1, options);

        foreach (double t in new[] { 1e-3, 1e-2, 0.1 })
        {
            double[] exact = [.. units.Select((unit, i) => BoxBySeries(i, t) / unit)];
            double[] errors =
            [
                .. exact.Select((u, i) => Math.Abs(solution.ComponentAt(i, t) - u) / (1e-5 + (1e-3 * Math.Abs(u)))),
            ];
            (norm == ToleranceNorm.Maximum ? errors.Max() : Math.Sqrt(errors.Average(e => e * e)))
                .Should()
                .BeLessThan(1);
        }
    }

    private static double Rod(int i, int j) => Conductance * (i == j ? 2 : -Convert.ToInt32(Math.Abs(i - j) == 1));

    private static double Mode(int k, int i) => Math.Sin(Math.PI * k * (i + 1) / (Size + 1));

    private static double Rate(int k) => 2 * Conductance * (1 - Math.Cos(Math.PI * k / (Size + 1)));

    // A random walk with a Poisson number of steps. No term is negative, so the far tails keep their digits.
    private static double BoxBySeries(int node, double t)
    {
        double mean = 2 * Conductance * t;
        double[] walk = [0, .. Enumerable.Range(0, Size).Select(i => i < 12 ? 1.0 : 0), 0];
        double chance = Math.Exp(-mean);
        double sum = 0;
        for (int steps = 1; steps < (2 * mean) + 100; steps++)
        {
            sum += chance * walk[node + 1];
            chance *= mean / steps;
            walk = [0, .. Enumerable.Range(1, Size).Select(i => (walk[i - 1] + walk[i + 1]) / 2), 0];
        }

        return sum;
    }
}
