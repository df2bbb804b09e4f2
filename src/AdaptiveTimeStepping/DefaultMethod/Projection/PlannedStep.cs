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
    private const int MostOutputs = 48;

    /// <summary>The times at which to check the error. The last is the end.</summary>
    /// <param name="shortest">The shortest time scale that the projection resolves.</param>
    public double[] Checks(double shortest)
    {
        if (Outputs is { Length: <= MostOutputs })
        {
            return Outputs is [.., var last] && last == Size ? Outputs : [.. Outputs, Size];
        }

        List<double> times = [];
        double earliest = Outputs?[0] ?? shortest;
        for (double time = earliest; time < Pieces[0].Size / 3; time *= 2.5)
        {
            times.Add(time);
        }

        foreach (LoadPiece piece in Pieces)
        {
            int count = 3 + (piece.Degree / 4);
            times.AddRange(
                Enumerable
                    .Range(1, count)
                    .Select(k => piece.Start + (k * piece.Size / count))
                    .Where(time => time >= earliest && time < Size)
            );
        }

        return [.. times, Size];
    }

    /// <summary>Whether the error at the end counts as that of an output.</summary>
    public bool EndsAtOutput => CountsEnd || (Outputs is [.., var last] && last == Size);
}
