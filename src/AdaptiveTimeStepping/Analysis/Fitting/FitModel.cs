using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping;

/// <summary>
/// The readings as a model gives them at some values of its parameters. All are multiplied by the roots of their
/// weights.
/// </summary>
/// <param name="Values">The values of the parameters.</param>
/// <param name="Scales">Their scales there.</param>
/// <param name="Fitted">The model's value for each reading, not weighted.</param>
/// <param name="Residuals">Each reading less that.</param>
/// <param name="Jacobian">The derivatives of the model's values by the parameters.</param>
/// <param name="Size">The length of the model's values.</param>
/// <param name="Noise">That of the error that the run may have left in them.</param>
internal sealed record FitPoint(
    double[] Values,
    double[] Scales,
    double[] Fitted,
    Vector<double> Residuals,
    Matrix<double> Jacobian,
    double Size,
    double Noise
)
{
    // A scale need not be larger than a change that moves the model's values by this share.
    private const double MarkedShare = 1e-3;

    public double Misfit => Residuals.L2Norm();

    /// <summary>The scales for other values. One that comes near zero keeps a scale that still has an effect.</summary>
    public double[] ScalesFor(double[] values) =>
        [.. values.Select((value, j) => Math.Max(Math.Abs(value), LeastScale(j)))];

    private double LeastScale(int j) =>
        MarkedShare * Size / Jacobian.Column(j).L2Norm() is > 0 and double marked
            ? Math.Min(Scales[j], marked)
            : Scales[j];
}

/// <summary>Solves an equation, with its sensitivities, for the readings of a fit.</summary>
internal sealed class FitModel
{
    private readonly ISolvable<Solution> _equation;
    private readonly double _start;
    private readonly double _end;
    private readonly SolverOptions _options;

    public FitModel(
        ISolvable<Solution> equation,
        double start,
        Parameter[] parameters,
        Reading[] readings,
        SolverOptions options
    )
    {
        (_equation, _start, Parameters, Readings) = (equation, start, parameters, readings);
        double[] times = [.. readings.Select(reading => reading.Time).Union(options.OutputTimes ?? [])];
        _end = times.Max();
        _options = options with { OutputTimes = times, Sensitivities = parameters };
    }

    public Parameter[] Parameters { get; }

    public Reading[] Readings { get; }

    public double Tolerance => _options.RelativeTolerance;

    public int Runs { get; private set; }

    /// <param name="values">Those of the parameters.</param>
    /// <param name="near">A point whose derivatives tell the scales, if there is one.</param>
    public FitPoint At(double[] values, FitPoint? near = null)
    {
        Runs++;
        double[]? scales = near?.ScalesFor(values);
        Parameter[] moved = [.. Parameters.Select((parameter, j) => parameter.At(values[j], scales?[j]))];
        var equation =
            (ISolvable<Solution>)
                moved.Aggregate<Parameter, ISolvable>(_equation, (changed, parameter) =>
                    changed.Map(DataMap.Setting(parameter))
                );
        Solution solution = equation.Solve(_start, _end, _options);
        double[] fitted = ReadAll(solution);
        Vector<double> roots = Vector<double>.Build.Dense(Readings.Length, i => Math.Sqrt(Readings[i].Weight));
        Vector<double> Weighted(double[] entries) => roots.PointwiseMultiply(Vector<double>.Build.Dense(entries));

        Vector<double> residuals = Weighted([.. Readings.Zip(fitted, (reading, own) => reading.Value - own)]);
        Matrix<double> jacobian = Matrix<double>.Build.DenseOfColumnVectors(
            Parameters.Select(parameter => Weighted(solution.Sensitivity(parameter).OfEach(ReadAll)))
        );
        double size = Weighted(fitted).L2Norm();
        double noise = Tolerance * Math.Max(1, solution.GlobalErrorEstimate ?? 1) * size;
        return new FitPoint(
            values,
            Array.ConvertAll(moved, parameter => parameter.UsedScale),
            fitted,
            residuals,
            jacobian,
            size,
            noise
        );
    }

    /// <summary>Null if the equation is invalid at those values, or its run fails.</summary>
    public FitPoint? TryAt(double[] values, FitPoint near)
    {
        try
        {
            return At(values, near);
        }
        catch (Exception failure) when (failure is ArgumentException or SolverException)
        {
            return null;
        }
    }

    private double[] ReadAll(Solution solution) =>
        Array.ConvertAll(Readings, reading => Require.Finite(reading.In(solution), "The quantity of a reading"));
}
