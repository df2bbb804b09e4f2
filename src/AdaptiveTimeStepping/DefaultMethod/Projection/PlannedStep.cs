namespace AdaptiveTimeStepping;

/// <summary>A step that a projection scheme means to take. Times count from its start.</summary>
/// <param name="Start">The time from the last restart to its start.</param>
/// <param name="Age">The time from the last jump to its start.</param>
/// <param name="Pieces">The functions of time in the problem.</param>
/// <param name="Size">Its length.</param>
/// <param name="Outputs">The times at which the error counts; null for all times.</param>
/// <param name="EndsRun">Whether no step follows, so that no error is passed on.</param>
/// <param name="CountsEnd">Whether the error at the end counts even if no output is there.</param>
internal sealed record PlannedStep(
    double Start,
    double Age,
    LoadPiece[] Pieces,
    double Size,
    double[]? Outputs,
    bool EndsRun,
    bool CountsEnd
)
{
    // With more outputs than this, it is cheaper to check the error as if it counted at all times.
    private const int MostOutputsChecked = 48;

    // Early checks rise by this factor, so that each decaying mode is seen before it has died away.
    private const double EarlyCheckRatio = 2.5;

    // A piece gets this many even checks, and one more for each few degrees of its polynomials.
    private const int ChecksPerPiece = 3;
    private const int DegreesPerCheck = 4;

    // The error of a projection swings over a step even if the data are constant, so a long piece gets more checks.
    private const int LeastChecksInStep = 8;

    /// <summary>Whether the error at the end counts as that of an output.</summary>
    public bool EndsAtOutput => CountsEnd || HasOutputAtEnd;

    private bool HasOutputAtEnd => Outputs is { Length: > 0 } && Outputs[^1] == Size;

    /// <summary>The times at which to check the error. The last is the end.</summary>
    /// <param name="shortest">The shortest time scale that the projection resolves.</param>
    public double[] Checks(double shortest)
    {
        if (Outputs is { Length: <= MostOutputsChecked })
        {
            return HasOutputAtEnd ? Outputs : [.. Outputs, Size];
        }

        List<double> times = [];
        double earliest = Outputs?[0] ?? shortest;
        for (double time = earliest; time < Pieces[0].Size / ChecksPerPiece; time *= EarlyCheckRatio)
        {
            times.Add(time);
        }

        foreach (LoadPiece piece in Pieces)
        {
            int forWeights = ChecksPerPiece + (piece.Degree / DegreesPerCheck);
            int count = Math.Max(forWeights, (int)(LeastChecksInStep * piece.Size / Size));
            for (int k = 1; k <= count; k++)
            {
                double time = piece.Start + (k * piece.Size / count);
                if (time >= earliest && time < Size)
                {
                    times.Add(time);
                }
            }
        }

        return [.. times, Size];
    }
}
