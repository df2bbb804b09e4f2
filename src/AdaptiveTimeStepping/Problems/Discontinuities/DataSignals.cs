namespace AdaptiveTimeStepping;

/// <summary>
/// Scalar functions of the user's time that jump when M, A or f do: the weights, and a fixed combination of the entries
/// of each general part.
/// </summary>
internal sealed class DataSignals
{
    // Multiples of the golden ratio never repeat modulo 1, so changes in different entries are unlikely to cancel.
    private const double GoldenRatio = 0.6180339887;

    private readonly ProblemRun _problem;
    private readonly Func<double[]> _state;
    private readonly double[] _probe;
    private readonly double[] _image;

    private DataSignals(ProblemRun problem, Func<double[]> state)
    {
        int size = problem.Problem.HasGeneralPart ? problem.Size : 0;
        _problem = problem;
        _state = state;
        _probe = new double[size];
        _image = new double[size];
        for (int i = 0; i < size; i++)
        {
            _probe[i] = 0.5 + (i * GoldenRatio % 1);
        }
    }

    public static Func<double, double>[] Of(ProblemRun problem, Func<double[]> state) =>
        new DataSignals(problem, state).Collect();

    private static void AddWeights(TimeOperator matrix, List<Func<double, double>> signals)
    {
        foreach (OperatorTerm term in matrix.Terms)
        {
            if (term.Weight is not null)
            {
                signals.Add(term.WeightAt);
            }
        }
    }

    private Func<double, double>[] Collect()
    {
        LinearProblem data = _problem.Problem;
        List<Func<double, double>> signals = [];
        AddWeights(data.Mass, signals);
        if (data.Mass.Dependence == TimeDependence.General)
        {
            signals.Add(time => Probe(_problem.LinearMass(time - _problem.Origin).Matrix));
        }

        AddWeights(data.Stiffness, signals);
        if (data.Stiffness.Dependence == TimeDependence.General)
        {
            signals.Add(time => Probe(_problem.LinearStiffness(time - _problem.Origin).Matrix));
        }

        foreach (SourceTerm term in data.Source.Terms)
        {
            if (term.Fill is not null)
            {
                signals.Add(time => data.InnerProduct.EuclideanDot(_problem.Source.Vector(term, time), _probe));
            }
            else if (term.Weight is not null)
            {
                signals.Add(term.WeightAt);
            }
        }

        signals.AddRange(data.Nonlinear?.Weights ?? []);
        if (data.Nonlinear is { HasGeneralPart: true })
        {
            signals.Add(ProbeNonlinearTerms);
        }

        return [.. signals];
    }

    // At the state reached, since a switched term may vanish at any other.
    private double ProbeNonlinearTerms(double time)
    {
        NonlinearRun equation = _problem.Nonlinear!;
        Array.Clear(_image);
        try
        {
            equation.Terms.AddGain(time, equation.ValuesOf(_state()), _image);
        }
        catch (StepFailureException failure) when (failure.IsNonlinear)
        {
            // That state need not suit the data of another time.
            return 0;
        }

        return _problem.Problem.InnerProduct.EuclideanDot(_probe, _image);
    }

    private double Probe(LinearOperator matrix)
    {
        matrix.Apply(_probe, _image);
        return _problem.Problem.InnerProduct.EuclideanDot(_probe, _image);
    }
}
