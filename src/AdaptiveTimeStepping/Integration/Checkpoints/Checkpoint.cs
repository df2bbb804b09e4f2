namespace AdaptiveTimeStepping;

/// <summary>
/// A file to which a run saves itself, and from which the same call resumes it, in any process. It is immutable.
/// </summary>
public sealed record Checkpoint
{
    /// <summary>A checkpoint in a file.</summary>
    /// <param name="path">
    /// The file. Its folder is made if need be. If it exists, the run goes on from it; delete it to start afresh.
    /// </param>
    public Checkpoint(string path) =>
        Path = string.IsNullOrWhiteSpace(path) ? throw Require.Must(nameof(path), "name a file") : path;

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>The least wall-clock time between two saves. The default is one minute.</summary>
    public TimeSpan Interval
    {
        get;
        init => field = value >= TimeSpan.Zero ? value : throw Require.Must(nameof(Interval), "not be negative");
    } = TimeSpan.FromMinutes(1);
}
