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
/// <param name="Noise">The length of the error that the tolerances leave in the residuals.</param>
internal sealed record FitPoint(
    double[] Values,
    double[] Scales,
    double[] Fitted,
    Vector<double> Residuals,
    Matrix<double> Jacobian,
    double Noise
)
{
    public double Misfit => Residuals.L2Norm();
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
        _end = readings.Max(reading => reading.Time);
        _options = options with
        {
            OutputTimes = [.. readings.Select(reading => reading.Time).Distinct()],
            Sensitivities = parameters,
        };
    }

    public Parameter[] Parameters { get; }

    public Reading[] Readings { get; }

    public double Tolerance => _options.RelativeTolerance;

    public int Runs { get; private set; }

    public FitPoint At(double[] values)
    {
        Runs++;
        ISolvable<Solution> equation = Parameters
            .Zip(values)
            .Aggregate(_equation, (changed, pair) => changed.With(pair.First, pair.Second));
        Solution solution = equation.Solve(_start, _end, _options);
        double[] fitted = ReadAll(solution);
        Vector<double> roots = Vector<double>.Build.Dense(Readings.Length, i => Math.Sqrt(Readings[i].Weight));
        Vector<double> Weighted(double[] entries) => roots.PointwiseMultiply(Vector<double>.Build.Dense(entries));

        Vector<double> residuals = Weighted([.. Readings.Zip(fitted, (reading, own) => reading.Value - own)]);
        Matrix<double> jacobian = Matrix<double>.Build.DenseOfColumnVectors(
            Parameters.Select(parameter => Weighted(solution.Sensitivity(parameter).OfEach(ReadAll)))
        );
        double[] scales = [.. Parameters.Zip(values, (parameter, value) => parameter.At(value).UsedScale)];
        return new FitPoint(values, scales, fitted, residuals, jacobian, Tolerance * Weighted(fitted).L2Norm());
    }

    /// <summary>Null if the equation is invalid at those values, or its run fails.</summary>
    public FitPoint? TryAt(double[] values)
    {
        try
        {
            return At(values);
        }
        catch (Exception failure) when (failure is ArgumentException or SolverException)
        {
            return null;
        }
    }

    private double[] ReadAll(Solution solution) =>
        Array.ConvertAll(Readings, reading => Require.Finite(reading.In(solution), "The quantity of a reading"));
}
