namespace AdaptiveTimeStepping;

/// <summary>
/// The source's share of d₃: Δu = u′ − f, so ‖Δu″‖ holds f″ beside u‴. It is measured as ‖(M + kA/6)⁻¹f″‖. In a smooth
/// mode that is f″ itself. In a stiff one it turns C₃k³f″ into C₂k²u″, the smaller term there, so a flux through a
/// boundary does not count as 1/h.
/// </summary>
internal sealed class SourceCurvature
{
    // The golden section, with which no period of the source is likely to fall in step.
    private const double Inner = 0.3819660112501051;

    // k² times the second derivative, from the start, the inner point and the end.
    private static readonly double[][] Weights =
    [
        [2 / Inner, -2 / (Inner * (1 - Inner)), 2 / (1 - Inner)],
    ];

    private readonly ProblemRun _problem;
    private readonly SourceTerm[] _terms;
    private readonly double[] _difference;
    private readonly bool _isPresent;

    /// <param name="problem">The problem.</param>
    /// <param name="schemeFactorizations">How many matrices a step of the scheme uses. This needs one more.</param>
    public SourceCurvature(ProblemRun problem, int schemeFactorizations)
    {
        _problem = problem;
        _terms = [.. problem.Problem.Source.Terms.Where(CanCurve)];
        _difference = new double[problem.Size];

        // Every process must join the solve, also one whose part of the source is empty.
        _isPresent = problem.InAnyProcess(_terms.Length > 0);
        problem.Reserve(times: 1, factorizations: schemeFactorizations + (_isPresent ? 1 : 0));
    }

    public double Measure(in TimeStep step, Span<double> scratch)
    {
        if (!_isPresent)
        {
            return 0;
        }

        Segment segment = _problem.Segment;
        Span<double> times =
        [
            segment.DataTime(step.Start),
            segment.DataTime(step.At(Inner)),
            segment.DataTime(step.End),
        ];
        Array.Clear(_difference);
        foreach (SourceTerm term in _terms)
        {
            _problem.Source.AddQuadrature(term, times, Weights, _difference);
        }

        double shift = ErikssonJohnsonRule.C2 / ErikssonJohnsonRule.C3 / step.Size;
        _problem.Solve(step.End, shift, _difference, scratch);
        return shift * _problem.Problem.InnerProduct.Norm(scratch) / step.Size / step.Size;
    }

    // Boundary values belong to Δu and not to f.
    private static bool CanCurve(SourceTerm term)
    {
        bool varies = term.Weight is not null || term.Fill is not null;
        return varies && !term.IsBoundaryValue;
    }
}
