using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The values of parameters that best explain some readings, and how well the readings determine them.
/// </summary>
public sealed class FitResult
{
    // A parameter with more than this share in the directions that the readings cannot see is not determined.
    private const double LeastUnseenShare = 1e-6;

    // Undetermined parameters that are correlated by more than this are named together.
    private const double GroupCorrelation = 0.1;

    private readonly Parameter[] _parameters;
    private readonly FitPoint _best;
    private readonly LinearFit _linear;

    internal FitResult(FitModel model, FitPoint best, bool hasConverged)
    {
        (_parameters, _best) = (model.Parameters, best);
        _linear = new LinearFit(best, model.Tolerance, _ => true);
        int freedom = model.Readings.Count(reading => reading.Weight > 0) - _linear.Rank;
        Scatter = freedom > 0 ? best.Misfit / Math.Sqrt(freedom) : double.PositiveInfinity;
        Readings = model.Readings.AsReadOnly();
        Residuals = model.Readings.Zip(best.Fitted, (reading, fitted) => reading.Value - fitted).ToArray().AsReadOnly();
        (HasConverged, Runs) = (hasConverged, model.Runs);
        Indistinguishable = FindGroups();
    }

    /// <summary>The parameters that were fitted.</summary>
    public IReadOnlyList<Parameter> Parameters => _parameters.AsReadOnly();

    /// <summary>The readings.</summary>
    public IReadOnlyList<Reading> Readings { get; }

    /// <summary>Each reading less the fitted solution, not weighted.</summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>
    /// The standard deviation of a reading of weight 1, as the residuals show it. It is infinite if there are no more
    /// readings than parameters.
    /// </summary>
    public double Scatter { get; }

    /// <summary>Whether a minimum was reached. If not, the values are the best that were found.</summary>
    public bool HasConverged { get; }

    /// <summary>How often the equation was solved, each time with its sensitivities.</summary>
    public int Runs { get; }

    /// <summary>
    /// The groups of parameters that the readings cannot tell apart: others in the group can make up for a change in
    /// one by its whole scale. A group of one is a parameter that they hardly depend on.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Parameter>> Indistinguishable { get; }

    /// <summary>The best value of a parameter.</summary>
    public double ValueOf(Parameter parameter) => _best.Values[IndexOf(parameter)];

    /// <summary>
    /// Its standard error, for independent errors of the readings and whatever its bounds are. It is infinite if the
    /// readings do not determine it, or are too few to show their scatter.
    /// </summary>
    public double StandardErrorOf(Parameter parameter)
    {
        int i = IndexOf(parameter);
        return IsUnseen(i) ? double.PositiveInfinity : Scatter * Math.Sqrt(_linear.Covariance(i, i));
    }

    /// <summary>The correlation between the errors of two parameters, from −1 to 1.</summary>
    public double CorrelationOf(Parameter first, Parameter second)
    {
        (int i, int j) = (IndexOf(first), IndexOf(second));
        Func<int, int, double> entry = IsUnseen(i) ? _linear.Unseen : _linear.Covariance;
        return IsUnseen(i) == IsUnseen(j) ? Math.Clamp(entry(i, j) / Math.Sqrt(entry(i, i) * entry(j, j)), -1, 1) : 0;
    }

    /// <summary>A line for each parameter, and one for each reason to doubt them.</summary>
    public override string ToString()
    {
        return string.Join(Environment.NewLine, _parameters.Select(Describe).Concat(Doubts()));
    }

    private IEnumerable<string> Doubts()
    {
        foreach (IReadOnlyList<Parameter> group in Indistinguishable)
        {
            yield return group is [var only]
                ? $"The readings do not determine {only.Name}. If its value may be far larger, give it a Scale."
                : $"The readings cannot tell {string.Join(" and ", group.Select(parameter => parameter.Name))} apart.";
        }

        if (double.IsInfinity(Scatter))
        {
            yield return "There are too few readings to show their scatter, so the standard errors are not known.";
        }
        else if (_best.Noise > _best.Misfit)
        {
            yield return "The runs may err by more than the readings scatter. Tighten RelativeTolerance.";
        }

        if (!HasConverged)
        {
            yield return "The fit did not converge. Start nearer, or give the parameters bounds.";
        }
    }

    private string Describe(Parameter parameter)
    {
        double value = ValueOf(parameter);
        string bound = value == parameter.Minimum || value == parameter.Maximum ? ", on its bound" : "";
        return Invariant($"{parameter.Name} = {value:G6} ± {StandardErrorOf(parameter):G2}{bound}");
    }

    private int IndexOf(Parameter parameter) =>
        Array.IndexOf(_parameters, Require.NotNull(parameter)) is >= 0 and int index
            ? index
            : throw new ArgumentException($"The parameter {parameter.Name} was not fitted.", nameof(parameter));

    private bool IsUnseen(int index) => _linear.Unseen(index, index) > LeastUnseenShare;

    private Parameter[][] FindGroups()
    {
        int[] loose = [.. Enumerable.Range(0, _parameters.Length).Where(IsLoose)];
        var groups = new DisjointSets(_parameters.Length);
        foreach ((int i, int j) in loose.SelectMany(_ => loose, (i, j) => (i, j)))
        {
            if (Math.Abs(CorrelationOf(_parameters[i], _parameters[j])) > GroupCorrelation)
            {
                groups.Join(i, j);
            }
        }

        return [.. loose.GroupBy(groups.RootOf, (_, group) => group.Select(i => _parameters[i]).ToArray())];

        bool IsLoose(int i) =>
            IsUnseen(i) || (double.IsFinite(Scatter) && StandardErrorOf(_parameters[i]) > _best.Scales[i]);
    }
}
