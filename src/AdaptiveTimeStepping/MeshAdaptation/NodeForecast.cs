namespace AdaptiveTimeStepping;

/// <summary>
/// Foresees that a run will meet the node limit, from a small trial run with a looser tolerance. With linear elements
/// the nodes grow as 1/√tolerance.
/// </summary>
internal sealed class NodeForecast(AdaptiveProblem problem)
{
    // The sum of nodes over the attempts from which a run is costly enough to look ahead.
    private const long Worthwhile = 100_000;

    // A trial may have 2¹¹ cells and a few contacts, or five levels above the equation's grid if that is more.
    private const double TrialNodes = 2100;
    private const double TrialNodesPerGridNode = 32;

    // A trial that is not this many times smaller than the run would save too little.
    private const double LeastSaving = 8;

    // The tolerance that one level of the mesh is worth, so that only a clear case is refused.
    private const double Margin = 4;

    // A trial that meets its own limit is repeated with a looser tolerance, to learn which one can be reached.
    private const double Loosening = 100;
    private const int MostTrials = 8;

    private long _nodeSum;

    /// <summary>Counts an attempt at a step, and looks ahead once, when the run has become costly.</summary>
    /// <exception cref="NodeLimitFailure">A trial needs more than its share of the nodes.</exception>
    public void CountAttempt(int nodes)
    {
        bool wasCostly = _nodeSum > Worthwhile;
        _nodeSum += nodes;
        bool hasBecomeCostly = !wasCostly && _nodeSum > Worthwhile;

        // A trial would make the user's callbacks twice.
        if (hasBecomeCostly && !problem.Options.Shared.HasSideEffects)
        {
            LookAhead();
        }
    }

    private void LookAhead()
    {
        int nodeLimit = problem.Options.NodeLimit;
        int gridNodes = problem.Equation.Grid.Points.Length + problem.Equation.Contacts.Count;
        double saving = nodeLimit / Math.Max(TrialNodes, TrialNodesPerGridNode * gridNodes);
        if (saving < LeastSaving)
        {
            return;
        }

        double tolerance = Margin * problem.Tolerance * saving * saving;
        for (int trial = 0; trial < MostTrials && double.IsFinite(tolerance); trial++)
        {
            if (MostNodes(tolerance, (int)(nodeLimit / saving)) is { } nodes)
            {
                double share = (double)nodes / nodeLimit;
                double reachable = Margin * tolerance * share * share;
                if (trial > 0 && reachable > problem.Tolerance)
                {
                    throw new NodeLimitFailure(problem.Tolerance, nodeLimit, reachable);
                }

                return;
            }

            tolerance *= Loosening;
        }
    }

    /// <summary>The most nodes that a trial uses; null if it meets its limit, and 0 if it fails otherwise.</summary>
    private int? MostNodes(double tolerance, int nodeLimit)
    {
        AdaptiveProblem trial = problem with
        {
            Tolerance = tolerance,
            Options = problem.Options with { NodeLimit = nodeLimit, OutputTimes = [problem.End], Progress = null },

            // As a plain function, so that the trial does not start from the run's own fine mesh.
            Equation = problem.Equation with
            {
                Initial = problem.Initial.Function,
            },
            Inherited = null,
        };
        try
        {
            return trial.Solve().Steps.Select(step => step.NodeCount).DefaultIfEmpty().Max();
        }
        catch (SolverException failure)
        {
            // The run itself will report any other failure when it gets there.
            return failure.Cause == FailureCause.NodeLimit ? null : 0;
        }
    }
}
