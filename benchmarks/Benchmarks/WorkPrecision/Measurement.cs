using System.Diagnostics;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>Runs methods on one problem at falling tolerances, and collects their curves.</summary>
internal sealed class Measurement
{
    public const string DefaultMethod = "default";

    private const double SmallestError = 1e-8;
    private const double MostDigits = 13;
    private const double WarmUpSeconds = 3;
    private const double RepeatSeconds = 0.5;
    private const double PatienceWithoutPeers = 1;
    private const double LongestTimeout = 600;

    private readonly Case _problem;
    private readonly double[][] _reference;
    private readonly double _scale;

    public Measurement(Case problem)
    {
        _problem = problem;
        _reference = problem.Reference();
        _scale = problem.IsRelative ? Rms(_reference[0]) : 1;
    }

    public List<Curve> Curves { get; } = [];

    /// <summary>The time in which the best peer reaches an error; NaN if none does.</summary>
    public double BestPeerSeconds(double error)
    {
        IEnumerable<double> times = Curves.Where(curve => curve.IsPeer).Select(curve => curve.SecondsFor(error));
        return times.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min();
    }

    public void AddPeers(SundialsPeer peer)
    {
        foreach (string setup in _problem.Peers)
        {
            var curve = new Curve(setup.TrimEnd('-', ' '), IsPeer: true);
            Trace(curve, Patience(), tolerance => peer.Solve(_problem, setup, tolerance, _scale * tolerance));
        }
    }

    /// <summary>Adds our methods, after any peers. Null stands for the default method.</summary>
    public void AddOurs(IEnumerable<Scheme?> schemes)
    {
        // Timed calls come once the runtime has finished optimising.
        Time(new SolverOptions { AbsoluteTolerance = 1e-6 * _scale }, WarmUpSeconds, allowance: 60);

        double patience = Curves.Count > 0 ? Patience() : PatienceWithoutPeers;
        foreach (Scheme? scheme in schemes)
        {
            Trace(new Curve(scheme?.Name ?? DefaultMethod, IsPeer: false), patience, Solve);

            TimedStates? Solve(double tolerance)
            {
                var options = new SolverOptions
                {
                    Scheme = scheme,
                    RelativeTolerance = tolerance,
                    AbsoluteTolerance = _scale * tolerance,
                };
                return Time(options, RepeatSeconds, allowance: 1 + (2 * patience));
            }
        }
    }

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    /// <summary>A method is dropped once a run is slower than the best peer so far is at the smallest error.</summary>
    private double Patience()
    {
        double best = BestPeerSeconds(SmallestError);
        return double.IsNaN(best) ? double.PositiveInfinity : best;
    }

    /// <summary>Tightens the tolerance until the method reaches the smallest error, fails or grows too slow.</summary>
    private void Trace(Curve curve, double patience, Func<double, TimedStates?> solve)
    {
        Curves.Add(curve);
        bool isDefault = curve.Method == DefaultMethod;
        double firstDigits = isDefault ? 1 : 2;
        double digitsStep = isDefault ? 0.5 : 1;
        for (double digits = firstDigits; digits <= MostDigits; digits += digitsStep)
        {
            double tolerance = Math.Pow(10, -digits);
            if (solve(tolerance) is not { } result)
            {
                return;
            }

            double error = result.States.Zip(_reference, ErrorOf).Max();
            curve.Runs.Add(new Curve.Run(tolerance, error, result.Seconds));
            bool isWorthGoingOn = error > SmallestError && result.Seconds <= patience;
            if (!isWorthGoingOn)
            {
                return;
            }
        }
    }

    private double ErrorOf(double[] state, double[] exact)
    {
        double error = Rms(state.Zip(exact, (a, b) => a - b));
        return _problem.IsRelative ? error / Rms(exact) : error;
    }

    /// <summary>
    /// Repeats a run for a duration; null if the scheme refuses the problem, fails, or overruns the duration by more
    /// than the allowance.
    /// </summary>
    private TimedStates? Time(SolverOptions options, double duration, double allowance)
    {
        using var timeout = new CancellationTokenSource(
            TimeSpan.FromSeconds(Math.Min(duration + allowance, LongestTimeout))
        );
        options = options with { CancellationToken = timeout.Token };
        try
        {
            double best = double.PositiveInfinity;
            var clock = Stopwatch.StartNew();
            while (true)
            {
                long start = Stopwatch.GetTimestamp();
                Solution solution = _problem.Solve(options);
                best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
                if (clock.Elapsed.TotalSeconds > duration)
                {
                    return new TimedStates(best, [.. _problem.Outputs.Select(solution.StateAt)]);
                }
            }
        }
        catch (Exception error) when (error is ArgumentException or SolverException or OperationCanceledException)
        {
            return null;
        }
    }
}
