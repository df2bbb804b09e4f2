using System.Runtime.InteropServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Keeps the states at the output times and nothing else, or streams them to a callback.</summary>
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

    // The nodes of each state; empty if the mesh is fixed.
    private readonly List<double[]> _nodes = [];
    private readonly List<double> _fractions = [];
    private int _next;

    public override bool IsDense => false;

    /// <summary>Whether the outputs go to a callback.</summary>
    public bool Streams => onOutput is not null;

    public override Recorder Twin() =>
        new OutputRecorder(Start, outputs, Keeper, History, onOutput is null ? null : (_, _) => { });

    /// <summary>What has been kept at the output times so far.</summary>
    public double[][] KeptOutputs() => [.. _states.Take(Streams ? 0 : _next)];

    /// <summary>Goes on from a time, with the <see cref="KeptOutputs"/> of an earlier run.</summary>
    public void Resume(double time, double[][] kept)
    {
        End = time;
        _next = Math.Max(kept.Length, outputs.Count(output => output <= time));
        _states.AddRange(kept);
        KeptTimes.AddRange(outputs[..kept.Length]);
    }

    public override void Restart(ReadOnlySpan<double> state, double[]? nodes)
    {
        if (_next < outputs.Length && outputs[_next] == Start)
        {
            _states.Add(Keeper.Keep(state));
            AddTime(Start, nodes);
            Stream();
            _next++;
        }
    }

    public override void KeepLast(ReadOnlySpan<double> state, double[]? nodes)
    {
        if (KeptTimes.Count == 0 || KeptTimes[^1] < End)
        {
            _states.Add(Keeper.Keep(state));
            AddTime(End, nodes);
        }
    }

    public override double[]? NodesAt(double t) => _nodes.ElementAtOrDefault(IndexOf(t));

    protected override void ReadKept(double t, int offset, Span<double> result) =>
        _states[IndexOf(t)].AsSpan(offset, result.Length).CopyTo(result);

    protected override void Keep(in TakenStep step, IStepSource integrator)
    {
        while (ReachesNextOutput(step))
        {
            int first = _next;
            _fractions.Clear();
            while (_fractions.Count < Batch && ReachesNextOutput(step))
            {
                _fractions.Add(step.FractionAt(outputs[_next]));
                _next++;
            }

            integrator.Keep(CollectionsMarshal.AsSpan(_fractions), Keeper, _states);
            foreach (double time in outputs.AsSpan(first.._next))
            {
                AddTime(time, integrator.Nodes);
            }

            Stream();
        }
    }

    private bool ReachesNextOutput(in TakenStep step) => _next < outputs.Length && !step.EndsBefore(outputs[_next]);

    private void AddTime(double time, double[]? nodes)
    {
        KeptTimes.Add(time);
        if (nodes is not null)
        {
            _nodes.Add(nodes);
        }
    }

    /// <summary>Hands the states kept so far to the callback, if there is one, and forgets them.</summary>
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
            _nodes.Clear();
            KeptTimes.Clear();
        }
    }

    /// <summary>The index of the kept time that <paramref name="t"/> stands for.</summary>
    private int IndexOf(double t)
    {
        if (onOutput is not null && t < End - Slack(t, End - Start))
        {
            string streamed = Invariant($"t = {t} was not kept: a run with OnOutput keeps only its last state.");
            throw new ArgumentOutOfRangeException(nameof(t), streamed);
        }

        int index = NearestIndex(Require.Finite(t));
        double slack = Slack(t, Math.Min(End - Start, Math.Abs(t)));
        if (index >= 0 && Math.Abs(KeptTimes[index] - t) <= slack)
        {
            return index;
        }

        string nearest = index < 0 ? "none was reached" : Invariant($"the nearest is {KeptTimes[index]}");
        throw new ArgumentOutOfRangeException(
            nameof(t),
            Invariant($"t = {t} is not one of the OutputTimes; {nearest}. ")
                + "Add it, or leave OutputTimes unset to read any time."
        );
    }

    /// <summary>The index of the nearest kept time; −1 if none is kept.</summary>
    private int NearestIndex(double t)
    {
        int found = KeptTimes.BinarySearch(t);
        int after = Math.Min(found < 0 ? ~found : found, KeptTimes.Count - 1);
        bool isEarlierNearer = after > 0 && t - KeptTimes[after - 1] < KeptTimes[after] - t;
        return isEarlierNearer ? after - 1 : after;
    }

    private static double Slack(double t, double summedSpan) =>
        Math.Max(Timeline.Rounding(t), Timeline.SummedRounding * summedSpan);
}
