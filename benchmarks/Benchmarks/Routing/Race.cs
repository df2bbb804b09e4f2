using System.Diagnostics;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>
/// Times the default method on one problem, and then each rival at the error that the default reached.
/// </summary>
internal sealed class Race
{
    // The reference is this much tighter than the default's run. No error counts as less than a share of the tolerance.
    private const double ReferenceShare = 1e-5;
    private const double LeastErrorShare = 1e-3;

    private const double WarmUpSeconds = 1;
    private const double RepeatSeconds = 0.15;

    // A rival is given up once a run takes this many times as long as the default's, beyond time to be compiled.
    private const double Patience = 2;
    private const double CompilingSeconds = 0.3;

    private readonly RoutingCase _case;
    private readonly LinearProblem _problem;
    private readonly SolverOptions _options;
    private readonly double[][] _reference;
    private readonly double _error;

    public Race(RoutingCase routingCase)
    {
        _case = routingCase;
        _problem = _case.Problem();
        _options = new SolverOptions
        {
            RelativeTolerance = _case.Tolerance,
            OutputTimes = _case.HasOutputs ? _case.Times : null,
        };
        var tight = new SolverOptions
        {
            RelativeTolerance = ReferenceShare * _case.Tolerance,
            OutputTimes = _case.Times,
            Breakpoints = _case.Hints,
        };
        _reference = [.. _case.Times.Select(_problem.Solve(0, _case.End, tight).StateAt)];

        Time(_options, WarmUpSeconds, double.PositiveInfinity);
        (Default, Route) = Time(_options, RepeatSeconds, double.PositiveInfinity)!.Value;
        _error = Math.Max(Default.Error, LeastErrorShare * _case.Tolerance);
    }

    public int Size => _problem.Size;

    public Curve.Run Default { get; }

    /// <summary>The route that the default took.</summary>
    public string Route { get; }

    /// <summary>The time in which a rival reaches the default's error; NaN if it does not, or is far slower.</summary>
    public double SecondsOf(Scheme? scheme, LinearSolver? solver)
    {
        var curve = new Curve("", IsPeer: false);
        double allowance = CompilingSeconds + (Patience * Default.Seconds);
        double loosest = scheme is null ? _case.Tolerance : 10 * _case.Tolerance;
        for (double tolerance = loosest; tolerance > ReferenceShare * _case.Tolerance; tolerance /= 10)
        {
            SolverOptions options = _options with
            {
                Scheme = scheme,
                LinearSolver = solver,
                RelativeTolerance = tolerance,
            };
            if (Time(options, RepeatSeconds, allowance) is not (Curve.Run run, _))
            {
                break;
            }

            curve.Runs.Add(run);
            if (run.Error <= _error || run.Seconds > Patience * Default.Seconds)
            {
                break;
            }
        }

        return curve.SecondsFor(_error);
    }

    /// <summary>The best of repeated runs; null if the run is refused, fails or passes its allowance.</summary>
    private (Curve.Run Run, string Route)? Time(SolverOptions options, double duration, double allowance)
    {
        double best = double.PositiveInfinity;
        var clock = Stopwatch.StartNew();
        Solution solution;
        do
        {
            using var timeout = new CancellationTokenSource(
                double.IsFinite(allowance) ? TimeSpan.FromSeconds(allowance) : Timeout.InfiniteTimeSpan
            );
            long start = Stopwatch.GetTimestamp();
            try
            {
                solution = _problem.Solve(0, _case.End, options with { CancellationToken = timeout.Token });
            }
            catch (Exception error) when (double.IsFinite(allowance) && IsGivingUp(error))
            {
                return null;
            }

            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        } while (clock.Elapsed.TotalSeconds < duration);

        return (new Curve.Run(options.RelativeTolerance, ErrorOf(solution), best), solution.Statistics.Scheme);
    }

    private static bool IsGivingUp(Exception error) =>
        error is ArgumentException or SolverException or OperationCanceledException;

    /// <summary>The largest RMS error at the times read, over the largest RMS value.</summary>
    private double ErrorOf(Solution solution)
    {
        static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
        IEnumerable<double> errors = _case.Times.Zip(_reference, (t, exact) =>
            Rms(solution.StateAt(t).Zip(exact, (u, value) => u - value))
        );
        return errors.Max() / _reference.Max(Rms);
    }
}
