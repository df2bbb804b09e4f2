using System.Runtime.InteropServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Keeps the states at the output times and nothing else.</summary>
internal sealed class OutputRecorder(
    double start,
    double[] outputs,
    StateKeeper keeper,
    RunHistory history,
    Action<double, ReadOnlySpan<double>>? onOutput
) : Recorder(start, keeper, history)
{
    // One step can pass any number of outputs, which a streamed run must not hold all at once.
    private const int Batch = 16;

    private readonly List<double[]> _states = [];
    private readonly List<double> _fractions = [];
    private int _next;

    public override bool IsDense => false;

    public override void Restart(ReadOnlySpan<double> state)
    {
        for (; _next < outputs.Length && outputs[_next] == Start; _next++)
        {
            Add(Start, state);
            Stream();
        }
    }

    public override void KeepLast(ReadOnlySpan<double> state)
    {
        if (KeptTimes.Count == 0 || KeptTimes[^1] < End)
        {
            Add(End, state);
        }
    }

    protected override void ReadKept(double t, int offset, Span<double> result)
    {
        if (onOutput is not null && t < End - Math.Max(Timeline.Rounding(t), 1e-12 * (End - Start)))
        {
            throw new ArgumentOutOfRangeException(
                nameof(t),
                Invariant($"t = {t} was not kept: a run with OnOutput keeps only its last state.")
            );
        }

        _states[IndexOf(KeptTimes, t, End - Start)].AsSpan(offset, result.Length).CopyTo(result);
    }

    /// <summary>The kept time that <paramref name="t"/> stands for.</summary>
    internal static int IndexOf(List<double> times, double t, double span)
    {
        int index = times.BinarySearch(Require.Finite(t));
        index = Math.Min(index < 0 ? ~index : index, times.Count - 1);
        index -= index > 0 && t - times[index - 1] < times[index] - t ? 1 : 0;
        if (
            index >= 0
            && Math.Abs(times[index] - t) <= Math.Max(Timeline.Rounding(t), 1e-12 * Math.Min(span, Math.Abs(t)))
        )
        {
            return index;
        }

        string nearest = index < 0 ? "none was reached" : Invariant($"the nearest is {times[index]}");
        throw new ArgumentOutOfRangeException(
            nameof(t),
            Invariant(
                $"t = {t} is not one of the OutputTimes; {nearest}. Add it, or leave OutputTimes unset to read any time."
            )
        );
    }

    protected override void Keep(
        in TakenStep step,
        SchemeRun scheme,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next
    )
    {
        while (_next < outputs.Length && !step.EndsBefore(outputs[_next]))
        {
            _fractions.Clear();
            for (; _next < outputs.Length && !step.EndsBefore(outputs[_next]) && _fractions.Count < Batch; _next++)
            {
                _fractions.Add(step.FractionAt(outputs[_next]));
            }

            scheme.Keep(CollectionsMarshal.AsSpan(_fractions), state, next, Keeper, _states);
            KeptTimes.AddRange(outputs.AsSpan((_next - _fractions.Count).._next));
            Stream();
        }
    }

    private void Stream()
    {
        if (onOutput is null)
        {
            return;
        }

        try
        {
            for (int i = 0; i < _states.Count; i++)
            {
                onOutput(KeptTimes[i], Outputs(KeptTimes[i], _states[i]));
            }
        }
        finally
        {
            _states.Clear();
            KeptTimes.Clear();
        }
    }

    private void Add(double time, ReadOnlySpan<double> state)
    {
        _states.Add(Keeper.Keep(state));
        KeptTimes.Add(time);
    }
}
