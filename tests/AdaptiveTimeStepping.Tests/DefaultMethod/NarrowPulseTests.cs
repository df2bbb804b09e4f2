namespace AdaptiveTimeStepping.Tests;

/// <summary>A smooth pulse that is not declared, and is millions of times shorter than the span.</summary>
public class NarrowPulseTests
{
    private const double End = 1e-8;

    [Theory]
    [InlineData(1e-12, 3e-14, true)]
    [InlineData(1e-12, 3e-14, false)]
    [InlineData(2e-13, 1e-14, true)]
    [InlineData(2e-11, 2e-13, true)]
    [InlineData(1e-10, 5e-12, false)]
    public void A_laser_pulse_does_not_limit_the_steps_after_it(double centre, double width, bool isDense)
    {
        CoupledDiffusion1D film = Film(centre, width);
        var declared = new SolverOptions
        {
            Scheme = new Bdf(),
            RelativeTolerance = 1e-10,
            Breakpoints = [centre - (8 * width), centre],
        };
        double[] times = [centre, centre + (3 * width), 10 * centre, End];

        var solution = film.Solve(0, End, new SolverOptions { OutputTimes = isDense ? null : times });
        var reference = film.Solve(0, End, declared);

        solution.Statistics.AcceptedSteps.Should().BeLessThan(200);
        solution.MeetsTolerance.Should().BeTrue();
        foreach (double time in times)
        {
            IEnumerable<double> errors = solution.StateAt(time).Zip(reference.StateAt(time), (u, v) => (u - v) / v);
            Math.Sqrt(errors.Average(error => error * error)).Should().BeLessThan(1e-6);
        }
    }

    [Fact]
    public void A_steep_rise_at_the_very_end_is_followed()
    {
        const double Width = 1e-7;
        LinearProblem problem = Manufactured.Scalar(0, 0, t => Width / Math.Pow(1 + Width - t, 2));

        problem.Solve(0, 1).ComponentAt(0, 1).Should().BeApproximately(1 - Width, 1e-6);
    }

    private static CoupledDiffusion1D Film(double centre, double width)
    {
        const double Depth = 13e-9;
        var grid = Grid1D.Graded(0, 2e-6, cells: 60, ratio: 100);
        var electrons = new Diffusion1D(grid)
        {
            Capacity = 2.9e4,
            Conductivity = 391,
            Source = Coefficient.OfSpace(x => 10 / Depth * Math.Exp(-x / Depth)) * Coefficient.OfTime(Gaussian),
            Initial = x => 300,
        };
        Diffusion1D lattice = electrons with { Capacity = 3.62e6, Conductivity = 7, Source = 0 };
        return new CoupledDiffusion1D(electrons, lattice) { Couplings = [Coupling.Exchange(0, 1, 1e17)] };

        double Gaussian(double t) => Math.Exp(-Math.Pow((t - centre) / width, 2) / 2) / (width * Math.Sqrt(Math.Tau));
    }
}
