namespace AdaptiveTimeStepping;

/// <summary>
/// The sensitivities of a run of Radau collocation. Each is collocated at the solution's own stages, with its factors.
/// </summary>
internal sealed class RadauSensitivities
{
    private readonly RadauStep _leader;
    private readonly (SensitivityRun Run, RadauTrack Track, double[] Next)[] _all;

    // U and U′ at the start and at each stage.
    private readonly double[][] _states;
    private readonly double[][] _slopes;

    public RadauSensitivities(ProblemRun problem, ErrorBudget budget, RadauStep leader)
    {
        _leader = leader;
        int nodes = budget.Sensitivities is [] ? 0 : RadauStep.Rule.Nodes.Length;
        (_states, _slopes) = (VectorMath.Allocate(nodes, problem.Size), VectorMath.Allocate(nodes, problem.Size));
        _all = Array.ConvertAll(budget.Sensitivities, run => (run, TrackOf(run), new double[problem.Size]));

        RadauTrack TrackOf(SensitivityRun run)
        {
            var equation = (LinearSensitivity)run.Equation;
            var step = new RadauStep(problem, leader)
            {
                AddLoad = (node, time, load) => equation.AddChanges(time, _states[node], _slopes[node], load),
            };
            return new RadauTrack(problem, budget, step, equation.Norm, run.Error)
            {
                Margin = SensitivityRun.MarginForSolutionError,
            };
        }
    }

    /// <summary>
    /// Follows the solution's attempt from a state, and returns the largest error over the error allowed.
    /// </summary>
    public double AttemptAndTest(in TimeStep step, ReadOnlySpan<double> state)
    {
        for (int node = 0; node < _states.Length; node++)
        {
            _leader.Interpolate(RadauStep.Rule.Nodes[node], state, _states[node]);
            _leader.ReadSlope(RadauStep.Rule.Nodes[node], step.Size, _slopes[node]);
        }

        double error = 0;
        foreach ((SensitivityRun run, RadauTrack track, double[] next) in _all)
        {
            track.Attempt(step, run.State, next);
            run.Weigh(next);
            error = Math.Max(error, track.Test(run.State, next));
        }

        return error;
    }

    public void Accept()
    {
        foreach (ref (SensitivityRun Run, RadauTrack Track, double[] Next) own in _all.AsSpan())
        {
            own.Track.Accept();
            own.Run.Accept(own.Track, own.Next);
            own.Next = own.Run.Previous;
        }
    }
}
