using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Finds the values of parameters from measurements.</summary>
public static class Fitting
{
    /// <summary>Minimises the weighted sum of the squared residuals, within the bounds of the parameters.</summary>
    /// <param name="equation">The equation. The values that its parameters have are the first guess.</param>
    /// <param name="start">The time of its initial values.</param>
    /// <param name="parameters">Those to fit. Any others keep their values.</param>
    /// <param name="readings">The measurements, in any order.</param>
    /// <param name="options">
    /// The options of each run. The times of the readings are added to its output times, and the parameters replace its
    /// sensitivities.
    /// </param>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    /// <exception cref="SolverException">The run at the first guess failed.</exception>
    public static FitResult Fit(
        this ISolvable<Solution> equation,
        double start,
        IReadOnlyList<Parameter> parameters,
        IReadOnlyList<Reading> readings,
        SolverOptions? options = null
    )
    {
        Require.NotNull(equation);
        Parameter[] fitted = [.. Require.NoNulls(parameters, nameof(parameters)).Distinct()];
        Reading[] all = Require.NoNulls(readings, nameof(readings));
        Require.AtLeast(fitted.Length, 1, "parameters.Count");
        CheckReadings(all, Require.Finite(start));
        options ??= new SolverOptions();
        options.Refuse(
            nameof(Fit),
            ("an event that Stops", options.Events?.Any(watched => watched.Stops) ?? false),
            (nameof(options.StopAtSteadyState), options.StopAtSteadyState),
            (nameof(options.OnOutput), options.OnOutput is not null)
        );

        double[] guess = Array.ConvertAll(fitted, parameter =>
            Require.InRange(equation.Own(parameter).Value, parameter.Minimum, parameter.Maximum, parameter.Name)
        );
        var model = new FitModel(equation, start, fitted, all, options);
        (FitPoint best, bool hasConverged) = new LevenbergMarquardt(model).Minimize(guess);
        return new FitResult(model, best, hasConverged);
    }

    /// <summary>A copy of an equation in which the parameters of a fit have their best values.</summary>
    public static TEquation With<TEquation>(this TEquation equation, FitResult fit)
        where TEquation : class, ISolvable =>
        Require
            .NotNull(fit)
            .Parameters.Aggregate(equation, (changed, parameter) => changed.With(parameter, fit.ValueOf(parameter)));

    private static void CheckReadings(Reading[] readings, double start)
    {
        if (!Array.Exists(readings, reading => reading.Weight > 0))
        {
            throw Require.Must(nameof(readings), "have one or more with a Weight above 0");
        }

        if (Array.Find(readings, reading => reading.Time < start) is { } early)
        {
            throw Require.Must(
                nameof(readings),
                Invariant($"not lie before the start, {start}, but one is at t = {early.Time}")
            );
        }
    }
}
