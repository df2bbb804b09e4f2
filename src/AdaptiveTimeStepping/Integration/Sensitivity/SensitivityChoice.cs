namespace AdaptiveTimeStepping;

/// <summary>
/// Finds the equations for the sensitivities that the options ask for, and refuses what those cannot follow.
/// </summary>
internal static class SensitivityChoice
{
    private const string Name = nameof(SolverOptions.Sensitivities);

    /// <exception cref="ArgumentException">They cannot be computed.</exception>
    public static VariedEquation[] For(SolverOptions options)
    {
        if (options.Sensitivities is not [_, ..] parameters)
        {
            return [];
        }

        if (Obstacle(options) is { } obstacle)
        {
            throw new ArgumentException($"{Name} cannot be combined with {obstacle}.", nameof(options));
        }

        IEnumerable<VariedEquation> known = options.Past?.Sensitivities.Select(record => record.Equation)
            ?? options.VariedEquations;
        return
        [
            .. parameters
                .Distinct()
                .Select(parameter =>
                    known.FirstOrDefault(equation => equation.Parameter == parameter.Original)
                    ?? throw Unknown(parameter, options)
                ),
        ];
    }

    /// <summary>The variation of an equation, which starts where the run that is continued has ended.</summary>
    public static Variation VariationOf(VariedEquation equation, RunHistory? past) =>
        equation.Variation with
        {
            Start = past?.Sensitivities.Find(record => record.Equation == equation)!.LastState,
        };

    private static string? Obstacle(SolverOptions options)
    {
        if (!options.UsesDefaultMethod)
        {
            return "a Scheme or a Controller. Leave both unset";
        }

        if (options.HasEventWithChange)
        {
            return "an event that has a Change, since the time of that moves with the parameters";
        }

        if (options.StopAtSteadyState)
        {
            return "StopAtSteadyState, since they may still change when the solution does not. Use SolveSteady";
        }

        if (options.HasDoseWithCallback)
        {
            return "a dose that has a callback. Use the equation's Dose or Jump";
        }

        IEnumerable<IParameter> inDoses = (options.Doses ?? []).SelectMany(
            dose => dose.Parameters,
            (_, parameter) => parameter.Original
        );
        bool hasFixedParameters = inDoses.Intersect(options.Sensitivities!).Any();
        return hasFixedParameters
            ? "a dose that depends on a parameter, through its amount, a capacity that weighs it, or a held "
                + "value that it may read. Give a short Source instead"
            : null;
    }

    private static ArgumentException Unknown(IParameter parameter, SolverOptions options) =>
        new(
            options.Past is null
                ? $"{Name} need an equation that has parameters, and not a problem given by its matrices."
                : $"{Name} has {parameter.Name}, which the run that is continued did not have.",
            nameof(options)
        );
}
