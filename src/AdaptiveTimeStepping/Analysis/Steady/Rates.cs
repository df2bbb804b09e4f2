namespace AdaptiveTimeStepping;

/// <summary>The rates at which the modes of a run's M and A change.</summary>
internal static class Rates
{
    // One probe finds growth on time scales within this factor.
    private const double ProbeRange = 30;

    // Growth that is slower than the fastest decay by this factor is lost in rounding.
    private const double WidestRange = 1e13;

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

        return growth;
    }
}
