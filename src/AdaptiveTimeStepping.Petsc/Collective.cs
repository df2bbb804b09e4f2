using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>
/// Sums and maxima over the ranks, and their agreement to go on. Every collective call begins with one sum of a fixed length, which also
/// counts the ranks that have failed. So a rank that fails need only join one such sum for all the others to learn of it, wherever they are.
/// </summary>
internal sealed unsafe class Collective : IDisposable
{
    private const int Block = 64;
    private const int Failed = 0;
    private const int Leaving = 1;
    private const int Header = 2;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly VectorView _view;
    private readonly double[] _sent = new double[Block];
    private readonly double[] _received = new double[Block];

    public Collective(nint communicator)
    {
        _view = new VectorView(communicator, Block, Block);
        (Rank, Ranks) = (_view.First / Block, _view.GlobalSize / Block);
    }

    public int Rank { get; }

    public int Ranks { get; }

    /// <summary>The reductions made so far, apart from those within PETSc.</summary>
    public long Count { get; private set; }

    /// <summary>Waits for all the ranks, and throws if one has failed.</summary>
    public void Agree() => Sum([]);

    public void Sum(Span<double> values)
    {
        if (Ranks == 1)
        {
            return;
        }

        do
        {
            Span<double> part = values[..Math.Min(values.Length, Block - Header)];
            Reduce(part, flag: -1, isSum: true);
            if (_received[Failed] + _received[Leaving] > 0)
            {
                throw new StepFailureException(
                    FailureCause.OtherProcess,
                    "Another process has failed or left the run."
                );
            }

            values = values[part.Length..];
        } while (!values.IsEmpty);
    }

    public void Max(Span<double> values)
    {
        Agree();
        for (int start = 0; Ranks > 1 && start < values.Length; start += Block - Header)
        {
            Reduce(values[start..Math.Min(start + Block - Header, values.Length)], flag: -1, isSum: false);
        }
    }

    /// <summary>Tells the other ranks of a failure, unless it is the news of theirs.</summary>
    public void Announce(Exception failure)
    {
        if (Ranks > 1 && failure is not StepFailureException { Cause: FailureCause.OtherProcess })
        {
            // After an error within PETSc the others may be waiting inside the same call. Only the end of this process frees them.
            using var deadline = new Timer(
                _ => Environment.FailFast($"Rank {Rank} failed, and the others do not answer. {failure.Message}"),
                null,
                failure is PetscException ? Patience : Timeout.InfiniteTimeSpan,
                Timeout.InfiniteTimeSpan
            );
            Reduce([], Failed, isSum: true);
        }
    }

    /// <summary>Waits until all the ranks are leaving, and meanwhile fails whatever the others try.</summary>
    public void Dispose()
    {
        while (Ranks > 1 && _received[Leaving] < Ranks)
        {
            Reduce([], Leaving, isSum: true);
        }

        _view.Dispose();
    }

    private void Reduce(Span<double> values, int flag, bool isSum)
    {
        Array.Clear(_sent);
        values.CopyTo(_sent.AsSpan(Header));
        if (flag >= 0)
        {
            _sent[flag] = 1;
        }

        fixed (
            double* sent = _sent,
                received = _received
        )
        {
            using VectorView.Loan vector = _view.Lend(sent);
            Check(
                isSum
                    ? Native.VecStrideSumAll(vector.Handle, received)
                    : Native.VecStrideMaxAll(vector.Handle, null, received)
            );
        }

        _received.AsSpan(Header, values.Length).CopyTo(values);
        Count++;
    }
}
