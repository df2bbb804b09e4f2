using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>
/// Sums and maxima over the ranks, and their agreement to go on. Every collective call begins with one sum of a fixed
/// length, which also counts the ranks that have failed. So a rank that fails need only join one such sum for all the
/// others to learn of it, wherever they are.
/// </summary>
internal sealed unsafe class Collective : IDisposable
{
    // Every message has this many numbers: a count of the failed ranks, one of the leaving ranks, and then the values.
    private const int MessageLength = 64;
    private const int FailedSlot = 0;
    private const int LeavingSlot = 1;
    private const int FirstValueSlot = 2;
    private const int ValuesPerMessage = MessageLength - FirstValueSlot;

    // How long a rank that PETSc has failed on waits for the others, before it ends its process.
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(20);

    // It has one block on each rank, so that PETSc's reductions by stride are reductions over the ranks.
    private readonly VectorView _view;
    private readonly double[] _sent = new double[MessageLength];
    private readonly double[] _received = new double[MessageLength];

    public Collective(nint communicator)
    {
        _view = new VectorView(communicator, MessageLength, blockSize: MessageLength);
        Rank = _view.First / MessageLength;
        Ranks = _view.GlobalSize / MessageLength;
    }

    private enum Reduction
    {
        Sum,
        Max,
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
            Span<double> part = values[..Math.Min(values.Length, ValuesPerMessage)];
            Reduce(Reduction.Sum, part);
            if (_received[FailedSlot] + _received[LeavingSlot] > 0)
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
        if (Ranks == 1)
        {
            return;
        }

        Agree();
        for (int start = 0; start < values.Length; start += ValuesPerMessage)
        {
            Reduce(Reduction.Max, values[start..Math.Min(start + ValuesPerMessage, values.Length)]);
        }
    }

    /// <summary>Tells the other ranks of a failure, unless it is the news of theirs.</summary>
    public void Announce(Exception failure)
    {
        if (Ranks == 1 || failure is StepFailureException { Cause: FailureCause.OtherProcess })
        {
            return;
        }

        // After an error within PETSc the others may be waiting inside the same call. Only the end of this process
        // frees them.
        using var deadline = new Timer(
            _ => Environment.FailFast($"Rank {Rank} failed, and the others do not answer. {failure.Message}"),
            state: null,
            dueTime: failure is PetscException ? AnswerTimeout : Timeout.InfiniteTimeSpan,
            period: Timeout.InfiniteTimeSpan
        );
        Signal(FailedSlot);
    }

    /// <summary>Waits until all the ranks are leaving, and meanwhile fails whatever the others try.</summary>
    public void Dispose()
    {
        while (Ranks > 1 && _received[LeavingSlot] < Ranks)
        {
            Signal(LeavingSlot);
        }

        _view.Dispose();
    }

    /// <summary>Joins one sum, counting this rank among the failed or the leaving.</summary>
    private void Signal(int slot)
    {
        Array.Clear(_sent);
        _sent[slot] = 1;
        Exchange(Reduction.Sum);
    }

    private void Reduce(Reduction reduction, Span<double> values)
    {
        Array.Clear(_sent);
        values.CopyTo(_sent.AsSpan(FirstValueSlot));
        Exchange(reduction);
        _received.AsSpan(FirstValueSlot, values.Length).CopyTo(values);
    }

    private void Exchange(Reduction reduction)
    {
        fixed (double* sent = _sent)
        fixed (double* received = _received)
        {
            using VectorView.Loan vector = _view.Lend(sent);
            Check(
                reduction == Reduction.Sum
                    ? Native.VecStrideSumAll(vector.Handle, received)
                    : Native.VecStrideMaxAll(vector.Handle, null, received)
            );
        }

        Count++;
    }
}
