namespace AdaptiveTimeStepping;

/// <summary>Finds and moves the parameters of an equation.</summary>
public static class ParameterExtensions
{
    // A central difference over this multiple of √tolerance errs by far less than the tolerance. The limits hold its
    // rounding, and its own error, in check.
    private const double OffsetOverRootTolerance = 0.1;
    private const double LeastOffset = 1e-5;
    private const double MostOffset = 1e-4;

    // However sharply the data bend, an offset keeps half the digits of a value.
    private const double LeastCutOffset = 1e-9;

    // A difference to one side has only the first order.
    private const double OneSidedOffset = 1e-7;

    /// <summary>A copy of an equation in which a parameter has another value.</summary>
    /// <exception cref="ArgumentException">The equation does not have the parameter.</exception>
    public static TEquation With<TEquation>(this TEquation equation, Parameter parameter, double value)
        where TEquation : class, ISolvable =>
        (TEquation)equation.Map(DataMap.Setting(Require.NotNull(equation).Own(Require.NotNull(parameter)).At(value)));

    /// <summary>A parameter with the value that it has in an equation.</summary>
    internal static Parameter Own(this ISolvable equation, Parameter parameter)
    {
        Parameter[] found =
        [
            .. equation
                .Data()
                .SelectMany(data => data.Parameters)
                .Where(own => own.Original == parameter)
                .DistinctBy(own => own.Value),
        ];
        return found switch
        {
            [var only] => only,
            [] => throw new ArgumentException(
                $"The equation does not have the parameter {parameter.Name}. Put that very object into a "
                    + "coefficient, and not its Value. For Initial, use its AsInitial.",
                nameof(parameter)
            ),
            _ => throw new ArgumentException(
                $"The parameter {parameter.Name} has several values in the equation. Call With on the whole equation.",
                nameof(parameter)
            ),
        };
    }

    /// <summary>Every coefficient of an equation.</summary>
    internal static List<Coefficient> Data(this ISolvable equation)
    {
        List<Coefficient> all = [];
        equation.Map(new DataMap(Note));
        return all;

        Coefficient Note(Coefficient data)
        {
            all.Add(data);
            return data;
        }
    }

    /// <summary>The options with the equations of their sensitivities.</summary>
    internal static SolverOptions? Vary(this ISolvable equation, double start, double end, SolverOptions? options) =>
        options is { Sensitivities: [_, ..] } ? equation.Vary(moved => moved.Pose(start, end), options) : options;

    /// <summary>The same with another way to pose each.</summary>
    internal static SolverOptions Vary(
        this ISolvable equation,
        Func<ISolvable, PosedEquation> pose,
        SolverOptions options
    )
    {
        double offset = Math.Clamp(
            OffsetOverRootTolerance * Math.Sqrt(options.RelativeTolerance),
            LeastOffset,
            MostOffset
        );
        offset = Math.Max(options.OffsetShare * offset, LeastCutOffset);
        return options with
        {
            VariedEquations =
            [
                .. (options.Sensitivities ?? [])
                    .Distinct()
                    .Cast<Parameter>()
                    .Select(parameter => Varied(equation, equation.Own(parameter), offset, pose)),
            ],
        };
    }

    /// <summary>It moves to both sides if the bounds and the data allow, and else to one.</summary>
    private static VariedEquation Varied(
        ISolvable equation,
        Parameter parameter,
        double offset,
        Func<ISolvable, PosedEquation> pose
    )
    {
        (double Low, double High)[] choices =
        [
            (-offset, offset),
            (OneSidedOffset, 2 * OneSidedOffset),
            (-2 * OneSidedOffset, -OneSidedOffset),
        ];
        ArgumentException? fault = null;
        foreach (
            (double low, double high) in choices.Where(choice =>
                parameter.Allows(ValueAt(2 * choice.Low)) && parameter.Allows(ValueAt(2 * choice.High))
            )
        )
        {
            try
            {
                VariedEquation varied = Between(low, high);

                // Sums, products and quotients in a linear equation bend only on the scale of the parameter itself.
                bool mayBendSharply =
                    !varied.Variation.IsLinear
                    || equation
                        .Data()
                        .Exists(data =>
                            data.BendsParameters && data.Parameters.Any(own => own.Original == parameter.Original)
                        );
                return mayBendSharply ? varied with { Wider = Between(2 * low, 2 * high) } : varied;
            }
            catch (ArgumentException invalid)
            {
                fault ??= invalid;
            }
        }

        throw fault
            ?? new ArgumentException(
                $"The Minimum and Maximum of {parameter.Name} leave it no room to change.",
                nameof(parameter)
            );

        VariedEquation Between(double low, double high) =>
            new(parameter.Original, parameter.UsedScale, MovedBy(low), MovedBy(high));

        double ValueAt(double move) => parameter.Value + (move * parameter.UsedScale);

        // The offset is that of the value as it is rounded.
        (PosedEquation, double) MovedBy(double move) =>
            (
                pose(equation.Map(DataMap.Setting(parameter.At(ValueAt(move))))),
                (ValueAt(move) - parameter.Value) / parameter.UsedScale
            );
    }
}
