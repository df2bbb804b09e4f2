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
    private readonly double[] _probe;
    private readonly double[] _image;

    private DataSignals(ProblemRun problem)
    {
        int size = problem.Problem.HasGeneralPart ? problem.Size : 0;
        _problem = problem;
        _probe = new double[size];
        _image = new double[size];
        for (int i = 0; i < size; i++)
        {
            _probe[i] = 0.5 + (i * GoldenRatio % 1);
        }
    }

    public static Func<double, double>[] Of(ProblemRun problem) => new DataSignals(problem).Collect();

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
            signals.Add(time => Probe(_problem.Mass(time - _problem.Origin)));
        }

        AddWeights(data.Stiffness, signals);
        if (data.Stiffness.Dependence == TimeDependence.General)
        {
            signals.Add(time => Probe(_problem.Stiffness(time - _problem.Origin)));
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

        return [.. signals];
    }

    private double Probe(LinearOperator matrix)
    {
        matrix.Apply(_probe, _image);
        return _problem.Problem.InnerProduct.EuclideanDot(_probe, _image);
    }
}
