namespace AdaptiveTimeStepping;

/// <summary>The rates at which the modes of a run's M and A change.</summary>
internal static class Rates
{
    // One probe finds growth on time scales within this factor.
    private const double ProbeRange = 30;

    // Growth that is slower than the fastest decay by this factor is lost in rounding.
    private const double WidestRange = 1e13;

    // A disturbance is followed until it has decayed to this share, or grown by this factor while the time has doubled.
    private const double DecayedShare = 1e-5;
    private const double ClearGrowth = 100;
    private const double DisturbanceTolerance = 1e-5;
    private const int MostSteps = 20_000;

    /// <summary>The order of magnitude of the fastest rate; 1 if nothing moves.</summary>
    public static double Fastest(ProblemRun run)
    {
        (double[] masses, double[] links) = (new double[run.Size], new double[run.Size]);
        ZeroRows.Mark(run.Mass(0), masses);
        ZeroRows.Mark(run.Stiffness(0), links);
        IEnumerable<double> rates = masses.Zip(links, (mass, link) => Math.Abs(link / mass));
        return rates.Where(double.IsNormal).DefaultIfEmpty(1).Max();
    }

    /// <summary>The rate of a mode that grows; 0 if none is found.</summary>
    public static double OfGrowth(ProblemRun run)
    {
        double fastest = Fastest(run);

        double growth = 0;
        for (double range = 1; growth == 0 && range < WidestRange; range *= ProbeRange)
        {
            growth = GrowthProbe.RateAt(run, 0, range / fastest);
        }

        bool mayOscillate = run.Problem.Fields is not [] && GrowthProbe.BoundAt(run, 0) > 0;
        return growth == 0 && mayOscillate ? OfDisturbance(run, fastest) : growth;
    }

    /// <summary>
    /// A probe misses a mode that oscillates far faster than it grows. Time steps from a disturbance do not.
    /// </summary>
    private static double OfDisturbance(ProblemRun run, double fastest)
    {
        double[] disturbance = [.. Enumerable.Range(0, run.Size).Select(i => 1 + RandomSigns.Uneven(i))];
        var problem = new LinearProblem(run.Stiffness(0), disturbance)
        {
            Mass = run.Mass(0),
            Fields = run.Problem.Fields,
        };
        var options = new SolverOptions
        {
            Scheme = new Bdf(),
            RelativeTolerance = DisturbanceTolerance,
            OutputTimes = [],
            StepLimit = MostSteps,
            CancellationToken = run.CancellationToken,
        };
        using var stepper = new Stepper(problem, 0, WidestRange / fastest, options);
        (double last, double largest) = (double.PositiveInfinity, 0);
        try
        {
            for (double time = 1 / fastest; last > DecayedShare * largest && stepper.AdvanceTo(time); time *= 2)
            {
                double size = VectorMath.MaxMagnitude(stepper.State);
                if (size > ClearGrowth * last)
                {
                    return Math.Log(size / last) / (time / 2);
                }

                (last, largest) = (size, Math.Max(largest, size));
            }
        }
        catch (SolverException failure) when (failure.Cause == FailureCause.StepLimit)
        {
            // It has oscillated for thousands of steps, and not grown.
        }

        return 0;
    }
}
