using System.Collections.Concurrent;

namespace AdaptiveTimeStepping;

/// <summary>Solves many independent cases on all cores.</summary>
public static class Sweep
{
    /// <summary>
    /// Runs <paramref name="solve"/> for each case. Neither a failure nor cancellation throws: each result says how its
    /// own case ended.
    /// </summary>
    /// <param name="cases">The cases.</param>
    /// <param name="solve">
    /// Solves one case. Put the token in its <see cref="SolverOptions"/>, so that cancellation also ends the cases
    /// under way.
    /// </param>
    /// <param name="progress">Told the number of cases that have ended, by one thread at a time.</param>
    /// <param name="maxThreads">The most cases to run at once; by default, the number of cores.</param>
    /// <param name="cancellationToken">Leaves out the cases that have not begun.</param>
    /// <returns>A result for each case, in the order of the cases.</returns>
    public static IReadOnlyList<SweepResult<TResult>> Run<TCase, TResult>(
        IEnumerable<TCase> cases,
        Func<TCase, CancellationToken, TResult> solve,
        IProgress<int>? progress = null,
        int? maxThreads = null,
        CancellationToken cancellationToken = default
    )
    {
        Require.NotNull(solve);
        int threads = Require.AtLeast(maxThreads ?? Environment.ProcessorCount, 1, nameof(maxThreads));
        TCase[] all = [.. Require.NotNull(cases)];
        var results = new SweepResult<TResult>[all.Length];
        var reporting = new Lock();
        int ended = 0;

        // Cases are handed out one at a time, because their costs can differ widely.
        var indices = Partitioner.Create(Enumerable.Range(0, all.Length), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(indices, new ParallelOptions { MaxDegreeOfParallelism = threads }, SolveAndReport);
        return results;

        void SolveAndReport(int index)
        {
            results[index] = SolveCase(all[index], solve, cancellationToken);
            if (progress is null || results[index].Error is OperationCanceledException)
            {
                return;
            }

            lock (reporting)
            {
                ended++;
                progress.Report(ended);
            }
        }
    }

    private static SweepResult<TResult> SolveCase<TCase, TResult>(
        TCase input,
        Func<TCase, CancellationToken, TResult> solve,
        CancellationToken cancellationToken
    )
    {
        try
        {
            cancellationToken.ThrowIfCancellationRequested();
            return new SweepResult<TResult>(solve(input, cancellationToken), null);
        }
        catch (Exception exception)
        {
            return new SweepResult<TResult>(default, exception);
        }
    }
}
