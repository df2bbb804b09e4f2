namespace AdaptiveTimeStepping;

/// <summary>The check that comes before an export.</summary>
internal static class ReadableTimes
{
    /// <summary>A copy of the times. One whose whole state was not kept is refused before anything is written.</summary>
    public static double[] Readable(this ITrajectory trajectory, IEnumerable<double> times)
    {
        double[] all = [.. Require.NotNull(times)];
        foreach (double t in all)
        {
            trajectory.Read(t, 0, []);
        }

        if (all.Length > 0 && trajectory is Recorder)
        {
            using var state = new Borrowed(trajectory.Size);
            trajectory.Read(all[0], 0, state.Span);
        }

        return all;
    }
}
