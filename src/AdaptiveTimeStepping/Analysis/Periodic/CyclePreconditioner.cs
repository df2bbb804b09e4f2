namespace AdaptiveTimeStepping;

/// <summary>
/// Turns the change over one period into all the change that is still to come, as the mean M and A would have it. A
/// mode that decays by e⁻ᶻ in a period has 1 / (1 − e⁻ᶻ) times its change to go. For all z > 0 that is within 3% of
/// 1/z + 1 − ½ / (1 + 0.3 z), which takes two solves.
/// </summary>
/// <remarks>
/// The term 1/z has two variants. If the mean equation conserves something, it is z / (z + ε)², which leaves that
/// alone. If a mode grows, it is shifted by twice that growth, which leads away from the unstable cycle.
/// </remarks>
internal sealed class CyclePreconditioner : IDisposable
{
    // The ½ and the 0.3 of that formula. The first makes it exact as z goes to 0, and the second is fitted.
    private const double CorrectionAtZero = 0.5;
    private const double CorrectionFalloff = 0.3;

    private const double SolveAccuracy = 1e-6;

    // If A is singular, a mode with a smaller z counts as conserved, and is left as the initial values have it.
    private const double LeastDecay = 1e-6;

    // A mode that grows is not sent to its unstable cycle. It is multiplied by about 2 in each period.
    private const double ShiftOverGrowth = 2;

    private const int PowerIterations = 3;

    private readonly ProblemRun _run;
    private readonly double _period;
    private readonly double _growth;

    public CyclePreconditioner(LinearProblem mean, double period, SolverOptions options, WorkCounters work)
    {
        _period = period;
        _run = options.CreateRun(mean, Segment.Inside(0, 0, period), work);
        _run.Reserve(times: 1, factorizations: 2);
        IsSingular = FreeLevels.AreIn(_run);
        _growth = IsSingular ? 0 : Rates.OfGrowth(_run) * period;
        Amplification = MeasureAmplification();
    }

    /// <summary>Whether the mean equation conserves something.</summary>
    public bool IsSingular { get; }

    /// <summary>Whether one of its modes grows.</summary>
    public bool Grows => _growth > 0;

    /// <summary>The most that it multiplies a change by, and so also the error of a run.</summary>
    public double Amplification { get; }

    public double[] Apply(double[] change)
    {
        double[] result = SlowPart(change);
        VectorMath.AddScaled(1, change, result);
        if (!Grows)
        {
            double[] correction = Resolvent(1 / CorrectionFalloff, change);
            VectorMath.AddScaled(-CorrectionAtZero / CorrectionFalloff, correction, result);
        }

        return result;
    }

    /// <summary>The part of a change that lies in the conserved modes.</summary>
    public double[] Drift(double[] change) =>
        Array.ConvertAll(Resolvent(LeastDecay, Resolvent(LeastDecay, change)), entry =>
            LeastDecay * LeastDecay * entry
        );

    public void Dispose() => _run.FreeSolvers();

    /// <summary>1/z, or z / (z + ε)² if A is singular.</summary>
    private double[] SlowPart(double[] change)
    {
        if (!IsSingular)
        {
            return Resolvent(ShiftOverGrowth * _growth, change);
        }

        double[] once = Resolvent(LeastDecay, change);
        VectorMath.AddScaled(-LeastDecay, Resolvent(LeastDecay, once), once);
        return once;
    }

    /// <summary>1 / (z + shift).</summary>
    private double[] Resolvent(double shift, double[] vector)
    {
        (double[] load, double[] result) = (new double[vector.Length], new double[vector.Length]);
        _run.Mass(0).Apply(Array.ConvertAll(vector, entry => entry / _period), load);
        _run.Solve(0, shift / _period, load, new LinearSolveGoal { RelativeError = SolveAccuracy }, result);
        return result;
    }

    private double MeasureAmplification()
    {
        double[] mode = [.. Enumerable.Range(0, _run.Size).Select(i => 1 + ((double)i / _run.Size))];
        double factor = 1;
        for (int i = 0; i < PowerIterations && factor > 0; i++)
        {
            double before = VectorMath.MaxMagnitude(mode);
            mode = SlowPart(mode);
            factor = VectorMath.MaxMagnitude(mode) / before;
        }

        return 1 + factor;
    }
}
